/* SPDX-License-Identifier: MIT
 * Takes shaded fragments to the target. On a multisampled target the lanes become the samples of
 * a few pixels at a time, which lie side by side in memory.
 */
#include "jit/ink_flow.h"
#include "jit/ink_fragment.h"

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

/* The fragment's values that retiring reads. */
#define MAX_CARRIED (4 * INK_COLORS + 5)

static unsigned
list_carried(const struct ink_key *key, struct ink_fragment *f, ink_value *carried[MAX_CARRIED])
{
   unsigned count = 0;
   carried[count++] = &f->samples;
   carried[count++] = &f->packed;
   carried[count++] = &f->z;
   carried[count++] = &f->back_face;
   carried[count++] = &f->stencil_reference;
   u_foreach_bit(i, ink_unpacked_colors(&key->color)) {
      for (unsigned c = 0; c < 4; c++)
         carried[count++] = &f->color[i][c];
   }
   return count;
}

/* Gives each sample the value of its pixel. */
static ink_value
spread(struct ink_builder *b, ink_value parked, ink_value first, LLVMTypeRef element)
{
   const unsigned samples = b->key->raster.samples, count = b->lanes / samples;
   /* Broadcasts from memory and blends need no shuffle port. */
   ink_value result = NULL;
   for (unsigned i = 0; i < count; i++) {
      ink_value value =
         ink_splat(b, ink_load(b, element, ink_address(b, parked, ink_add(b, first, i), 4)));
      result = i ? ink_select(b, ink_ge(b, ink_lane_index(b), i * samples), value, result) : value;
   }
   return result;
}

static void
move_to_samples(struct ink_builder *b, struct ink_fragment *f)
{
   const unsigned samples = b->key->raster.samples;
   int bit[INK_MAX_LANES], x[INK_MAX_LANES], y[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++) {
      bit[lane] = 1 << lane % samples;
      x[lane] = (int)ink_sample_offset(samples, lane % samples)[0];
      y[lane] = (int)ink_sample_offset(samples, lane % samples)[1];
   }

   f->mask = ink_eq(b, ink_and(b, f->samples, ink_ints(b, bit)), ink_ints(b, bit));
   if (f->dz_dx && b->key->raster.multisample) {
      ink_value along_x =
         ink_mul(b, f->dz_dx, ink_mul(b, ink_to_float(b, ink_ints(b, x)), 1.0 / 16));
      ink_value along_y =
         ink_mul(b, f->dz_dy, ink_mul(b, ink_to_float(b, ink_ints(b, y)), 1.0 / 16));
      f->z = ink_add(b, f->z, ink_add(b, along_x, along_y));
   }
}

typedef void (*sample_stage)(struct ink_builder *b, const struct ink_fragment *f,
                             struct ink_pixels *pixels, void *data);

static void
for_each_sample(struct ink_builder *b, struct ink_fragment f, const struct ink_pixels *pixels,
                sample_stage stage, void *data)
{
   const unsigned lanes = b->lanes, samples = b->key->raster.samples;
   ink_value covered = ink_constant(b, sample_mask);
   if (!b->key->target.depth_test)
      f.z = f.dz_dx = f.z_min = NULL;
   if (!b->key->target.stencil_test)
      f.back_face = NULL;
   f.samples = ink_select(b, f.mask, f.samples ? ink_and(b, f.samples, covered) : covered, 0);
   if (f.back_face)
      f.back_face = ink_select(b, f.back_face, 1, 0);

   ink_value *carried[MAX_CARRIED], parked[MAX_CARRIED] = {0};
   const unsigned count = list_carried(b->key, &f, carried);
   for (unsigned i = 0; i < count; i++) {
      if (*carried[i] && ink_width(*carried[i]))
         parked[i] = ink_park(b, *carried[i]);
   }
   const struct ink_parked_pixels places = ink_park_pixels(b, pixels, f.mask);

   b->lanes = MAX2(lanes, samples);
   const unsigned pixels_at_once = b->lanes / samples;
   INK_FOR(b, first, 0, lanes, pixels_at_once) {
      for (unsigned i = 0; i < count; i++) {
         if (parked[i])
            *carried[i] = spread(b, parked[i], first, LLVMGetElementType(LLVMTypeOf(*carried[i])));
      }
      if (f.back_face)
         f.back_face = ink_ne(b, f.back_face, 0);
      move_to_samples(b, &f);

      struct ink_pixels some = ink_sample_pixels(b, places, first);
      stage(b, &f, &some, data);
   }
   b->lanes = lanes;
}

static void
retire_samples(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels,
               void *data)
{
   retire_lanes(b, f, pixels);
}

static void
retire_together(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels)
{
   if (b->key->raster.samples > 1) {
      for_each_sample(b, *f, pixels, retire_samples, NULL);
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
      for_each_sample(b, *f, pixels, peek_samples, visible);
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
