/* SPDX-License-Identifier: MIT
 * Interpolates varyings between a primitive's vertices (OpenGL 2.1, equations 3.6 and 3.8).
 * Steps from the first vertex keep a constant varying exactly constant.
 */
#include "jit/ink_shader.h"
#include "jit/ink_tile_loop.h"

static ink_value
vertex_word(struct ink_builder *b, ink_value index, unsigned word)
{
   ink_value vertex = ink_address(b, ink_tile_member(b, varyings), index,
                                  4 * ink_varying_stride(&b->key->varyings));
   return ink_load_fixed(b, b->f32, ink_offset(b, vertex, sizeof(float) * word));
}

void
ink_load_varyings(struct ink_builder *b, ink_value record, unsigned corners,
                  struct ink_varyings *varyings)
{
   ink_value provoking = ink_half_field(b, record, INK_FIELD_PROVOKING, 0);
   ink_value index[] = {
      ink_half_field(b, record, INK_FIELD_VERTICES, 0),
      ink_half_field(b, record, INK_FIELD_VERTICES, 1),
      ink_half_field(b, record, INK_FIELD_PROVOKING, 1),
   };
   *varyings = (struct ink_varyings){.corners = corners};

   uint8_t list[256];
   const unsigned count = ink_list_components(&b->key->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const bool flat = ink_has_component(&b->fragment_shader->flat, list[i] / 4, list[i] % 4);
      varyings->first[i] = vertex_word(b, flat ? provoking : index[0], i);
      for (unsigned corner = 1; corner < corners && !flat; corner++) {
         varyings->step[corner - 1][i] =
            ink_sub(b, vertex_word(b, index[corner], i), varyings->first[i]);
      }
   }
}

void
ink_interpolate(struct ink_builder *b, const struct ink_varyings *varyings,
                const struct ink_weights *center, const struct ink_weights *centroid,
                struct ink_fragment *fragment)
{
   const struct ink_shader *shader = b->fragment_shader;
   uint8_t list[256];
   const unsigned count = ink_list_components(&b->key->varyings, list);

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
