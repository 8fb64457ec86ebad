/* SPDX-License-Identifier: MIT
 * Takes shaded fragments to the target. Lanes that meet on a pixel take turns.
 */
#include "jit/ink_flow.h"
#include "jit/ink_fragment.h"
#include "jit/ink_spread.h"

bool
ink_reads_pixels(const struct ink_key *key)
{
   bool reads = key->target.depth_test || key->target.stencil_test || key->raster.samples > 1;
   u_foreach_bit(target, key->color.written)
      reads |= ink_reads_target(key, target);
   return reads;
}

static void
retire_lanes(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels)
{
   ink_value passed = ink_test_depth_stencil(b, f, pixels);
   if (b->key->target.counts_samples)
      ink_set(b, b->result, ink_add(b, ink_get(b, b->result), ink_count(b, passed)));
   u_foreach_bit(target, b->key->color.written)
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
   if (b->key->raster.samples > 1) {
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
   if (!pixels->may_collide || !ink_reads_pixels(b->key)) {
      retire_together(b, f, pixels);
      return;
   }

   if (ink_is_opaque_with_depth(b->key)) {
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
   if (b->key->raster.samples > 1) {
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
   if (b->key->fragment.early_depth)
      visible = ink_if_begin(b, any_visible(b, f, pixels));

   if (!b->key->raster.shaded_once)
      ink_shade(b, f);
   ink_apply_alpha(b, f);
   ink_retire(b, f, pixels);

   if (visible)
      ink_if_end(b, visible);
}
