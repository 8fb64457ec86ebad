/* SPDX-License-Identifier: MIT
 * texelFetch (OpenGL 4.6, sections 11.1.3.2 and 11.1.3.3). A texel that does not exist reads as one
 * whose bits are all zero.
 */
#include "jit/texture/ink_texel_fetch.h"

#include "jit/texture/ink_level.h"

struct ink_color
ink_fetch_texel(struct ink_builder *b, const struct ink_lookup *lookup)
{
   ink_value exists = ink_bool(b, true), number = NULL;
   if (lookup->lod) {
      exists = ink_ult(b, lookup->lod, ink_add(b, ink_last_level(b, lookup), 1));
      if (lookup->key.unit.has_levels)
         number = ink_select(b, exists, lookup->lod, 0);
   }
   if (lookup->layer)
      exists = ink_and(b, exists, ink_ult(b, lookup->layer, ink_texture_size(b, lookup, 2)));

   const struct ink_level_layout level = ink_find_level(b, lookup, number, lookup->layer);
   ink_value offset = level.start;
   for (unsigned axis = 0; axis < ink_lookup_axes(lookup); axis++) {
      ink_value index = lookup->coords[axis];
      if (lookup->offsets[axis])
         index = ink_add(b, index, lookup->offsets[axis]);
      exists = ink_and(b, exists, ink_ult(b, index, level.size[axis]));
      offset = ink_advance(b, offset, index, level.stride[axis]);
   }
   offset = ink_select(b, exists, offset, 0);
   if (lookup->sample) {
      ink_value sample = ink_and(b, lookup->sample, lookup->key.unit.samples - 1);
      offset = ink_mad(b, ink_convert(b, sample, ink_element_type(offset)), ink_texel_bytes(lookup),
                       offset);
   }

   struct ink_texel texel = ink_load_nearest(b, lookup, level.base, offset);
   for (unsigned i = 0; i < 4 && texel.words[i]; i++)
      texel.words[i] = ink_select(b, exists, texel.words[i], 0);
   return ink_decode_texel(b, lookup, &texel);
}
