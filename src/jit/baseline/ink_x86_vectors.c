/* SPDX-License-Identifier: MIT
 * Arithmetic in vector registers, a piece at a time. A scalar float is a vector's first element.
 */
#include "jit/baseline/ink_x86.h"

#define INTEGERS(i8, i16, i32, i64)                                                                \
   [INK_I1] = (i32), [INK_I8] = (i8), [INK_I16] = (i16), [INK_I32] = (i32), [INK_I64] = (i64)
#define BITS(opcode)   INTEGERS(opcode, opcode, opcode, opcode)
#define FLOATS(opcode) [INK_F32] = MAP_0F | (opcode), [INK_F64] = P1 | (opcode)
#define ROUNDING       [INK_F32] = P3 | 0x08, [INK_F64] = P3 | 0x09

/* The operations that are one instruction, by the type of the first operand. */
static const uint16_t opcodes[INK_PERMUTE + 1][INK_SCALARS] = {
   [INK_ADD] = {INTEGERS(P1 | 0xfc, P1 | 0xfd, P1 | 0xfe, P1 | 0xd4), FLOATS(0x58)},
   [INK_SUB] = {INTEGERS(P1 | 0xf8, P1 | 0xf9, P1 | 0xfa, P1 | 0xfb), FLOATS(0x5c)},
   [INK_MUL] = {INTEGERS(0, P1 | 0xd5, P2 | 0x40, 0), FLOATS(0x59)},
   [INK_DIV] = {FLOATS(0x5e)},
   [INK_AND] = {BITS(VPAND)},
   [INK_OR] = {BITS(VPOR)},
   [INK_XOR] = {BITS(VPXOR)},
   [INK_SHL] = {INTEGERS(0, 0, P2 | 0x47, P2 | WIDE | 0x47)},
   [INK_SHR] = {INTEGERS(0, 0, P2 | 0x46, 0)},
   [INK_USHR] = {INTEGERS(0, 0, P2 | 0x45, P2 | WIDE | 0x45)},
   [INK_MIN] = {INTEGERS(P2 | 0x38, P1 | 0xea, P2 | 0x39, 0), FLOATS(0x5d)},
   [INK_MAX] = {INTEGERS(P2 | 0x3c, P1 | 0xee, P2 | 0x3d, 0), FLOATS(0x5f)},
   [INK_UMIN] = {INTEGERS(P1 | 0xda, P2 | 0x3a, P2 | 0x3b, 0)},
   [INK_UMAX] = {INTEGERS(P1 | 0xde, P2 | 0x3e, P2 | 0x3f, 0)},
   [INK_ABS] = {INTEGERS(P2 | 0x1c, P2 | 0x1d, P2 | 0x1e, 0)},
   [INK_SQRT] = {FLOATS(0x51)},
   [INK_FLOOR] = {ROUNDING},
   [INK_CEIL] = {ROUNDING},
   [INK_TRUNC] = {ROUNDING},
   [INK_ROUND_EVEN] = {ROUNDING},
   [INK_ADD_SATURATED] = {[INK_I16] = P1 | 0xdd},
   [INK_SUB_SATURATED] = {[INK_I16] = P1 | 0xd9},
   [INK_HIGH_PRODUCT] = {BITS(P1 | 0xe4)},
   [INK_ROUNDED_PRODUCT] = {BITS(P2 | 0x0b)},
   [INK_SUM_BYTE_PRODUCTS] = {BITS(P2 | 0x04)},
   [INK_NARROW_TO_SHORTS] = {BITS(P1 | 0x6b)},
   [INK_NARROW_TO_BYTES] = {BITS(P1 | 0x67)},
   [INK_PERMUTE] = {BITS(P2 | 0x36)},
};

static const uint16_t equal[INK_SCALARS] = {INTEGERS(P1 | 0x74, P1 | 0x75, P1 | 0x76, P2 | 0x29)};
static const uint16_t greater[INK_SCALARS] = {INTEGERS(P1 | 0x64, P1 | 0x65, P1 | 0x66, P2 | 0x37)};

/* Emits one piece of an instruction's result. */
typedef void (*pattern)(struct ink_x86 *a, struct ink_instruction *x, unsigned piece);

static enum ink_scalar
scalar_in(const struct ink_instruction *x)
{
   return ink_scalar_of(x->operands[0]->type);
}

