/* SPDX-License-Identifier: MIT
 * Shades the queue a vector at a time, and drops from it the values that no later stage reads.
 */
#include "jit/fragment/ink_shade_queue.h"

#include "jit/fragment/ink_alpha.h"
#include "jit/fragment/ink_depth_stencil.h"
#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_retire.h"
#include "jit/fragment/ink_samples.h"
#include "jit/fragment/ink_shade.h"
#include "jit/ir/ink_ahead.h"
#include "jit/shader/ink_shader.h"
#include "runtime/ink_cpu.h"

static void
keep_only_what_retires(struct ink_builder *b, struct ink_fragment *f)
{
   const struct ink_key *key = ink_key(b);
   ink_settle_depth(b, f);
   f->x = f->y = f->inverse_w = f->id = f->point_coord[0] = f->point_coord[1] = NULL;
   f->untested = NULL;
   memset(f->varyings, 0, sizeof(f->varyings));
   memset(f->neighbours, 0, sizeof(f->neighbours));
   if (!key->target.two_sided_stencil)
      f->back_face = NULL;
   for (unsigned i = 0; i < INK_COLORS; i++) {
      if (!(ink_unpacked_colors(&key->color) >> i & 1))
         memset(f->color[i], 0, sizeof(f->color[i]));
   }
}

/* A scattered fragment that is idle is sent to the margin, so that retiring needs no mask. */
static void
turn_mask_into_offset(struct ink_builder *b, struct ink_fragment *f, ink_value at,
                      bool mask_changed)
{
   const struct ink_key *key = ink_key(b);
   if (ink_cell_shape(key).form != INK_CELL_SCATTERED || key->raster.samples > 1 ||
       key->target.counts_samples || key->fragment.early_depth)
      return;

   if (mask_changed && f->repeats)
      f->repeats = ink_select(b, f->mask, f->repeats, 0);
   else if (mask_changed)
      f->offset =
         ink_select(b, f->mask, f->offset, ink_idle_offset(b, ink_add(b, at, ink_lane_index(b))));
   f->mask = ink_bool(b, true);
}

void
ink_trim_fragments(struct ink_builder *b, struct ink_fragment *f)
{
   const struct ink_key *key = ink_key(b);
   if (key->raster.shaded_once) {
      ink_apply_alpha(b, f);
      keep_only_what_retires(b, f);
      return;
   }

   if (key->fragment.is_uniform) {
      ink_shade_for_retiring(b, f);
      turn_mask_into_offset(b, f, NULL, false);
      return;
   }

   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   ink_choose_samples(b, f);
   if (!(ink_shader_reads(shader, INK_INPUT_FRAG_COORD) & 0x3) && !shader->fetched_targets &&
       !key->color.dithers_coverage)
      f->x = f->y = NULL;
   if (!(ink_shader_reads(shader, INK_INPUT_FRAG_COORD) & 0x4) &&
       !ink_shader_writes(shader, FRAG_RESULT_DEPTH))
      ink_settle_depth(b, f);
   if (!key->raster.has_w)
      f->inverse_w = NULL;
   if (!key->raster.multisample || !key->target.depth_test)
      f->dz_dx = f->dz_dy = NULL;
   if (!key->target.two_sided_stencil && !ink_shader_reads(shader, INK_INPUT_FRONT_FACE))
      f->back_face = NULL;
}

/* Two registers' worth of fragments make two chains of arithmetic, which run side by side. With the
 * widest registers, that pays only where a loop carries the chain on.
 */
static unsigned
shading_lanes(const struct ink_builder *b)
{
   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   const bool pays = shader->has_long_chains && (b->lanes < 16 || shader->has_loops);
   return pays && !b->quick && b->lanes == ink_cpu_lanes() ? 2 * b->lanes : b->lanes;
}

void
ink_shade_for_retiring(struct ink_builder *b, struct ink_fragment *f)
{
   ink_shade(b, f);
   ink_apply_alpha(b, f);
   keep_only_what_retires(b, f);
}

void
ink_shade_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count,
                ink_complete *complete, const void *data)
{
   b = ink_with_lanes(b, shading_lanes(b));
   const bool plans = ink_key(b)->fragment.plans_lookups && !b->quick;
   struct ink_ahead ahead;
   if (plans)
      ink_ahead_init(b, &ahead, count, queue->room);

   INK_FOR(b, at, 0, count, b->lanes) {
      ink_label branch = NULL;
      if (plans)
         ink_ahead_begin(b, &ahead, &at_loop);
      if (!complete && ink_key(b)->fragment.early_depth)
         branch = ink_if_begin(b, ink_any_visible(b, queue, at));

      struct ink_fragment old, f;
      ink_take_fragments(b, queue, at, ink_int(b, 0), b->lanes, &old);
      f = old;
      if (complete)
         complete(b, &f, data);
      ink_shade_for_retiring(b, &f);
      ink_ahead_end(b);
      turn_mask_into_offset(b, &f, at, f.mask != old.mask);
      ink_queue_fragments(b, queue, at, &f, &old);

      if (branch) {
         branch = ink_else(b, branch);
         ink_drop_fragments(b, queue, at);
         ink_if_end(b, branch);
      }
   }
}

void
ink_draw_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count,
               ink_value are_apart)
{
   ink_end_queue(b, queue, count);
   if (ink_key(b)->fragment.tests_first)
      ink_test_early(b, queue, count);
   if (!ink_key(b)->raster.shaded_once && !ink_key(b)->fragment.is_uniform)
      ink_shade_queue(b, queue, count, NULL, NULL);
   ink_retire(b, queue, count, are_apart);
}
