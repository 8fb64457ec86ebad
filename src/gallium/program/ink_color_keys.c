/* SPDX-License-Identifier: MIT
 * Most lines are drawn by a fragment shader that only passes their colour on. If that colour is
 * known to be in range, it makes no difference whether it is clamped before or after interpolation,
 * so it can be interpolated in fixed point, two channels to a word.
 */
#include "gallium/program/ink_keys.h"

static bool
stays_in_range(const struct ink_state *state, unsigned slot, unsigned c)
{
   const struct ink_shader *shader = ink_last_vertex_shader(state);
   if (!ink_has_component(&shader->copied_outputs, slot, c))
      return !ink_has_component(&shader->unbounded_outputs, slot, c);

   const unsigned attribute = shader->attribute_of_output[slot][c];
   return attribute < state->elements->count &&
          util_format_is_unorm(state->elements->elements[attribute].src_format);
}

static bool
can_carry(const struct ink_state *state, const struct ink_key *key, unsigned varying)
{
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   const unsigned slot = varying / 4, c = varying % 4;
   return varying && ink_has_component(&key->varyings, slot, c) &&
          !ink_has_component(&shader->flat, slot, c) &&
          !ink_has_component(&shader->noperspective, slot, c) && stays_in_range(state, slot, c);
}

void
ink_try_to_carry_color(const struct ink_state *state, struct ink_key *key,
                       struct ink_vertex_key *vertex)
{
   const uint8_t *varyings = state->stages[PIPE_SHADER_FRAGMENT].shader->color_varyings;
   const struct ink_color_key *color = &key->color;
   if (!color->packed || color->alpha_func != PIPE_FUNC_ALWAYS || color->alpha_to_coverage ||
       color->alpha_to_one)
      return;

   /* Alpha may be left to the shader. */
   const bool with_alpha = can_carry(state, key, varyings[3]);
   for (unsigned c = 0; c < 3; c++) {
      if (!can_carry(state, key, varyings[c]))
         return;
   }

   const bool red_first = util_format_description(color->formats[0])->swizzle[0] == PIPE_SWIZZLE_X;
   for (unsigned c = 0; c < 3u + with_alpha; c++) {
      vertex->color_bytes[red_first || c % 2 ? c : 2 - c] = varyings[c];
      key->varyings.slots[varyings[c] % 4] &= ~BITFIELD64_BIT(varyings[c] / 4);
   }
   key->raster.carries_color = true;
   key->fragment.carries_alpha = with_alpha;
}