static int64_t
sign_bit(enum ink_scalar scalar)
{
   return (int64_t)(UINT64_C(1) << (8 * ink_element_bytes(scalar) - 1));
}

/* The register for a result that is made by one instruction, which may overwrite its operands. */
static unsigned
write_over_operands(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   for (unsigned i = 0; i < x->count; i++) {
      if (ink_type_bytes(x->operands[i]->type) == ink_type_bytes(x->type) &&
          !ink_is_word(x->operands[i]->type))
         ink_x86_release(a, ink_x86_mask(a, x->operands[i]).value, piece);
   }
   return ink_x86_write(a, x, piece);
}

static bool
commutes(const struct ink_instruction *x)
{
   return x->operation == INK_ADD || x->operation == INK_MUL ||
          (x->operation >= INK_AND && x->operation <= INK_XOR) ||
          (x->operation >= INK_MIN && x->operation <= INK_UMAX && !ink_is_float_type(x->type));
}

static void
binary(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const bool swaps = x->operation == INK_PERMUTE ||
                      (commutes(x) && ink_x86_read(a, x->operands[0], piece).is_memory);
   const unsigned first = ink_x86_load(a, x->operands[swaps], piece);
   const struct ink_x86_operand second = ink_x86_read(a, x->operands[!swaps], piece);
   ink_x86_vex(a, opcodes[x->operation][scalar_in(x)], ink_piece_bytes(x->type, piece),
               write_over_operands(a, x, piece), first, second);
}

static void
mask_out(struct ink_x86 *a, struct ink_instruction *x, unsigned piece, struct ink_x86_mask mask,
         struct ink_instruction *other)
{
   const bool swaps = !mask.is_inverted && ink_x86_read(a, mask.value, piece).is_memory;
   const unsigned first = ink_x86_load(a, swaps ? other : mask.value, piece);
   const struct ink_x86_operand second = ink_x86_read(a, swaps ? mask.value : other, piece);
   ink_x86_vex(a, mask.is_inverted ? VPANDN : VPAND, ink_piece_bytes(x->type, piece),
               write_over_operands(a, x, piece), first, second);
}

static void
conjoin(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned mask = ink_x86_mask(a, x->operands[1]).is_inverted;
   mask_out(a, x, piece, ink_x86_mask(a, x->operands[mask]), x->operands[!mask]);
}

static void
unary(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   static const uint8_t modes[] = {
      [INK_ROUND_EVEN] = 8, [INK_FLOOR] = 9, [INK_CEIL] = 10, [INK_TRUNC] = 11};
   const struct ink_x86_operand source = ink_x86_read(a, x->operands[0], piece);
   ink_x86_vex(a, opcodes[x->operation][scalar_in(x)], ink_piece_bytes(x->type, piece),
               write_over_operands(a, x, piece), 0, source);
   if (modes[x->operation])
      ink_x86_bytes(a, modes[x->operation], 1);
}

static void
shift_by(struct ink_x86 *a, enum ink_operation operation, enum ink_scalar scalar, unsigned bytes,
         unsigned to, unsigned from, int64_t count)
{
   const unsigned digit = operation == INK_SHL ? 6 : operation == INK_SHR ? 4 : 2;
   ink_x86_vex_imm(a, P1 | (0x71 + scalar - INK_I16), bytes, digit, to, in_register(from),
                   MIN2((uint64_t)count, UINT8_MAX));
}

static void
shift_by_constant(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned source = ink_x86_load(a, x->operands[0], piece);
   shift_by(a, x->operation, scalar_in(x), ink_piece_bytes(x->type, piece),
            write_over_operands(a, x, piece), source, x->operands[1]->number);
}

/* A negative number is complemented before and after a shift that brings in zeros. */
static void
shift_signed_longs(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned bytes = ink_piece_bytes(x->type, piece);
   const struct ink_x86_operand value = ink_x86_read(a, x->operands[0], piece);
   const struct ink_x86_operand count = ink_x86_read(a, x->operands[1], piece);
   const unsigned result = ink_x86_write(a, x, piece);
   ink_x86_vex(a, VPXOR, 16, SPARE, SPARE, in_register(SPARE));
   ink_x86_vex(a, greater[INK_I64], bytes, SPARE, SPARE, value);
   ink_x86_vex(a, VPXOR, bytes, result, SPARE, value);
   ink_x86_vex(a, opcodes[INK_USHR][INK_I64], bytes, result, result, count);
   ink_x86_vex(a, VPXOR, bytes, result, result, in_register(SPARE));
}

