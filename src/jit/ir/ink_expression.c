/* SPDX-License-Identifier: MIT
 * Walks trees of pure instructions, within a budget.
 */
#include "jit/ir/ink_expression.h"

/* Keeps the search short, where a value is used many times over. */
#define MOST_STEPS 400

static bool
is_pure(ink_value instruction)
{
   if (LLVMIsALoadInst(instruction))
      return LLVMGetMetadata(instruction,
                             LLVMGetMDKindIDInContext(LLVMGetTypeContext(LLVMTypeOf(instruction)),
                                                      "invariant.load", 14));
   if (LLVMIsACallInst(instruction))
      return LLVMIsAIntrinsicInst(instruction) &&
             LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(instruction, 0))) != LLVMPointerTypeKind;
   return LLVMIsABinaryOperator(instruction) || LLVMIsACastInst(instruction) ||
          LLVMIsACmpInst(instruction) || LLVMIsASelectInst(instruction) ||
          LLVMIsAInsertElementInst(instruction) || LLVMIsAShuffleVectorInst(instruction) ||
          LLVMIsAUnaryOperator(instruction) || LLVMIsAFreezeInst(instruction) ||
          LLVMIsAGetElementPtrInst(instruction);
}

static bool
is_same_operation(ink_value one, ink_value other)
{
   if (!is_pure(one) || !is_pure(other) ||
       LLVMGetInstructionOpcode(one) != LLVMGetInstructionOpcode(other) ||
       LLVMTypeOf(one) != LLVMTypeOf(other) || LLVMGetNumOperands(one) != LLVMGetNumOperands(other))
      return false;

   for (unsigned i = 0; LLVMIsAShuffleVectorInst(one) && i < LLVMGetNumMaskElements(one); i++) {
      if (LLVMGetMaskValue(one, i) != LLVMGetMaskValue(other, i))
         return false;
   }
   if (LLVMIsAGetElementPtrInst(one))
      return LLVMGetGEPSourceElementType(one) == LLVMGetGEPSourceElementType(other);
   return LLVMGetICmpPredicate(one) == LLVMGetICmpPredicate(other) &&
          LLVMGetFCmpPredicate(one) == LLVMGetFCmpPredicate(other);
}

static bool
compare(ink_value one, ink_value other, unsigned *budget)
{
   if (one == other)
      return true;
   if (!one || !other || !*budget || !is_same_operation(one, other))
      return false;

   --*budget;
   for (int i = 0; i < LLVMGetNumOperands(one); i++) {
      if (!compare(LLVMGetOperand(one, i), LLVMGetOperand(other, i), budget))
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
