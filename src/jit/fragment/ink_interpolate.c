/* SPDX-License-Identifier: MIT
 * Interpolates varyings between a primitive's vertices (OpenGL 2.1, equations 3.6 and 3.8).
 * Steps from the first vertex keep a constant varying exactly constant.
 */
#include "jit/fragment/ink_interpolate.h"

#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_tile_loop.h"
#include "jit/shader/ink_shader.h"

/* A scalar index gives scalars, and a vector gives vectors. */
static void
load_vertex(struct ink_builder *b, ink_value index, ink_value *words)
{
   const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);
   ink_value varyings = ink_tile_member(b, varyings), addresses[INK_MAX_LANES];
   if (ink_width(index)) {
      ink_lane_addresses(b, varyings, ink_mul(b, index, 4 * stride), 1, addresses);
      ink_gather_rows(b, addresses, words, stride);
      return;
   }

   ink_value vertex = ink_address(b, varyings, index, 4 * stride);
   for (size_t i = 0; i < stride; i++)
      words[i] = ink_load_fixed(b, b->f32, ink_offset(b, vertex, sizeof(float) * i));
}

void
ink_load_varyings(struct ink_builder *b, const ink_value *record, unsigned corners,
                  struct ink_varyings *varyings)
{
   ink_value provoking[INK_MAX_VARYING_WORDS] = {0}, at[3][INK_MAX_VARYING_WORDS] = {0};
   if (ink_key(b)->raster.has_flat_varyings)
      load_vertex(b, ink_half_field(b, record, INK_FIELD_PROVOKING, 0), provoking);
   for (unsigned corner = 0; ink_key(b)->raster.has_smooth_varyings && corner < corners; corner++) {
      load_vertex(b,
                  corner < 2 ? ink_half_field(b, record, INK_FIELD_VERTICES, corner)
                             : ink_half_field(b, record, INK_FIELD_PROVOKING, 1),
                  at[corner]);
   }
   *varyings = (struct ink_varyings){.corners = corners};

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const bool flat =
         ink_has_component(&ink_fn(b)->fragment_shader->flat, list[i] / 4, list[i] % 4);
      varyings->first[i] = ink_as_float(b, flat ? provoking[i] : at[0][i]);
      for (unsigned corner = 1; corner < corners && !flat; corner++)
         varyings->step[corner - 1][i] =
            ink_sub(b, ink_as_float(b, at[corner][i]), varyings->first[i]);
   }
}

void
ink_interpolate(struct ink_builder *b, const struct ink_varyings *varyings,
                const struct ink_weights *center, const struct ink_weights *centroid,
                struct ink_fragment *fragment)
{
   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);

   for (unsigned i = 0; i < count; i++) {
      const unsigned slot = list[i] / 4, c = list[i] % 4;
      const struct ink_weights *place =
         ink_has_component(&shader->centroid, slot, c) ? centroid : center;
      const ink_value *weights =
         ink_has_component(&shader->noperspective, slot, c) ? place->linear : place->perspective;

      ink_value value = varyings->first[i];
      for (unsigned k = 0; k + 1 < varyings->corners && varyings->step[k][i]; k++)
         value = ink_mad(b, weights[k], varyings->step[k][i], value);
      fragment->varyings[i] = value;
   }
}
