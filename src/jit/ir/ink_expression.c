/* SPDX-License-Identifier: MIT
 * Walks trees of pure instructions, within a budget.
 */
#include "jit/ir/ink_expression.h"

/* Keeps the search short, where a value is used many times over. */
#define MOST_STEPS 400

static bool
compare(ink_value one, ink_value other, unsigned *budget)
{
   if (one == other)
      return true;
   if (!one || !other || !*budget || !ink_is_pure(one) || !ink_is_pure(other) ||
       one->operation != other->operation || one->type != other->type ||
       one->number != other->number || one->count != other->count)
      return false;

   --*budget;
   for (unsigned i = 0; i < one->count; i++) {
      if (!compare(one->operands[i], other->operands[i], budget))
         return false;
   }
   return true;
}

bool
ink_are_equal(ink_value one, ink_value other)
{
   unsigned budget = MOST_STEPS;
   return compare(one, other, &budget);
}

/* Whether it is this operation, with a constant of these bits as its second operand. */
static bool
matches(ink_value value, enum ink_operation operation, uint32_t bits)
{
   return value->operation == operation && ink_is_constant(value->operands[1]) &&
          !value->operands[1]->bytes && value->operands[1]->number == bits;
}

ink_value
ink_byte_behind(ink_value value)
{
   while (matches(value, INK_MAX, fui(0)) || matches(value, INK_MIN, fui(1)))
      value = value->operands[0];
   if (!matches(value, INK_MUL, fui(1 / 255.0f)) || value->operands[0]->operation != INK_CONVERT)
      return NULL;
   ink_value integer = value->operands[0]->operands[0];
   return matches(integer, INK_AND, 0xff) ? integer : NULL;
}
