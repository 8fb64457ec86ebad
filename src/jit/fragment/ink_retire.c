/* SPDX-License-Identifier: MIT
 * Retires fragments: takes them through the stencil and depth tests, blending and the write.
 *
 * Each lane holds a fragment, and lower lanes were drawn first. The result must be that of taking
 * them one by one. That is free where all are on different pixels, or where nothing reads the
 * target, since lanes are stored in order. Otherwise they take turns: a lane waits while an earlier
 * one is pending on its pixel, so each turn retires lanes that are all on different pixels.
 */
#include "jit/fragment/ink_retire.h"

#include "jit/fragment/ink_alpha.h"
#include "jit/fragment/ink_color_write.h"
#include "jit/fragment/ink_depth_stencil.h"
#include "jit/fragment/ink_shade.h"
#include "jit/ir/ink_flow.h"

static void
retire_lanes(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels)
{
   ink_value passed = ink_test_depth_stencil(b, f, pixels);
   if (ink_key(b)->target.counts_samples)
      ink_set(b, ink_fn(b)->result,
              ink_add(b, ink_get(b, ink_fn(b)->result), ink_count(b, passed)));
   u_foreach_bit(target, ink_key(b)->color.written)
      ink_write_color(b, f, pixels, target, passed);
}

static void
retire_spread(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels,
              void *data)
{
   retire_lanes(b, f, pixels);
}

void
ink_retire_runs(struct ink_builder *b, const struct ink_fragment *f, struct ink_runs runs)
{
   ink_for_each_run(b, *f, runs, retire_spread, NULL);
}

static void
retire_together(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels)
{
   if (ink_key(b)->raster.samples > 1) {
      ink_for_each_sample(b, *f, pixels, retire_spread, NULL);
   } else {
      ink_pixels_open(b, pixels, f->mask);
      retire_lanes(b, f, pixels);
   }
}

/* Negative, and all different. */
static ink_value
idle_offsets(struct ink_builder *b)
{
   return ink_not(b, ink_lane_index(b));
}

/* The lanes that share their pixel with an earlier one. Lanes are compared within their groups of
 * four, and then with each earlier group, so that few shuffles cross 128 bits.
 */
static ink_value
waiting_lanes(struct ink_builder *b, ink_value offsets)
{
   const int lanes = (int)b->lanes;
   ink_value waiting = ink_bool(b, false), unmatched = ink_splat(b, ink_int(b, INT32_MIN));
   int picks[INK_MAX_LANES];

   for (int back = 1; back < 4; back++) {
      for (int lane = 0; lane < lanes; lane++)
         picks[lane] = lane % 4 < back ? lanes + lane : lane - back;
      waiting =
         ink_or(b, waiting, ink_eq(b, offsets, ink_shuffle(b, offsets, unmatched, picks, lanes)));
   }
   for (int back = 4; back < lanes; back++) {
      for (int lane = 0; lane < lanes; lane++)
         picks[lane] = lane / 4 < back / 4 ? lanes + lane : (lane / 4 - back / 4) * 4 + back % 4;
      waiting =
         ink_or(b, waiting, ink_eq(b, offsets, ink_shuffle(b, offsets, unmatched, picks, lanes)));
   }
   return waiting;
}

/* Lanes are stored in order, so they need to take turns only where they read the target. */
void
ink_retire(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels)
{
   if (!pixels->may_collide || !ink_reads_pixels(ink_key(b))) {
      retire_together(b, f, pixels);
      return;
   }

   if (ink_is_opaque_with_depth(ink_key(b))) {
      ink_retire_lane_by_lane(b, f, pixels);
      return;
   }

   struct ink_fragment turn = *f;
   ink_value pending = ink_variable(b, ink_select(b, f->mask, pixels->offsets, idle_offsets(b)));
   LLVMBasicBlockRef head = ink_do(b);
   ink_value offsets = ink_get(b, pending), waiting = waiting_lanes(b, offsets);
   turn.mask = ink_and(b, ink_ge(b, offsets, 0), ink_not(b, waiting));
   retire_together(b, &turn, pixels);
   ink_set(b, pending, ink_select(b, waiting, offsets, idle_offsets(b)));
   ink_while(b, head, ink_any(b, waiting));
}

static void
peek_samples(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels,
             void *visible)
{
   ink_set(b, visible, ink_or(b, ink_get(b, visible), ink_any(b, ink_peek_depth(b, f, pixels))));
}

static ink_value
any_visible(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels)
{
   if (ink_key(b)->raster.samples > 1) {
      ink_value visible = ink_variable(b, ink_bool(b, false));
      ink_for_each_sample(b, *f, pixels, peek_samples, visible);
      return ink_get(b, visible);
   }
   ink_pixels_open(b, pixels, f->mask);
   return ink_any(b, ink_peek_depth(b, f, pixels));
}

void
ink_process_fragments(struct ink_builder *b, struct ink_fragment *f, struct ink_pixels *pixels)
{
   LLVMBasicBlockRef visible = NULL;
   if (ink_key(b)->fragment.early_depth)
      visible = ink_if_begin(b, any_visible(b, f, pixels));

   if (!ink_key(b)->raster.shaded_once)
      ink_shade(b, f);
   ink_apply_alpha(b, f);
   ink_retire(b, f, pixels);

   if (visible)
      ink_if_end(b, visible);
}
