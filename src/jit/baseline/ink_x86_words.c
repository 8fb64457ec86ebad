/* SPDX-License-Identifier: MIT
 * Arithmetic in general registers.
 */
#include "jit/baseline/ink_x86.h"

/* The digits of the group of additions. */
enum {
   OR = 1,
   AND = 4,
   SUB = 5,
   XOR = 6,
   CMP = 7,
};

enum condition {
   BELOW = 2,
   EQUAL = 4,
   NOT_EQUAL = 5,
   ABOVE = 7,
   LESS = 12,
   NOT_LESS = 13,
   NOT_GREATER = 14,
   GREATER = 15,
};

static unsigned
wide(const struct ink_instruction *x)
{
   return ink_type_bytes(x->type) == 8 ? WIDE : 0;
}

static bool
is_immediate(const struct ink_instruction *x)
{
   return x->operation == INK_CONSTANT && x->number == (int32_t)x->number &&
          (ink_type_bytes(x->type) >= 4 || x->number >= 0);
}

static void
combine(struct ink_x86 *a, unsigned digit, unsigned reg, struct ink_instruction *y)
{
   if (!is_immediate(y)) {
      ink_x86_op(a, (digit << 3 | 3) | wide(y), reg, ink_x86_read(a, y, 0));
      return;
   }
   const bool is_short = y->number == (int8_t)y->number;
   ink_x86_op(a, (is_short ? 0x83 : 0x81) | wide(y), digit, in_register(reg));
   ink_x86_bytes(a, y->number, is_short ? 1 : 4);
}

/* The result's register, which starts as a copy of an operand that the instruction reads no more.
 */
static unsigned
start_with(struct ink_x86 *a, struct ink_instruction *x, unsigned operand)
{
   unsigned reads = 0;
   for (unsigned i = 0; i < x->count; i++) {
      reads += x->operands[i]->id == x->operands[operand]->id;

      /* Its address may come from the register that is about to be overwritten. */
      if (i != operand && ink_x86_form(a, x->operands[i]) == INK_LAZY)
         ink_x86_load(a, x->operands[i], 0);
   }
   ink_x86_copy(a, x, 0, x->operands[operand], 0, reads == 1);
   return ink_x86_load(a, x, 0);
}

/* The register for a result that one instruction makes from an operand that it has been given. */
static unsigned
write_over(struct ink_x86 *a, struct ink_instruction *x, const struct ink_instruction *operand)
{
   ink_x86_release(a, operand, 0);
   return ink_x86_write(a, x, 0);
}

static unsigned
set_flags(struct ink_x86 *a, const struct ink_instruction *comparison)
{
   static const uint8_t conditions[] = {
      [INK_EQ] = EQUAL,   [INK_NE] = NOT_EQUAL, [INK_LT] = LESS,   [INK_LE] = NOT_GREATER,
      [INK_GT] = GREATER, [INK_GE] = NOT_LESS,  [INK_ULT] = BELOW,
   };
   combine(a, CMP, ink_x86_load(a, comparison->operands[0], 0), comparison->operands[1]);
   return conditions[comparison->operation];
}

static unsigned
set_to_one_if(struct ink_x86 *a, struct ink_instruction *x, unsigned condition)
{
   const unsigned setcc = MAP_0F | 0x90, result = ink_x86_write(a, x, 0);
   ink_x86_op(a, setcc | condition, 0, in_register(RAX));
   ink_x86_move(a, result, in_register(RAX), 1);
   return result;
}

static void
compare(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned negate = 0xf7, negate_digit = 3;
   ink_x86_op(a, negate, negate_digit, in_register(set_to_one_if(a, x, set_flags(a, x))));
}

unsigned
ink_x86_test(struct ink_x86 *a, struct ink_instruction *truth)
{
   if (ink_x86_form(a, truth) == INK_FOLDED)
      return set_flags(a, ink_x86_choice(a, truth)->value);
   ink_x86_op(a, 0x83, CMP, ink_x86_read(a, truth, 0));
   ink_x86_bytes(a, 0, 1);
   return NOT_EQUAL;
}

static void
move_if(struct ink_x86 *a, unsigned condition, unsigned reg, struct ink_instruction *y)
{
   ink_x86_op(a, MAP_0F | WIDE | 0x40 | condition, reg, ink_x86_read(a, y, 0));
}

static void
take_extreme(struct ink_x86 *a, struct ink_instruction *x, enum condition to_replace)
{
   const unsigned result = start_with(a, x, 0);
   combine(a, CMP, result, x->operands[1]);
   move_if(a, to_replace, result, x->operands[1]);
}

static void
shift(struct ink_x86 *a, struct ink_instruction *x, unsigned digit, unsigned prefix)
{
   struct ink_instruction *count = x->operands[1];
   if (count->operation == INK_CONSTANT) {
      ink_x86_op(a, 0xc1 | wide(x), digit, in_register(start_with(a, x, 0)));
      ink_x86_bytes(a, count->number, 1);
      return;
   }
   const unsigned by = ink_x86_load(a, count, 0);
   const struct ink_x86_operand value = ink_x86_read(a, x->operands[0], 0);
   ink_x86_vex(a, prefix | MAP_0F38 | 0xf7 | wide(x), 0, ink_x86_write(a, x, 0), by, value);
}

