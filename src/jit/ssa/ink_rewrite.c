/* SPDX-License-Identifier: MIT
 * Cheaper forms of single instructions, for code that no other optimiser will see. The operands of
 * the old form are dropped later, if nothing else uses them.
 */
#include "jit/ssa/ink_ssa.h"

#include "util/u_math.h"

static void
become(struct ink_instruction *x, enum ink_operation operation, struct ink_instruction *first,
       struct ink_instruction *second)
{
   assert(x->count == 2);
   x->operation = operation;
   x->flags = 0;
   x->operands[0] = first;
   x->operands[1] = second;
}

/* A NaN fails both a float's comparison by size and its opposite. */
static void
negate_comparison(struct ink_instruction *x, const struct ink_instruction *test)
{
   static const uint8_t opposites[] = {[INK_EQ] = INK_NE, [INK_NE] = INK_EQ, [INK_LT] = INK_GE,
                                       [INK_GE] = INK_LT, [INK_LE] = INK_GT, [INK_GT] = INK_LE};
   const enum ink_operation last = ink_is_float_type(test->operands[0]->type) ? INK_NE : INK_GE;
   if (test->operation <= last)
      become(x, opposites[test->operation], test->operands[0], test->operands[1]);
}

/* A mask that was made of truth values, and is tested for them again. */
static void
skip_mask(struct ink_instruction *x)
{
   struct ink_instruction *mask = x->operands[0];
   if (ink_scalar_of(mask->type) != INK_I32 || !ink_is_number(x->operands[1], 0))
      return;
   while (mask->operation == INK_BITCAST)
      mask = mask->operands[0];
   if (mask->operation == INK_CONVERT && mask->operands[0]->type == x->type &&
       ink_scalar_of(mask->type) == INK_I32)
      become(x, INK_AND, mask->operands[0], mask->operands[0]);
}

static void
shift_for_product(struct ink_module *module, struct ink_instruction *x)
{
   const struct ink_instruction *factor = x->operands[1];
   if (!ink_is_float_type(x->type) && ink_element_bytes(x->type) >= 4 && factor->number > 1 &&
       ink_is_number(factor, factor->number) && util_is_power_of_two_nonzero64(factor->number))
      become(x, INK_SHL, x->operands[0],
             ink_uniform_constant(module, x->type, util_logbase2_64(factor->number)));
}

/* The reciprocal of a power of two is exact, if it is not denormal. */
static void
multiply_for_quotient(struct ink_module *module, struct ink_instruction *x)
{
   const struct ink_instruction *divisor = x->operands[1];
   const uint32_t bits = (uint32_t)divisor->number, exponent = bits >> 23 & 0xff;
   if (ink_scalar_of(x->type) == INK_F32 && ink_is_number(divisor, divisor->number) &&
       !(bits & BITFIELD_MASK(23)) && exponent >= 1 && exponent <= 253)
      become(x, INK_MUL, x->operands[0], ink_uniform_constant(module, x->type, fui(1 / uif(bits))));
}

static void
subtract_for_sum(struct ink_instruction *x)
{
   const unsigned negated = x->operands[1]->operation == INK_NEG;
   if (x->operands[negated]->operation == INK_NEG)
      become(x, INK_SUB, x->operands[!negated], x->operands[negated]->operands[0]);
}

static void
add_constants(struct ink_module *module, struct ink_instruction *x)
{
   struct ink_instruction *inner = x->operands[0], *last = x->operands[1];
   if (inner->operation != INK_ADD || inner->operands[1]->operation != INK_CONSTANT ||
       last->operation != INK_CONSTANT)
      return;
   struct ink_instruction *const both[] = {inner->operands[1], last};
   become(x, INK_ADD, inner->operands[0],
          ink_fold(module, ink_new_instruction(module, INK_ADD, x->type, both, 2)));
}

void
ink_rewrite(struct ink_module *module, struct ink_instruction *x)
{
   if (ink_is_complement(x) && ink_is_comparison(x->operands[0]->operation))
      negate_comparison(x, x->operands[0]);
   else if (x->operation == INK_LT || x->operation == INK_NE)
      skip_mask(x);
   else if (x->operation == INK_MUL)
      shift_for_product(module, x);
   else if (x->operation == INK_DIV)
      multiply_for_quotient(module, x);
   else if (x->operation == INK_ADD && ink_is_float_type(x->type))
      subtract_for_sum(x);
   else if (x->operation == INK_ADD)
      add_constants(module, x);
}
