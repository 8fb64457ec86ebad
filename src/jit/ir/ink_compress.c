/* SPDX-License-Identifier: MIT
 * AVX-512 has an instruction for each way. Eight lanes look their permutation up in a table.
 */
#include "jit/ir/ink_compress.h"

#include "jit/ir/ink_emission.h"
#include "jit/ir/ink_memory.h"
#include "util/bitscan.h"

#define TABLE_LANES 8

static ink_value
table_of_picks(struct ink_builder *b, bool expands)
{
   char picks[1 << TABLE_LANES][TABLE_LANES] = {0};
   for (unsigned bits = 0; bits < ARRAY_SIZE(picks); bits++) {
      unsigned rank = 0;
      u_foreach_bit(lane, bits) {
         picks[bits][expands ? lane : rank] = (char)(expands ? rank : lane);
         rank++;
      }
   }
   return ink_constant_data(b, picks, sizeof(picks));
}

static ink_value
move_lanes(struct ink_builder *b, ink_value x, ink_value bits, bool expands)
{
   if (!x || !ink_width(x))
      return x;
   if (ink_element_type(x) == b->i1)
      return ink_lt(b, move_lanes(b, ink_convert(b, x, b->i32), bits, expands), 0);

   if (b->lanes == TABLE_LANES) {
      ink_value row =
         ink_address(b, table_of_picks(b, expands), ink_zero_extend(b, bits, b->i64), TABLE_LANES);
      ink_value picks = ink_load_fixed(b, ink_vector_type(b->i8, TABLE_LANES), row);
      return ink_permute(b, x, ink_zero_extend(b, picks, b->i32));
   }
   return ink_emit(b, expands ? INK_EXPAND : INK_COMPRESS, x->type,
                   (ink_value[]){x, ink_mask_from_bits(b, bits)}, 2);
}

ink_value
ink_compress(struct ink_builder *b, ink_value x, ink_value bits)
{
   return move_lanes(b, x, bits, false);
}

ink_value
ink_expand(struct ink_builder *b, ink_value x, ink_value bits)
{
   return move_lanes(b, x, bits, true);
}