static void
multiply_longs(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned vpmuludq = P1 | 0xf4, add = opcodes[INK_ADD][INK_I64];
   const unsigned bytes = ink_piece_bytes(x->type, piece);
   const unsigned one = ink_x86_load(a, x->operands[0], piece);
   const unsigned other = ink_x86_load(a, x->operands[1], piece);
   const unsigned result = ink_x86_write(a, x, piece);
   shift_by(a, INK_USHR, INK_I64, bytes, SPARE, one, 32);
   ink_x86_vex(a, vpmuludq, bytes, SPARE, SPARE, in_register(other));
   shift_by(a, INK_USHR, INK_I64, bytes, result, other, 32);
   ink_x86_vex(a, vpmuludq, bytes, result, result, in_register(one));
   ink_x86_vex(a, add, bytes, SPARE, SPARE, in_register(result));
   shift_by(a, INK_SHL, INK_I64, bytes, SPARE, SPARE, 32);
   ink_x86_vex(a, vpmuludq, bytes, result, one, in_register(other));
   ink_x86_vex(a, add, bytes, result, result, in_register(SPARE));
}

static void
change_sign(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const enum ink_scalar scalar = scalar_in(x);
   const unsigned bytes = ink_piece_bytes(x->type, piece);
   const unsigned source = ink_x86_load(a, x->operands[0], piece);
   if (x->operation == INK_COPYSIGN)
      ink_x86_vex(a, VPAND, bytes, SPARE, ink_x86_load(a, x->operands[1], piece),
                  ink_x86_splat(a, scalar, sign_bit(scalar)));

   const bool flips = x->operation == INK_NEG;
   const unsigned result = write_over_operands(a, x, piece);
   ink_x86_vex(a, flips ? VPXOR : VPAND, bytes, result, source,
               ink_x86_splat(a, scalar, flips ? sign_bit(scalar) : ~sign_bit(scalar)));
   if (x->operation == INK_COPYSIGN)
      ink_x86_vex(a, VPOR, bytes, result, result, in_register(SPARE));
}

/* Compares a piece of the operands, into elements of their own size. It may use OTHER_SPARE. */
static void
compare_into(struct ink_x86 *a, unsigned to, enum ink_operation test,
             const struct ink_instruction *x, unsigned piece)
{
   static const uint8_t predicates[INK_OPERATIONS][2] = {
      [INK_EQ] = {0, 0},  [INK_NE] = {4, 4},  [INK_LT] = {1, 14},
      [INK_LE] = {2, 13}, [INK_GT] = {14, 1}, [INK_GE] = {13, 2},
   };
   const enum ink_scalar scalar = scalar_in(x);
   const unsigned bytes = ink_piece_bytes(x->operands[0]->type, piece);
   const bool is_float = ink_is_float_type(scalar);
   const bool swaps = is_float ? ink_x86_read(a, x->operands[0], piece).is_memory
                               : test == INK_LT || test == INK_GE || test == INK_ULT;
   const unsigned first = ink_x86_load(a, x->operands[swaps], piece);
   const struct ink_x86_operand second = ink_x86_read(a, x->operands[!swaps], piece);

   if (is_float) {
      ink_x86_vex_imm(a, (scalar == INK_F32 ? MAP_0F : P1) | 0xc2, bytes, to, first, second,
                      predicates[test][swaps]);
   } else if (test == INK_ULT) {
      ink_x86_move(a, OTHER_SPARE, ink_x86_splat(a, scalar, sign_bit(scalar)), INK_PIECE);
      ink_x86_vex(a, VPXOR, bytes, to, OTHER_SPARE, in_register(first));
      ink_x86_vex(a, VPXOR, bytes, OTHER_SPARE, OTHER_SPARE, second);
      ink_x86_vex(a, greater[scalar], bytes, to, to, in_register(OTHER_SPARE));
   } else {
      ink_x86_vex(a, (test == INK_EQ || test == INK_NE ? equal : greater)[scalar], bytes, to, first,
                  second);
      if ((test == INK_NE || test == INK_LE || test == INK_GE) &&
          ink_x86_form(a, x) != INK_INVERTED)
         ink_x86_vex(a, VPXOR, bytes, to, to, ink_x86_splat(a, INK_I32, -1));
   }
}

