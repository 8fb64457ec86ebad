/* SPDX-License-Identifier: MIT
 * Interpolates varyings between a line's ends (OpenGL 2.1, equation 3.6).
 * Steps from the start keep a constant varying exactly constant.
 */
#include "jit/line/ink_line_varyings.h"

#include "jit/fragment/ink_fields.h"
#include "jit/shader/ink_shader.h"

void
ink_load_varyings(struct ink_builder *b, const ink_value *record, struct ink_varyings *varyings)
{
   ink_value provoking[INK_MAX_VARYING_WORDS] = {0}, at[2][INK_MAX_VARYING_WORDS] = {0};
   if (ink_key(b)->raster.has_flat_varyings)
      ink_gather_varyings(b, ink_half_field(b, record, INK_FIELD_PROVOKING, 0), provoking);
   for (unsigned end = 0; ink_key(b)->raster.has_smooth_varyings && end < 2; end++)
      ink_gather_varyings(b, ink_corner_index(b, record, end), at[end]);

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
