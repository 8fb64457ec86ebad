/* SPDX-License-Identifier: MIT
 * Conversions, and casts between the two kinds of register.
 */
#include "jit/baseline/ink_x86.h"

#define VCVTDQ2PS  (MAP_0F | 0x5b)
#define VCVTTPS2DQ (PREFIX_F3 | MAP_0F | 0x5b)
#define VCVTDQ2PD  (PREFIX_F3 | MAP_0F | 0xe6)

/* From which type to which, where one instruction converts a register. Integers are signed. */
static const uint16_t opcodes[INK_SCALARS][INK_SCALARS] = {
   [INK_I8] = {[INK_I16] = P2 | 0x20, [INK_I32] = P2 | 0x21, [INK_I64] = P2 | 0x22},
   [INK_I16] = {[INK_I32] = P2 | 0x23, [INK_I64] = P2 | 0x24},
   [INK_I32] = {[INK_I64] = P2 | 0x25, [INK_F32] = VCVTDQ2PS, [INK_F64] = VCVTDQ2PD},
   [INK_F32] = {[INK_I32] = VCVTTPS2DQ, [INK_F64] = MAP_0F | 0x5a},
   [INK_F64] = {[INK_I32] = P1 | 0xe6, [INK_F32] = P1 | 0x5a},
};

static enum ink_scalar
source_scalar(const struct ink_instruction *x)
{
   const enum ink_scalar scalar = ink_scalar_of(x->operands[0]->type);
   return scalar == INK_I1 ? INK_I32 : scalar;
}

static unsigned
find_opcode(const struct ink_instruction *x)
{
   const unsigned vcvtps2dq = P1 | 0x5b, vcvtpd2dq = PREFIX_F2 | MAP_0F | 0xe6;
   const unsigned vcvtph2ps = P2 | 0x13, extends_by_zeros = 0x10;
   const enum ink_scalar from = source_scalar(x), to = ink_scalar_of(x->type);
   switch (x->operation) {
   case INK_ROUND_TO_INT:
      return from == INK_F32 ? vcvtps2dq : vcvtpd2dq;
   case INK_HALF_TO_FLOAT:
      return vcvtph2ps;
   case INK_CONVERT_UNSIGNED:
      return from < to && to <= INK_I64 ? opcodes[from][to] | extends_by_zeros : 0;
   default:
      return opcodes[from][to];
   }
}

/* A narrower result takes two of the source's pieces. */
static void
convert_piece(struct ink_x86 *a, struct ink_instruction *x, unsigned piece, unsigned opcode)
{
   struct ink_instruction *source = x->operands[0];
   const unsigned from = ink_element_bytes(source->type), to = ink_element_bytes(x->type);
   const unsigned offset = piece * INK_PIECE * from / to;
   const unsigned bytes =
      from > to ? ink_piece_bytes(source->type, 2 * piece) : ink_piece_bytes(x->type, piece);
   const struct ink_x86_operand part =
      ink_is_word(source->type)
         ? ink_x86_part(a, source, offset, SPARE)
         : ink_x86_element(a, source, offset, (bytes > 16 ? 32 : 16) * MIN2(from, to) / to);
   const unsigned result = ink_x86_write(a, x, piece);

   ink_x86_vex(a, opcode, bytes, ink_is_word(x->type) ? SPARE : result, 0, part);
   if (ink_is_word(x->type))
      ink_x86_move(a, result, in_register(SPARE), to);
   if (from > to && 2 * piece + 1 < ink_pieces(source->type)) {
      ink_x86_vex(a, opcode, 32, SPARE, 0, ink_x86_read(a, source, 2 * piece + 1));
      ink_x86_vex_imm(a, VINSERTI128, 32, result, result, in_register(SPARE), 1);
   }
}

/* Each half converts exactly, so only their sum is rounded. */
static void
unsigned_to_float(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned vpsrlvd = P2 | 0x45, vmulps = MAP_0F | 0x59, vaddps = MAP_0F | 0x58;
   const unsigned two_to_the_16 = 0x47800000, bytes = ink_piece_bytes(x->type, piece);
   const struct ink_x86_operand source = ink_x86_part(a, x->operands[0], piece * INK_PIECE, SPARE);
   const unsigned result = ink_x86_write(a, x, piece);
   ink_x86_move(a, SPARE, source, ink_register_bytes(x->type, piece));
   ink_x86_vex(a, vpsrlvd, bytes, result, SPARE, ink_x86_splat(a, INK_I32, 16));
   ink_x86_vex(a, VCVTDQ2PS, bytes, result, 0, in_register(result));
   ink_x86_vex(a, vmulps, bytes, result, result, ink_x86_splat(a, INK_F32, two_to_the_16));
   ink_x86_vex(a, VPAND, bytes, SPARE, SPARE, ink_x86_splat(a, INK_I32, UINT16_MAX));
   ink_x86_vex(a, VCVTDQ2PS, bytes, SPARE, 0, in_register(SPARE));
   ink_x86_vex(a, vaddps, bytes, result, result, in_register(SPARE));
}