static void
divide(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned cdq = 0x99, cqo = 0x9948, is_signed = x->operation == INK_DIV;
   ink_x86_move(a, RAX, ink_x86_read(a, x->operands[0], 0), 8);
   if (is_signed)
      ink_x86_bytes(a, wide(x) ? cqo : cdq, wide(x) ? 2 : 1);
   else
      ink_x86_set(a, RDX, 0);
   ink_x86_op(a, 0xf7 | wide(x), is_signed ? 7 : 6, ink_x86_read(a, x->operands[1], 0));
   ink_x86_move(a, ink_x86_write(a, x, 0), in_register(RAX), 8);
}

static void
count_bits(struct ink_x86 *a, struct ink_instruction *x, unsigned opcode)
{
   const struct ink_x86_operand source = ink_x86_read(a, x->operands[0], 0);
   ink_x86_op(a, PREFIX_F3 | MAP_0F | opcode, write_over(a, x, x->operands[0]), source);
}

/* `lea` needs no copy of an operand that lives on. */
static void
add(struct ink_x86 *a, struct ink_instruction *x)
{
   struct ink_instruction *y = x->operands[1];
   struct ink_x86_operand sum =
      in_memory(ink_x86_load(a, x->operands[0], 0), is_immediate(y) ? y->number : 0);
   if (!is_immediate(y)) {
      sum.index = ink_x86_load(a, y, 0);
      sum.scale = 1;
   }
   ink_x86_op(a, LEA | wide(x), write_over(a, x, x->operands[0]), sum);
}

/* False if neither operand is folded into it, and it is no zero extension. */
static bool
conjoin_shortly(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned lowest_bit = MAP_0F38 | 0xf3, drop_digit = 1, keep_digit = 3;
   struct ink_instruction *y = x->operands[1];
   if (ink_x86_form(a, x->operands[0]) == INK_FOLDED) {
      set_to_one_if(a, x, ink_x86_test(a, x->operands[0]));
      return true;
   }
   if (ink_x86_form(a, y) != INK_FOLDED && !ink_is_number(y, UINT32_MAX))
      return false;

   const struct ink_x86_operand source = ink_x86_element(a, x->operands[0], 0, 4);
   const unsigned result = write_over(a, x, x->operands[0]);
   if (y->block)
      ink_x86_vex(a, lowest_bit, 0, y->operation == INK_ADD ? drop_digit : keep_digit, result,
                  source);
   else
      ink_x86_move(a, result, source, 4);
   return true;
}

static void
choose(struct ink_x86 *a, struct ink_instruction *x)
{
   const unsigned condition = ink_x86_test(a, x->operands[0]);
   ink_x86_unpin(a);
   move_if(a, condition, start_with(a, x, 2), x->operands[1]);
}

/* Whether the zeros that extend a narrow integer leave the result right. */
static bool
suits_narrow_words(enum ink_operation operation)
{
   return operation == INK_AND || operation == INK_OR || operation == INK_XOR ||
          operation == INK_EQ || operation == INK_NE || operation == INK_ULT ||
          operation == INK_SELECT;
}

bool
ink_x86_word_arithmetic(struct ink_x86 *a, struct ink_instruction *x)
{
   static const uint8_t digits[] = {
      [INK_SUB] = SUB,
      [INK_AND] = AND,
      [INK_OR] = OR,
      [INK_XOR] = XOR,
   };
   if (ink_type_bytes(x->operands[0]->type) < 4 && !suits_narrow_words(x->operation))
      return false;
   if (ink_is_comparison(x->operation)) {
      compare(a, x);
      return true;
   }

   if (x->operation == INK_AND && conjoin_shortly(a, x))
      return true;

   unsigned result;
   switch (x->operation) {
   case INK_ADD:
      add(a, x);
      return true;
   case INK_SUB:
   case INK_AND:
   case INK_OR:
   case INK_XOR:
      combine(a, digits[x->operation], start_with(a, x, 0), x->operands[1]);
      return true;
   case INK_MUL:
      result = start_with(a, x, 0);
      ink_x86_op(a, MAP_0F | 0xaf | wide(x), result, ink_x86_read(a, x->operands[1], 0));
      return true;
   case INK_DIV:
   case INK_UDIV:
      divide(a, x);
      return true;
   case INK_SHL:
      shift(a, x, 4, PREFIX_66);
      return true;
   case INK_SHR:
      shift(a, x, 7, PREFIX_F3);
      return true;
   case INK_USHR:
      shift(a, x, 5, PREFIX_F2);
      return true;
   case INK_MIN:
      take_extreme(a, x, GREATER);
      return true;
   case INK_MAX:
      take_extreme(a, x, LESS);
      return true;
   case INK_UMIN:
      take_extreme(a, x, ABOVE);
      return true;
   case INK_UMAX:
      take_extreme(a, x, BELOW);
      return true;
   case INK_ABS:
      result = ink_x86_write(a, x, 0);
      ink_x86_set(a, result, 0);
      combine(a, SUB, result, x->operands[0]);
      move_if(a, LESS, result, x->operands[0]);
      return true;
   case INK_COUNT_BITS:
      count_bits(a, x, 0xb8);
      return true;
   case INK_TRAILING_ZEROS:
      count_bits(a, x, 0xbc);
      return true;
   case INK_LEADING_ZEROS:
      count_bits(a, x, 0xbd);
      return true;
   case INK_SELECT:
      choose(a, x);
      return true;
   default:
      return false;
   }
}