/* Truth values take 32 bits each, whatever was compared. */
static void
compare(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned vpmovsxwd = P2 | 0x23, even_words = 0x88, even_longs_first = 0xd8;
   const ink_type compared = x->operands[0]->type;
   const unsigned result = ink_x86_write(a, x, piece);
   if (ink_is_word(x->type)) {
      compare_into(a, SPARE, x->operation, x, 0);
      ink_x86_move(a, result, in_register(SPARE), 4);
   } else if (ink_element_bytes(compared) == 4) {
      compare_into(a, result, x->operation, x, piece);
   } else if (ink_element_bytes(compared) == 2) {
      compare_into(a, result, x->operation, x, piece / 2);
      if (piece % 2)
         ink_x86_vex_imm(a, VEXTRACTI128, 32, result, 0, in_register(result), 1);
      ink_x86_vex(a, vpmovsxwd, 32, result, 0, in_register(result));
   } else {
      const bool has_two = 2 * piece + 1 < ink_pieces(compared);
      compare_into(a, result, x->operation, x, 2 * piece);
      if (has_two)
         compare_into(a, SPARE, x->operation, x, 2 * piece + 1);
      ink_x86_vex_imm(a, VSHUFPS, 32, result, result, in_register(has_two ? SPARE : result),
                      even_words);
      ink_x86_vex_imm(a, VPERMQ, 32, result, 0, in_register(result), even_longs_first);
   }
}

static void
blend(struct ink_x86 *a, struct ink_instruction *x, unsigned piece, unsigned mask, bool is_inverted)
{
   const unsigned vblendvps = P3 | 0x4a, vpblendvb = P3 | 0x4c;
   const unsigned otherwise = ink_x86_load(a, x->operands[x->count - 1 - is_inverted], piece);
   const struct ink_x86_operand then =
      ink_x86_read(a, x->operands[x->count - 2 + is_inverted], piece);
   ink_x86_vex_imm(a, ink_element_bytes(x->type) >= 4 ? vblendvps : vpblendvb,
                   ink_piece_bytes(x->type, piece), write_over_operands(a, x, piece), otherwise,
                   then, (mask - YMM0) << 4);
}

static void
extreme_long(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   compare_into(a, SPARE,
                x->operation == INK_MIN   ? INK_LT
                : x->operation == INK_MAX ? INK_GT
                                          : INK_ULT,
                x, piece);
   blend(a, x, piece, SPARE, false);
}

/* Where the elements are as wide as truth values. */
static void
choose_words(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   struct ink_x86_mask mask = ink_x86_mask(a, x->operands[0]);
   const bool zero_is_first = ink_is_number(x->operands[1], 0);
   if (mask.has_only_signs || !ink_is_number(x->operands[2 - zero_is_first], 0)) {
      blend(a, x, piece, ink_x86_load(a, mask.value, piece), mask.is_inverted);
      return;
   }
   mask.is_inverted ^= zero_is_first;
   mask_out(a, x, piece, mask, x->operands[1 + zero_is_first]);
}

static void
choose(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned vpmovsxdq = P2 | 0x25, even_longs_first = 0xd8;
   struct ink_instruction *truths = x->operands[0];
   unsigned mask = SPARE;
   if (!ink_type_width(truths->type)) {
      ink_x86_vex(a, VPBROADCASTD, 32, mask, 0, ink_x86_part(a, truths, 0, SPARE));
   } else if (ink_element_bytes(x->type) == 8) {
      ink_x86_vex(a, vpmovsxdq, 32, mask, 0, ink_x86_part(a, truths, 16 * piece, SPARE));
   } else {
      const unsigned low = ink_x86_load(a, truths, 2 * piece);
      ink_x86_vex(a, opcodes[INK_NARROW_TO_SHORTS][INK_I32], 32, mask, low,
                  ink_x86_read(a, truths, MIN2(2 * piece + 1, ink_pieces(truths->type) - 1)));
      ink_x86_vex_imm(a, VPERMQ, 32, mask, 0, in_register(mask), even_longs_first);
   }
   blend(a, x, piece, mask, false);
}

