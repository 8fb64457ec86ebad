/* SPDX-License-Identifier: MIT
 * Addresses, loads, stores and atomic operations.
 */
#include "jit/baseline/ink_x86.h"

#include "util/u_math.h"

bool
ink_x86_has_plain_size(ink_type type)
{
   const unsigned last = ink_piece_bytes(type, ink_pieces(type) - 1);
   return ink_is_word(type) || (last >= 4 && util_is_power_of_two_nonzero(last));
}

static void
copy_memory(struct ink_x86 *a, struct ink_x86_operand to, struct ink_x86_operand from,
            unsigned bytes)
{
   for (unsigned done = 0, size; done < bytes; done += size) {
      size = MIN2(1u << util_logbase2(bytes - done), 8);
      ink_x86_move(a, RAX, further(from, done), size);
      ink_x86_store(a, further(to, done), RAX, size);
   }
}

static unsigned
bytes_to_move(ink_type type, unsigned piece, bool is_padded)
{
   return is_padded && !ink_is_word(type) ? ink_register_bytes(type, piece)
                                          : ink_piece_bytes(type, piece);
}

void
ink_x86_load_value(struct ink_x86 *a, struct ink_instruction *x, struct ink_x86_operand from,
                   bool is_padded)
{
   if (!is_padded && !ink_x86_has_plain_size(x->type)) {
      copy_memory(a, in_memory(FRAME, ink_slot(&a->frame, x)), from, ink_type_bytes(x->type));
      return;
   }
   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++)
      ink_x86_move(a, ink_x86_write(a, x, piece), further(from, piece * INK_PIECE),
                   bytes_to_move(x->type, piece, is_padded));
}

static void
store_part(struct ink_x86 *a, struct ink_x86_operand to, const struct ink_instruction *shuffle)
{
   const unsigned vpextrd = P3 | 0x16, half = INK_PIECE / 2, bytes = ink_type_bytes(shuffle->type);
   const unsigned offset = ink_pick(shuffle, 0) * ink_element_bytes(shuffle->type);
   unsigned from = ink_x86_load(a, shuffle->operands[0], offset / INK_PIECE);
   if (offset & half) {
      ink_x86_vex_imm(a, VEXTRACTI128, INK_PIECE, from, 0, bytes == half ? to : in_register(SPARE),
                      1);
      if (bytes == half)
         return;
      from = SPARE;
   }
   if (offset % half)
      ink_x86_vex_imm(a, vpextrd | (bytes == 8 ? WIDE : 0), half, from, 0, to,
                      offset % half / bytes);
   else
      ink_x86_store(a, to, from, bytes);
}

void
ink_x86_store_value(struct ink_x86 *a, struct ink_x86_operand to, struct ink_instruction *x,
                    bool is_padded)
{
   if (ink_x86_form(a, x) == INK_FOLDED) {
      store_part(a, to, ink_x86_choice(a, x)->value);
      return;
   }
   if (!is_padded && !ink_x86_has_plain_size(x->type)) {
      copy_memory(a, to, ink_x86_in_memory(a, x), ink_type_bytes(x->type));
      return;
   }
   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++)
      ink_x86_store(a, further(to, piece * INK_PIECE), ink_x86_load(a, x, piece),
                    bytes_to_move(x->type, piece, is_padded));
}

/* Adds an index to some memory. It may use RAX. */
static struct ink_x86_operand
indexed(struct ink_x86 *a, struct ink_x86_operand memory, struct ink_instruction *index,
        int64_t scale)
{
   const unsigned imul_by = WIDE | 0x69, shl = WIDE | 0xc1, shl_digit = 4;
   memory.index = RAX;
   memory.scale = 1;
   if (index->type == INK_I32)
      ink_x86_op(a, MOVSXD, RAX, ink_x86_element(a, index, 0, 4));
   else
      memory.index = ink_x86_load(a, index, 0);

   if (scale <= 8 && util_is_power_of_two_nonzero(scale)) {
      memory.scale = scale;
   } else if (memory.index == RAX && util_is_power_of_two_nonzero(scale)) {
      ink_x86_op(a, shl, shl_digit, in_register(RAX));
      ink_x86_bytes(a, util_logbase2(scale), 1);
   } else {
      assert(scale <= INT32_MAX);
      ink_x86_op(a, imul_by, RAX, in_register(memory.index));
      ink_x86_bytes(a, scale, 4);
      memory.index = RAX;
   }
   return memory;
}

void
ink_x86_address(struct ink_x86 *a, struct ink_instruction *x)
{
   struct ink_instruction *index = x->operands[1];
   const bool is_near = index->operation == INK_CONSTANT &&
                        index->number == (int32_t)index->number &&
                        llabs(index->number * x->number) <= 1 << 30;
   struct ink_x86_operand memory =
      ink_x86_pointee(a, x->operands[0], is_near ? index->number * x->number : 0);
   if (!is_near)
      memory = indexed(a, memory, index, x->number);
   ink_x86_op(a, LEA | WIDE, ink_x86_write(a, x, 0), memory);
}

/* Every one that writes is locked, so a plain load is sequentially consistent too. */
void
ink_x86_atomic(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned lock = 0xf0, xadd = MAP_0F | 0xc1, xchg = 0x87, cmpxchg = MAP_0F | 0xb1;
   const unsigned bytes = ink_type_bytes(x->type), wide = bytes == 8 ? WIDE : 0;
   const struct ink_x86_operand memory = ink_x86_pointee(a, x->operands[0], 0);
   if (x->operation == INK_ATOMIC_LOAD) {
      ink_x86_load_value(a, x, memory, false);
      return;
   }

   ink_x86_move(a, RAX, ink_x86_read(a, x->operands[1], 0), bytes);
   const bool compares = x->operation == INK_ATOMIC_COMPARE_EXCHANGE;
   const unsigned operand = compares ? ink_x86_load(a, x->operands[2], 0) : RAX;
   ink_x86_bytes(a, lock, 1);
   ink_x86_op(a,
              (compares                         ? cmpxchg
               : x->operation == INK_ATOMIC_ADD ? xadd
                                                : xchg) |
                 wide,
              operand, memory);
   ink_x86_move(a, ink_x86_write(a, x, 0), in_register(RAX), bytes);
}