/* From 2^31 on, the signed conversion gives only the top bit; the rest comes from a second one. */
static void
float_to_unsigned(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned vsubps = MAP_0F | 0x5c, vpsravd = P2 | 0x46, two_to_the_31 = 0x4f000000;
   const unsigned bytes = ink_piece_bytes(x->type, piece);
   const unsigned source = ink_x86_load(a, x->operands[0], piece);
   const unsigned result = ink_x86_write(a, x, piece);
   ink_x86_vex(a, VCVTTPS2DQ, bytes, result, 0, in_register(source));
   ink_x86_vex(a, vsubps, bytes, SPARE, source, ink_x86_splat(a, INK_F32, two_to_the_31));
   ink_x86_vex(a, VCVTTPS2DQ, bytes, SPARE, 0, in_register(SPARE));
   ink_x86_vex(a, vpsravd, bytes, OTHER_SPARE, result, ink_x86_splat(a, INK_I32, 31));
   ink_x86_vex(a, VPAND, bytes, SPARE, SPARE, in_register(OTHER_SPARE));
   ink_x86_vex(a, VPOR, bytes, result, result, in_register(SPARE));
}

static void
convert_word(struct ink_x86 *a, struct ink_instruction *x)
{
   static const uint16_t sign_extensions[] = {
      [1] = MAP_0F | BYTE_REGISTER | 0xbe, [2] = MAP_0F | 0xbf, [4] = 0x63};
   struct ink_instruction *source = x->operands[0];
   const unsigned from = ink_type_bytes(source->type), to = ink_type_bytes(x->type);
   if (from == to || (from < to && x->operation == INK_CONVERT_UNSIGNED)) {
      ink_x86_copy(a, x, 0, source, 0, true);
      return;
   }

   struct ink_x86_operand place = ink_x86_read(a, source, 0);
   const unsigned result = ink_x86_write(a, x, 0);
   if (from < to) {
      ink_x86_op(a, sign_extensions[from] | (to == 8 ? WIDE : 0), result, place);
      place = in_register(result);
   }
   if (from > to || to == 2)
      ink_x86_move(a, result, place, to);
}

void
ink_x86_copy_value(struct ink_x86 *a, struct ink_instruction *x, struct ink_instruction *source)
{
   if (ink_is_word(x->type) != ink_is_word(source->type)) {
      const unsigned bytes = MAX2(ink_type_bytes(x->type), ink_is_word(x->type) ? 1 : 4);
      const struct ink_x86_operand place = ink_x86_element(a, source, 0, bytes);
      ink_x86_move(a, ink_x86_write(a, x, 0), place, bytes);
      return;
   }
   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++) {
      ink_x86_unpin(a);
      ink_x86_copy(a, x, piece, source, piece, true);
   }
}

static void
float_to_half(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned vcvtps2ph = P3 | 0x1d, towards_zero = 3;
   assert(ink_pieces(x->operands[0]->type) == 1);
   const unsigned source = ink_x86_load(a, x->operands[0], 0);
   ink_x86_vex_imm(a, vcvtps2ph, ink_type_bytes(x->operands[0]->type), source, 0,
                   in_register(ink_x86_write(a, x, 0)), towards_zero);
}

static bool
convert_pieces(struct ink_x86 *a, struct ink_instruction *x)
{
   const enum ink_scalar from = source_scalar(x), to = ink_scalar_of(x->type);
   const unsigned opcode = find_opcode(x);
   const bool to_float = from == INK_I32 && to == INK_F32;
   const bool from_float = from == INK_F32 && to == INK_I32 && !ink_is_word(x->type);
   if (!opcode && !to_float && !from_float)
      return false;

   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++) {
      ink_x86_unpin(a);
      if (opcode)
         convert_piece(a, x, piece, opcode);
      else if (to_float)
         unsigned_to_float(a, x, piece);
      else
         float_to_unsigned(a, x, piece);
   }
   return true;
}

bool
ink_x86_convert(struct ink_x86 *a, struct ink_instruction *x)
{
   const enum ink_scalar from = source_scalar(x), to = ink_scalar_of(x->type);
   if (x->operation == INK_BITCAST || from == to)
      ink_x86_copy_value(a, x, x->operands[0]);
   else if (x->operation == INK_FLOAT_TO_HALF)
      float_to_half(a, x);
   else if (ink_is_word(x->type) && ink_is_word(x->operands[0]->type))
      convert_word(a, x);
   else if (to < from && from <= INK_I64)
      ink_x86_truncate(a, x);
   else
      return convert_pieces(a, x);
   return true;
}
