/* SPDX-License-Identifier: MIT
 * Interpolates varyings between a line's ends (OpenGL 2.1, equation 3.6).
 * Steps from the start keep a constant varying exactly constant.
 */
#include "jit/line/ink_line_private.h"

#include "jit/shader/ink_shader.h"

static ink_value
as_halves(struct ink_builder *b, ink_value word)
{
   return ink_bitcast(b, word, ink_vector_type(b->i16, 2 * b->lanes));
}

static ink_value
as_word(struct ink_builder *b, ink_value halves)
{
   return ink_bitcast(b, halves, ink_vector_type(b->i32, b->lanes));
}

/* Alpha takes a smooth line's coverage before it is rounded to a byte. */
static bool
scales_alpha(const struct ink_builder *b)
{
   return ink_is_smooth(&ink_key(b)->raster) && ink_key(b)->fragment.carries_alpha;
}

/* The start has half a level added, so that dropping the fraction rounds. */
static void
load_color(struct ink_builder *b, const ink_value *record, struct ink_varyings *varyings)
{
   const unsigned half_a_level = 1 << (INK_COLOR_FRACTION_BITS - 1);
   for (unsigned i = 0; i < 2; i++) {
      ink_value first = ink_int_field(b, record, INK_FIELD_COLOR + i);
      ink_value last = ink_int_field(b, record, INK_FIELD_COLOR + 2 + i);
      varyings->color_drop[i] = as_word(b, ink_sub(b, as_halves(b, first), as_halves(b, last)));
      varyings->first_color[i] =
         ink_add(b, first, half_a_level * (i && scales_alpha(b) ? 1 : 0x10001));
   }
}

static void
interpolate_color(struct ink_builder *b, const struct ink_varyings *varyings, ink_value weight,
                  struct ink_fragment *f)
{
   /* A whole weight fits only as a negative number. */
   ink_value fraction = ink_round_to_int(b, ink_mul(b, weight, INT16_MIN)), halves[2];
   for (unsigned i = 0; i < 2; i++)
      halves[i] = ink_add(b, as_halves(b, varyings->first_color[i]),
                          ink_scale_pairs(b, as_halves(b, varyings->color_drop[i]), fraction));

   ink_value even = as_word(b, ink_ushr(b, halves[0], INK_COLOR_FRACTION_BITS));
   ink_value odd = as_word(b, halves[1]);
   f->packed = ink_or(b, even,
                      ink_and(b, ink_shl(b, odd, 8 - INK_COLOR_FRACTION_BITS),
                              scales_alpha(b) ? 0xff00u : 0xff00ff00u));
   if (scales_alpha(b)) {
      /* Rounding errors take no area so far beyond 1 that the byte would overflow. */
      ink_value alpha =
         ink_mul(b, ink_to_float(b, ink_ushr(b, odd, 16)), 1.0 / (1 << INK_COLOR_FRACTION_BITS));
      alpha = ink_round_to_int(b, ink_mul(b, alpha, f->alpha_factor));
      f->packed = ink_or(b, f->packed, ink_shl(b, alpha, 24));
      f->alpha_factor = NULL;
   }
}

void
ink_load_varyings(struct ink_builder *b, const ink_value *record, struct ink_varyings *varyings)
{
   ink_value provoking[INK_MAX_VARYING_WORDS] = {0}, at[2][INK_MAX_VARYING_WORDS] = {0};
   if (ink_key(b)->raster.has_flat_varyings)
      ink_gather_varyings(b, ink_half_field(b, record, INK_FIELD_PROVOKING, 0), provoking);
   for (unsigned end = 0; ink_key(b)->raster.has_smooth_varyings && end < 2; end++)
      ink_gather_varyings(b, ink_corner_index(b, record, end), at[end]);
   if (ink_key(b)->raster.carries_color)
      load_color(b, record, varyings);

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const bool flat =
         ink_has_component(&ink_fn(b)->fragment_shader->flat, list[i] / 4, list[i] % 4);
      varyings->first[i] = flat ? provoking[i] : at[0][i];
      varyings->step[i] = flat ? NULL : ink_sub(b, at[1][i], varyings->first[i]);
   }
}

void
ink_interpolate(struct ink_builder *b, const struct ink_varyings *varyings,
                struct ink_weights weights, struct ink_fragment *fragment)
{
   if (ink_key(b)->raster.carries_color)
      interpolate_color(b, varyings, weights.perspective, fragment);

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const bool linear =
         ink_has_component(&ink_fn(b)->fragment_shader->noperspective, list[i] / 4, list[i] % 4);
      fragment->varyings[i] = !varyings->step[i]
                                 ? varyings->first[i]
                                 : ink_mad(b, linear ? weights.linear : weights.perspective,
                                           varyings->step[i], varyings->first[i]);
   }
}
