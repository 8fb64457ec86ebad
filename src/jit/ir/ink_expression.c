/* SPDX-License-Identifier: MIT
 * Walks trees of pure instructions, within a budget.
 */
#include "jit/ir/ink_expression.h"

/* Keeps the search short, where a value is used many times over. */
#define MOST_STEPS 400

bool
ink_is_pure(ink_value instruction)
{
   if (LLVMIsALoadInst(instruction))
      return ink_has_mark(instruction, "invariant.load");
   if (LLVMIsACallInst(instruction))
      return LLVMIsAIntrinsicInst(instruction) &&
             LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(instruction, 0))) != LLVMPointerTypeKind;
   return LLVMIsABinaryOperator(instruction) || LLVMIsACastInst(instruction) ||
          LLVMIsACmpInst(instruction) || LLVMIsASelectInst(instruction) ||
          LLVMIsAInsertElementInst(instruction) || LLVMIsAShuffleVectorInst(instruction) ||
          LLVMIsAUnaryOperator(instruction) || LLVMIsAFreezeInst(instruction) ||
          LLVMIsAGetElementPtrInst(instruction) || LLVMIsAExtractElementInst(instruction);
}

static bool
is_same_operation(ink_value one, ink_value other)
{
   if (!ink_is_pure(one) || !ink_is_pure(other) ||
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

static bool
is_number(ink_value value, float number)
{
   if (LLVMIsConstant(value) && ink_width(value))
      value = LLVMGetAggregateElement(value, 0);
   LLVMBool inexact;
   return value && LLVMIsAConstantFP(value) && LLVMConstRealGetDouble(value, &inexact) == number;
}

static bool
is_opcode(ink_value value, LLVMOpcode opcode)
{
   return LLVMIsAInstruction(value) && LLVMGetInstructionOpcode(value) == opcode;
}

/* Whether it is ink_max(x, 0) or ink_min(x, 1). */
static bool
is_bound(ink_value value)
{
   if (!is_opcode(value, LLVMSelect) || !is_opcode(LLVMGetOperand(value, 0), LLVMFCmp))
      return false;
   ink_value test = LLVMGetOperand(value, 0), bound = LLVMGetOperand(value, 2);
   return LLVMGetOperand(test, 0) == LLVMGetOperand(value, 1) && LLVMGetOperand(test, 1) == bound &&
          ((LLVMGetFCmpPredicate(test) == LLVMRealOGT && is_number(bound, 0)) ||
           (LLVMGetFCmpPredicate(test) == LLVMRealOLT && is_number(bound, 1)));
}

static bool
is_byte(ink_value value)
{
   ink_value mask = is_opcode(value, LLVMAnd) ? LLVMGetOperand(value, 1) : NULL;
   if (mask && LLVMIsConstant(mask) && ink_width(mask))
      mask = LLVMGetAggregateElement(mask, 0);
   return mask && LLVMIsAConstantInt(mask) && LLVMConstIntGetZExtValue(mask) == 0xff;
}

ink_value
ink_byte_behind(ink_value value)
{
   while (is_bound(value))
      value = LLVMGetOperand(value, 1);
   if (!is_opcode(value, LLVMFMul) || !is_number(LLVMGetOperand(value, 1), 1 / 255.0f) ||
       !is_opcode(LLVMGetOperand(value, 0), LLVMSIToFP))
      return NULL;
   ink_value integer = LLVMGetOperand(LLVMGetOperand(value, 0), 0);
   return is_byte(integer) ? integer : NULL;
}