static void
mask_bits(struct ink_x86 *a, struct ink_instruction *x, unsigned only_piece)
{
   const unsigned vmovmskps = MAP_0F | 0x50, shl = 0xc1, shl_digit = 4, or = 0x0b;
   const unsigned with_immediate = 0x81, and_digit = 4, xor_digit = 6;
   const struct ink_x86_mask truths = ink_x86_mask(a, x->operands[0]);
   struct ink_instruction *mask = truths.value;
   const unsigned result = ink_x86_write(a, x, 0), width = ink_type_width(x->operands[0]->type);
   for (unsigned piece = 0; piece < ink_pieces(mask->type); piece++) {
      ink_x86_vex(a, vmovmskps, ink_piece_bytes(mask->type, piece), piece ? RAX : result, 0,
                  in_register(ink_x86_load(a, mask, piece)));
      if (piece) {
         ink_x86_op(a, shl, shl_digit, in_register(RAX));
         ink_x86_bytes(a, UINT64_C(8) * piece, 1);
         ink_x86_op(a, or, result, in_register(RAX));
      }
   }
   if (width % 4) {
      ink_x86_op(a, with_immediate, and_digit, in_register(result));
      ink_x86_bytes(a, BITFIELD_MASK(width), 4);
   }
   if (truths.is_inverted) {
      ink_x86_op(a, with_immediate, xor_digit, in_register(result));
      ink_x86_bytes(a, BITFIELD_MASK(width), 4);
   }
}

static void
mask_from_bits(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   uint32_t own_bits[INK_PIECE / 4];
   for (unsigned i = 0; i < ARRAY_SIZE(own_bits); i++)
      own_bits[i] = 1u << (8 * piece + i);

   const struct ink_x86_operand bits = ink_x86_part(a, x->operands[0], 0, SPARE);
   const unsigned result = ink_x86_write(a, x, piece);
   ink_x86_vex(a, VPBROADCASTD, 32, result, 0, bits);
   ink_x86_vex(a, VPAND, 32, result, result, ink_x86_pattern(a, own_bits));
   ink_x86_vex(a, equal[INK_I32], 32, result, result, ink_x86_pattern(a, own_bits));
}

static pattern
find_shift(const struct ink_instruction *x)
{
   const struct ink_instruction *count = x->operands[1];
   if (x->operation == INK_SHR && scalar_in(x) == INK_I64)
      return shift_signed_longs;
   if (count->operation == INK_CONSTANT && !count->bytes && scalar_in(x) >= INK_I16)
      return shift_by_constant;
   return opcodes[x->operation][scalar_in(x)] ? binary : NULL;
}

static pattern
find_pattern(const struct ink_instruction *x)
{
   const enum ink_scalar scalar = scalar_in(x);
   if (x->operation >= INK_SHL && x->operation <= INK_USHR)
      return find_shift(x);
   if (x->operation == INK_AND)
      return conjoin;
   if (x->operation < ARRAY_SIZE(opcodes) && opcodes[x->operation][scalar])
      return x->count == 2 ? binary : unary;
   if (ink_is_comparison(x->operation))
      return scalar == INK_I8 ? NULL : compare;

   switch (x->operation) {
   case INK_MUL:
      return scalar == INK_I64 ? multiply_longs : NULL;
   case INK_MIN:
   case INK_MAX:
   case INK_UMIN:
      return extreme_long;
   case INK_ABS:
   case INK_NEG:
   case INK_COPYSIGN:
      return ink_is_float_type(scalar) ? change_sign : NULL;
   case INK_SELECT:
      if (ink_type_width(x->operands[0]->type) && ink_element_bytes(x->type) == 4)
         return choose_words;
      return ink_scalar_of(x->type) == INK_I8 && ink_type_width(x->operands[0]->type) ? NULL
                                                                                      : choose;
   case INK_MASK_BITS:
      return mask_bits;
   case INK_MASK_FROM_BITS:
      return mask_from_bits;
   default:
      return NULL;
   }
}

bool
ink_x86_vector_arithmetic(struct ink_x86 *a, struct ink_instruction *x)
{
   const pattern emit = find_pattern(x);
   for (unsigned piece = 0; emit && piece < ink_pieces(x->type); piece++) {
      ink_x86_unpin(a);
      emit(a, x, piece);
   }
   return emit != NULL;
}
