/* SPDX-License-Identifier: MIT
 * The vocabulary's operations that move or join lanes.
 */
#include "jit/ir/ink_emission.h"

ink_value
ink_splat(struct ink_builder *b, ink_value x)
{
   return ink_broadcast(b, x, b->lanes);
}

ink_value
ink_lane_index(struct ink_builder *b)
{
   int ascending[INK_MAX_LANES];
   for (int lane = 0; lane < INK_MAX_LANES; lane++)
      ascending[lane] = lane;
   return ink_ints(b, ascending);
}

ink_value
ink_lanes_before(struct ink_builder *b, ink_value first, ink_value end)
{
   return ink_lt(b, ink_lane_index(b), ink_sub(b, end, first));
}

ink_value
ink_lane(struct ink_builder *b, ink_value x, unsigned lane)
{
   assert(!ink_width(x) || lane < ink_width(x));
   return ink_width(x) ? ink_emit_shuffle(b, x, x, &(uint8_t){lane}, 0) : x;
}

ink_value
ink_set_lane(struct ink_builder *b, ink_value x, unsigned lane, ink_value scalar)
{
   assert(lane < ink_width(x) && !ink_width(scalar));
   uint8_t picks[INK_MOST_ELEMENTS];
   for (unsigned i = 0; i < ink_width(x); i++)
      picks[i] = i == lane ? INK_PICK_SECOND : i;
   return ink_emit_shuffle(b, x, scalar, picks, ink_width(x));
}

ink_value
ink_shuffle(struct ink_builder *b, ink_value x, ink_value y, const int *picks, unsigned count)
{
   const unsigned width = ink_width(x);
   assert(width && (!y || y->type == x->type));

   uint8_t bytes[INK_MOST_ELEMENTS];
   for (unsigned i = 0; i < count; i++) {
      const unsigned pick = picks[i];
      assert(pick < (y ? 2 : 1) * width);
      bytes[i] = pick < width ? pick : (pick - width) | INK_PICK_SECOND;
   }
   return ink_emit_shuffle(b, x, y ? y : x, bytes, count);
}

ink_value
ink_slice(struct ink_builder *b, ink_value x, unsigned first, unsigned count)
{
   int picks[INK_MOST_ELEMENTS];
   for (unsigned i = 0; i < count; i++)
      picks[i] = (int)(first + i);
   return count == ink_width(x) ? x : ink_shuffle(b, x, NULL, picks, count);
}

/* The parts are scalars, or a power of two of equal vectors. */
ink_value
ink_join(struct ink_builder *b, const ink_value *parts, unsigned count)
{
   if (!ink_width(parts[0]))
      return ink_emit(b, INK_BUILD, ink_vector_type(parts[0]->type, count), parts, count);
   if (count == 1)
      return parts[0];

   ink_value low = ink_join(b, parts, count / 2);
   ink_value high = ink_join(b, parts + count / 2, count / 2);
   int picks[INK_MOST_ELEMENTS] = {0};
   for (unsigned i = 0; i < 2 * ink_width(low); i++)
      picks[i] = (int)i;
   return ink_shuffle(b, low, high, picks, 2 * ink_width(low));
}

ink_value
ink_greatest_lane(struct ink_builder *b, ink_value x)
{
   assert(ink_width(x) && ink_element_type(x) == INK_I32);
   return ink_emit(b, INK_GREATEST_LANE, INK_I32, &x, 1);
}

ink_value
ink_mask_bits(struct ink_builder *b, ink_value mask)
{
   mask = ink_splat(b, mask);
   assert(ink_element_type(mask) == INK_I1 && ink_width(mask) <= 32);
   return ink_emit(b, INK_MASK_BITS, INK_I32, &mask, 1);
}

ink_value
ink_mask_from_bits(struct ink_builder *b, ink_value bits)
{
   assert(!ink_width(bits));
   bits = ink_zero_extend(b, bits, INK_I32);
   return ink_emit(b, INK_MASK_FROM_BITS, ink_vector_type(INK_I1, b->lanes), &bits, 1);
}

ink_value
ink_any(struct ink_builder *b, ink_value mask)
{
   return ink_width(mask) ? ink_ne(b, ink_mask_bits(b, mask), 0) : mask;
}

ink_value
ink_count(struct ink_builder *b, ink_value mask)
{
   return ink_count_bits(b, ink_mask_bits(b, mask));
}
