/* SPDX-License-Identifier: MIT
 * Takes shaded fragments to the target. On a multisampled target the lanes become the samples of
 * a few pixels at a time, which lie side by side in memory.
 */
#include "jit/ink_flow.h"
#include "jit/ink_fragment.h"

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
#define MAX_CARRIED (4 * INK_COLORS + 9)

static unsigned
list_carried(struct ink_fragment *f, ink_value *carried[MAX_CARRIED])
{
   ink_value *singles[] = {&f->samples,   &f->z,      &f->dz_dx,
                           &f->dz_dy,     &f->z_min,  &f->z_max,
                           &f->back_face, &f->packed, &f->stencil_reference};
   unsigned count = ARRAY_SIZE(singles);
   memcpy(carried, singles, sizeof(singles));
   for (unsigned i = 0; i < 4 * INK_COLORS; i++)
      carried[count++] = &f->color[i / 4][i % 4];
   return count;
}

static ink_value
park(struct ink_builder *b, ink_value value)
{
   ink_value words = ink_stack_words(b, b->lanes);
   ink_store(b, words, value);
   return words;
}

/* Gives each sample the value of its pixel. */
static ink_value
spread(struct ink_builder *b, ink_value parked, ink_value first, LLVMTypeRef element)
{
   const unsigned samples = b->key->raster.samples, count = b->lanes / samples;
   int picks[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      picks[lane] = (int)(lane / samples);

   ink_value pixels = ink_load(b, LLVMVectorType(element, count), ink_address(b, parked, first, 4));
   return ink_shuffle(b, pixels, NULL, picks, b->lanes);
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
   if (f->z_min)
      f->z = ink_clamp(b, f->z, f->z_min, f->z_max);
}

typedef void (*sample_stage)(struct ink_builder *b, const struct ink_fragment *f,
                             struct ink_pixels *pixels, void *data);

static void
for_each_sample(struct ink_builder *b, struct ink_fragment f, const struct ink_pixels *pixels,
                sample_stage stage, void *data)
{
   const unsigned lanes = b->lanes, samples = b->key->raster.samples;
   ink_value covered = ink_constant(b, sample_mask);
   f.samples = ink_select(b, f.mask, f.samples ? ink_and(b, f.samples, covered) : covered, 0);
   if (f.back_face)
      f.back_face = ink_select(b, f.back_face, 1, 0);

   ink_value *carried[MAX_CARRIED], parked[MAX_CARRIED] = {0};
   const unsigned count = list_carried(&f, carried);
   for (unsigned i = 0; i < count; i++) {
      if (*carried[i] && ink_width(*carried[i]))
         parked[i] = park(b, *carried[i]);
   }
   ink_value offsets = park(b, ink_safe_offsets(b, pixels, f.mask));

   b->lanes = MAX2(lanes, samples);
   INK_FOR(b, first, 0, lanes, b->lanes / samples) {
      for (unsigned i = 0; i < count; i++) {
         if (parked[i])
            *carried[i] = spread(b, parked[i], first, LLVMGetElementType(LLVMTypeOf(*carried[i])));
      }
      if (f.back_face)
         f.back_face = ink_ne(b, f.back_face, 0);
      move_to_samples(b, &f);

      struct ink_pixels some = ink_sample_pixels(b, ink_address(b, offsets, first, 4));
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

void
ink_retire(struct ink_builder *b, const struct ink_fragment *f, struct ink_pixels *pixels)
{
   if (b->key->raster.samples > 1) {
      for_each_sample(b, *f, pixels, retire_samples, NULL);
   } else {
      ink_pixels_open(b, pixels, f->mask);
      retire_lanes(b, f, pixels);
   }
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
