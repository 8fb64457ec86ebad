/* SPDX-License-Identifier: MIT
 * Shades the queue a vector at a time, and puts the results back in place of the inputs.
 */
#include "jit/raster/ink_fragment_queue.h"

#include "jit/shader/ink_shader.h"

/* A scattered fragment that is idle is sent to the margin, so that merging needs no mask. */
static void
turn_mask_into_offset(struct ink_builder *b, struct ink_fragment *f, ink_value at,
                      bool mask_changed)
{
   const struct ink_key *key = ink_key(b);
   if (ink_cell_shape(key).form != INK_CELL_SCATTERED || key->raster.samples > 1 ||
       ink_counts_live_lanes(key) || key->fragment.early_depth)
      return;

   if (mask_changed && f->repeats)
      f->repeats = ink_select(b, f->mask, f->repeats, 0);
   else if (mask_changed)
      f->offset =
         ink_select(b, f->mask, f->offset, ink_idle_offset(b, ink_add(b, at, ink_lane_index(b))));
   f->mask = ink_bool(b, true);
}

/* The turns of a shader's own loop may be too short to split, and each waits for the one before. So
 * such a shader takes two registers of fragments, whose turns run side by side.
 */
struct ink_builder *
ink_shading_builder(const struct ink_builder *b)
{
   const bool doubles =
      ink_fn(b)->fragment_shader->doubles_lanes && b->lanes == ink_register_lanes(b);
   return ink_with_lanes(b, doubles ? 2 * b->lanes : b->lanes);
}

void
ink_shade_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count,
                ink_complete *complete, const void *data)
{
   b = ink_shading_builder(b);
   INK_FOR_TURNS(b, at, count, b->lanes, ink_key(b)->fragment.interleaves) {
      ink_label branch = NULL;
      if (!complete && ink_key(b)->fragment.early_depth)
         branch = ink_if_begin(b, ink_any_queued_visible(b, queue, at));

      struct ink_fragment old, f;
      ink_take_fragments(b, queue, at, &old);
      f = old;
      if (complete)
         complete(b, &f, data);
      ink_shade_for_merger(b, &f);
      turn_mask_into_offset(b, &f, at, f.mask != old.mask);
      ink_queue_fragments(b, queue, at, &f, &old);

      if (branch) {
         branch = ink_else(b, branch);
         ink_store(b, ink_queued_coverage(b, queue, at), ink_splat(b, ink_int(b, 0)));
         ink_if_end(b, branch);
      }
   }
}

void
ink_draw_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count)
{
   ink_end_queue(b, queue, count);
   if (ink_key(b)->fragment.early_tests)
      ink_test_queue_early(b, queue, count);
   ink_shade_queue(b, queue, count, NULL, NULL);
   ink_merge_queue(b, queue, count);
}
