/* SPDX-License-Identifier: MIT
 * Reads a texture's descriptor, whose level 0 is the view's first.
 */
#include "jit/texture/ink_level.h"

#include "jit/ir/ink_memory.h"

#define MEMBER(b, lookup, member)                                                                  \
   ink_offset(b, (lookup)->texture, offsetof(struct ink_texture, member))

ink_value
ink_last_level(struct ink_builder *b, const struct ink_lookup *lookup)
{
   return ink_member(b, lookup->texture, struct ink_texture, last_level);
}

ink_value
ink_texture_size(struct ink_builder *b, const struct ink_lookup *lookup, unsigned axis)
{
   return ink_load_fixed(b, b->i32,
                         ink_entry(b, lookup->texture, struct ink_texture, size, ink_int(b, axis)));
}

/* Each lane's entry of a table with a word for each level. */
static ink_value
entry(struct ink_builder *b, ink_value table, ink_value number)
{
   static_assert(PIPE_MAX_TEXTURE_LEVELS == 16, "a table is one or two vectors");
   if (!number)
      return ink_load_fixed(b, b->i32, table);

   const struct ink_builder *native = ink_with_lanes(b, MIN2(b->lanes, ink_register_lanes(b)));
   if (!ink_permutes_natively(native)) {
      ink_value addresses[INK_MAX_LANES];
      ink_lane_addresses(b, table, number, 4, addresses);
      return ink_gather(b, addresses);
   }

   ink_type type = ink_vector_type(b->i32, native->lanes);
   ink_value low = ink_permute(b, ink_load_fixed(b, type, table), number);
   if (native->lanes == PIPE_MAX_TEXTURE_LEVELS)
      return low;
   ink_value high = ink_load_fixed(b, type, ink_offset(b, table, 32));
   return ink_select(b, ink_gt(b, number, 7), ink_permute(b, high, number), low);
}

static ink_value
as_distance(struct ink_builder *b, const struct ink_lookup *lookup, ink_value word)
{
   return lookup->key.unit.is_large ? ink_zero_extend(b, word, b->i64) : word;
}

/* The same for a struct ink_level_table. */
static ink_value
long_entry(struct ink_builder *b, const struct ink_lookup *lookup, ink_value table,
           ink_value number)
{
   ink_value low = as_distance(b, lookup, entry(b, table, number));
   if (!lookup->key.unit.is_large)
      return low;
   ink_value high = entry(b, ink_offset(b, table, offsetof(struct ink_level_table, high)), number);
   return ink_or(b, low, ink_shl(b, as_distance(b, lookup, high), 32));
}

struct ink_level_layout
ink_find_level(struct ink_builder *b, const struct ink_lookup *lookup, ink_value number,
               ink_value layer)
{
   const unsigned axes = ink_lookup_axes(lookup);
   const unsigned pixel_bytes = ink_texel_bytes(lookup) * lookup->key.unit.samples;
   struct ink_level_layout level = {
      .base = ink_member(b, lookup->texture, struct ink_texture, base),
      .start = long_entry(b, lookup, MEMBER(b, lookup, offsets), number),
      .stride[0] = as_distance(b, lookup, ink_int(b, pixel_bytes)),
   };

   /* A decoder needs whole offsets. */
   if (!number && !lookup->key.unit.is_compressed) {
      level.base = ink_address(b, level.base, level.start, 1);
      level.start = as_distance(b, lookup, ink_int(b, 0));
   }

   for (unsigned axis = 0; axis < axes; axis++) {
      ink_value size = ink_texture_size(b, lookup, axis);
      level.size[axis] = number ? ink_max(b, ink_ushr(b, size, number), 1) : size;
   }
   if (axes > 1)
      level.stride[1] = as_distance(b, lookup, entry(b, MEMBER(b, lookup, row_strides), number));
   if (axes > 2 || layer)
      level.stride[2] = long_entry(b, lookup, MEMBER(b, lookup, layer_strides), number);
   if (layer)
      level.start = ink_advance(b, level.start, layer, level.stride[2]);
   return level;
}

ink_value
ink_find_layer(struct ink_builder *b, const struct ink_lookup *lookup, ink_value face)
{
   if (!lookup->layer)
      return face;

   ink_value count = ink_div(b, ink_texture_size(b, lookup, 2), face ? 6 : 1);
   ink_value last = ink_to_float(b, ink_sub(b, count, 1));
   ink_value layer = ink_round_to_int(b, ink_clamp(b, lookup->layer, 0, last));
   return face ? ink_mad(b, layer, 6, face) : layer;
}
