/* SPDX-License-Identifier: MIT
 * What happens to alpha between the shader and the depth test: coverage and fade (OpenGL 2.1,
 * sections 3.12 and 3.13), the multisample operations (4.1.3) and the alpha test (4.1.4).
 */
#include "jit/fragment/ink_fragment.h"

#include "jit/format/ink_format.h"

static bool
has_alpha_to_change(const struct ink_builder *b, const struct ink_fragment *f, unsigned target)
{
   return f->color[target][3] && !util_format_is_pure_integer(ink_key(b)->color.formats[target]);
}

static void
scale_alpha(struct ink_builder *b, struct ink_fragment *f)
{
   for (unsigned i = 0; f->alpha_factor && i < PIPE_MAX_COLOR_BUFS; i++) {
      if (has_alpha_to_change(b, f, i)) {
         ink_value alpha = ink_clamp_for(b, ink_key(b)->color.formats[i], f->color[i][3]);
         f->color[i][3] = ink_mul(b, alpha, f->alpha_factor);
      }
   }
   f->alpha_factor = NULL;
}

/* The pixels of a 2x2 square round at different points, which lie evenly within one sample. */
static ink_value
dither(struct ink_builder *b, const struct ink_fragment *f)
{
   ink_value diagonal = ink_and(b, ink_xor(b, f->x, f->y), 1);
   ink_value rank = ink_mad(b, diagonal, 2, ink_and(b, f->y, 1));
   return ink_mad(b, ink_to_float(b, rank), 0.25, -0.375);
}

static void
alpha_to_coverage(struct ink_builder *b, struct ink_fragment *f)
{
   ink_value count = ink_mul(b, ink_clamp(b, f->color[0][3], 0, 1), ink_key(b)->raster.samples);
   if (ink_key(b)->color.dithers_coverage)
      count = ink_add(b, count, dither(b, f));
   ink_value kept = ink_sub(b, ink_shl(b, 1, ink_round_to_int(b, count)), 1);
   f->samples = f->samples ? ink_and(b, f->samples, kept) : kept;
}

static void
test_alpha(struct ink_builder *b, struct ink_fragment *f)
{
   const enum pipe_format format = ink_key(b)->color.formats[0];
   ink_value alpha = ink_clamp_for(b, format, f->color[0][3]);
   ink_value reference = ink_constant(b, alpha_reference);
   if (ink_is_byte_color(format)) {
      alpha = ink_to_byte(b, alpha);
      reference = ink_to_byte(b, reference);
   }
   f->mask = ink_and(b, f->mask, ink_compare(b, ink_key(b)->color.alpha_func, alpha, reference));
}

void
ink_apply_alpha(struct ink_builder *b, struct ink_fragment *f)
{
   const struct ink_color_key *key = &ink_key(b)->color;
   ink_value before = f->color[0][3];

   scale_alpha(b, f);
   if (key->alpha_to_coverage)
      alpha_to_coverage(b, f);
   for (unsigned i = 0; key->alpha_to_one && i < INK_COLORS; i++) {
      if (i == INK_SECOND_SOURCE ? key->dual_source : has_alpha_to_change(b, f, i))
         f->color[i][3] = ink_float(b, 1);
   }
   if (key->alpha_func != PIPE_FUNC_ALWAYS)
      test_alpha(b, f);

   const bool packs_alpha = ink_key(b)->raster.carries_color ? !ink_key(b)->fragment.carries_alpha
                                                             : f->color[0][3] != before;
   if (key->packed && !f->packed)
      f->packed = ink_pack_bytes(b, key->formats[0], f->color[0]);
   else if (key->packed && packs_alpha)
      f->packed =
         ink_or(b, ink_and(b, f->packed, 0xffffff), ink_shl(b, ink_to_byte(b, f->color[0][3]), 24));
}

void
ink_save_colors(struct ink_builder *b, struct ink_fragment *f, ink_value *words)
{
   const struct ink_color_key *key = &ink_key(b)->color;
   scale_alpha(b, f);

   if (key->packed)
      *words++ = ink_pack_bytes(b, key->formats[0], f->color[0]);
   u_foreach_bit(i, ink_unpacked_colors(key)) {
      for (unsigned c = 0; c < 4; c++)
         *words++ = f->color[i][c];
   }
   if (ink_alpha_is_used_late(&ink_key(b)->raster, key))
      *words = f->color[0][3];
}

void
ink_restore_colors(struct ink_builder *b, struct ink_fragment *f, const ink_value *words)
{
   const struct ink_color_key *key = &ink_key(b)->color;
   if (key->packed)
      f->packed = *words++;
   u_foreach_bit(i, ink_unpacked_colors(key)) {
      for (unsigned c = 0; c < 4; c++)
         f->color[i][c] = ink_as_float(b, *words++);
   }
   if (ink_alpha_is_used_late(&ink_key(b)->raster, key))
      f->color[0][3] = ink_as_float(b, *words);
}
