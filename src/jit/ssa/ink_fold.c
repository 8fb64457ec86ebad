/* SPDX-License-Identifier: MIT
 * Works out what needs no code: arithmetic on constants, and identities. None of them changes a
 * result, even for a NaN or a negative zero.
 */
#include <stdalign.h>

#include "jit/ssa/ink_ssa.h"
#include "util/compiler.h"
#include "util/macros.h"

#define FLOAT_ONE  0x3f800000
#define DOUBLE_ONE INT64_C(0x3ff0000000000000)

static bool
is_constant(const struct ink_instruction *x)
{
   return x->operation == INK_CONSTANT;
}

static bool
is_one(const struct ink_instruction *x)
{
   const enum ink_scalar scalar = ink_scalar_of(x->type);
   return ink_is_number(x, scalar == INK_F32 ? FLOAT_ONE : scalar == INK_F64 ? DOUBLE_ONE : 1);
}

static struct ink_instruction *
evaluate(struct ink_module *module, const struct ink_instruction *x)
{
   alignas(8) uint8_t result[INK_MOST_VECTOR_BYTES], operands[3][INK_MOST_VECTOR_BYTES];
   if (x->operation == INK_BUILD) {
      for (size_t i = 0; i < x->count; i++)
         ink_copy_constant(result + i * ink_element_bytes(x->type), x->operands[i]);
      return ink_constant_from_bytes(module, x->type, result);
   }

   unsigned elements;
   const ink_kernel kernel = ink_find_kernel(x, &elements);
   if (!kernel)
      return NULL;
   for (unsigned i = 0; i < x->count; i++)
      ink_copy_constant(operands[i], x->operands[i]);
   kernel(result, operands[0], operands[x->count > 1], operands[x->count > 2 ? 2 : 0], elements);
   return ink_constant_from_bytes(module, x->type, result);
}

/* Where one operand of a commutative operation decides or does not matter. */
static struct ink_instruction *
fold_operand(enum ink_operation operation, struct ink_instruction *x, struct ink_instruction *known)
{
   const bool is_integer = !ink_is_float_type(x->type);
   switch (operation) {
   case INK_ADD:
   case INK_XOR:
      return is_integer && ink_is_number(known, 0) ? x : NULL;
   case INK_MUL:
      return is_one(known) ? x : is_integer && ink_is_number(known, 0) ? known : NULL;
   case INK_AND:
      return ink_is_number(known, -1) || x == known ? x : ink_is_number(known, 0) ? known : NULL;
   default:
      return ink_is_number(known, 0) || x == known ? x : ink_is_number(known, -1) ? known : NULL;
   }
}

static struct ink_instruction *
fold_shuffle(const struct ink_instruction *x)
{
   struct ink_instruction *source = x->operands[0];
   const unsigned first = ink_pick(x, 0);
   if (!ink_type_width(x->type) && source->operation == INK_BUILD && !(first & INK_PICK_SECOND))
      return source->operands[first];

   bool is_copy = source->type == x->type;
   for (unsigned i = 0; is_copy && i < ink_type_elements(x->type); i++)
      is_copy = ink_pick(x, i) == i;
   return is_copy ? source : NULL;
}

static struct ink_instruction *
fold_identity(const struct ink_instruction *x)
{
   struct ink_instruction *const *operands = x->operands, *folded;
   if (ink_is_complement(x) && ink_is_complement(operands[0]))
      return operands[0]->operands[0];

   switch (x->operation) {
   case INK_ADD:
   case INK_MUL:
   case INK_AND:
   case INK_OR:
   case INK_XOR:
      folded = fold_operand(x->operation, operands[0], operands[1]);
      return folded ? folded : fold_operand(x->operation, operands[1], operands[0]);
   case INK_SUB:
   case INK_SHL:
   case INK_SHR:
   case INK_USHR:
   case INK_ADDRESS:
      return ink_is_number(operands[1], 0) ? operands[0] : NULL;
   case INK_DIV:
   case INK_UDIV:
      return is_one(operands[1]) ? operands[0] : NULL;
   case INK_BITCAST:
      if (operands[0]->operation == INK_BITCAST && operands[0]->operands[0]->type == x->type)
         return operands[0]->operands[0];
      FALLTHROUGH;
   case INK_CONVERT:
   case INK_CONVERT_UNSIGNED:
      return operands[0]->type == x->type ? operands[0] : NULL;
   case INK_SELECT:
      return ink_is_number(operands[0], 0)                                  ? operands[2]
             : ink_is_number(operands[0], -1) || operands[1] == operands[2] ? operands[1]
                                                                            : NULL;
   case INK_SHUFFLE:
      return fold_shuffle(x);
   default:
      return NULL;
   }
}

struct ink_instruction *
ink_fold(struct ink_module *module, const struct ink_instruction *x)
{
   if (x->operation < INK_ADD || x->operation > INK_ADDRESS)
      return NULL;

   unsigned constants = 0;
   while (constants < x->count && is_constant(x->operands[constants]))
      constants++;
   struct ink_instruction *result = constants == x->count ? evaluate(module, x) : NULL;
   return result ? result : fold_identity(x);
}

static bool
is_member_of_parameter(const struct ink_instruction *address)
{
   while (address->operation == INK_ADDRESS && is_constant(address->operands[1]))
      address = address->operands[0];
   return address->operation == INK_PARAMETER || address->operation == INK_DATA;
}

bool
ink_can_speculate(const struct ink_instruction *x)
{
   assert(ink_is_pure(x));
   if (x->operation == INK_LOAD)
      return is_member_of_parameter(x->operands[0]);
   return ink_is_float_type(x->type) || (x->operation != INK_DIV && x->operation != INK_UDIV);
}
