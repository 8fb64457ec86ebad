/* SPDX-License-Identifier: MIT
 * Reads a texture's descriptor, whose level 0 is the view's first.
 */
#include "jit/texture/ink_level.h"

#include "jit/ir/ink_memory.h"
#include "runtime/ink_cpu.h"

#define MEMBER(b, lookup, member)                                                                  \
   ink_offset(b, (lookup)->texture, offsetof(struct lp_jit_texture, member))

static ink_value
load_unsigned(struct ink_builder *b, ink_type type, ink_value address)
{
   return ink_zero_extend(b, ink_load_fixed(b, type, address), b->i32);
}

ink_value
ink_last_level(struct ink_builder *b, const struct ink_lookup *lookup)
{
   return load_unsigned(b, b->i8, MEMBER(b, lookup, last_level));
}

ink_value
ink_texture_size(struct ink_builder *b, const struct ink_lookup *lookup, unsigned axis)
{
   if (axis == 0)
      return load_unsigned(b, b->i32, MEMBER(b, lookup, width));
   return load_unsigned(b, b->i16,
                        axis == 1 ? MEMBER(b, lookup, height) : MEMBER(b, lookup, depth));
}

/* Each lane's entry of a table with a word for each level. */
static ink_value
entry(struct ink_builder *b, ink_value table, ink_value number)
{
   static_assert(PIPE_MAX_TEXTURE_LEVELS == 16, "a table is one or two vectors");
   if (!number)
      return ink_load_fixed(b, b->i32, table);

   const struct ink_builder *native = ink_with_lanes(b, MIN2(b->lanes, ink_cpu_lanes()));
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

struct ink_level_layout
ink_find_level(struct ink_builder *b, const struct ink_lookup *lookup, ink_value number,
               ink_value layer)
{
   const unsigned axes = ink_lookup_axes(lookup);
   struct ink_level_layout level = {
      .base = ink_load_fixed(b, b->pointer, MEMBER(b, lookup, base)),
      .start = entry(b, MEMBER(b, lookup, mip_offsets), number),
      .stride[0] = ink_int(b, ink_texel_bytes(lookup)),
   };
   if (!number) {
      level.base = ink_address(b, level.base, level.start, 1);
      level.start = ink_int(b, 0);
   }

   for (unsigned axis = 0; axis < axes; axis++) {
      ink_value size = ink_texture_size(b, lookup, axis);
      level.size[axis] = number ? ink_max(b, ink_ushr(b, size, number), 1) : size;
   }
   if (axes > 1)
      level.stride[1] = entry(b, MEMBER(b, lookup, row_stride), number);
   if (axes > 2 || layer)
      level.stride[2] = entry(b, MEMBER(b, lookup, img_stride), number);
   if (layer)
      level.start = ink_mad(b, layer, level.stride[2], level.start);
   return level;
}
