/* SPDX-License-Identifier: MIT
 * Splits the multiply-adds in gallivm's sine, exponent, logarithm and filters. LLVM would fuse them
 * only on a CPU that can, and the single rounding would show in the picture.
 */
#include "jit/ink_codegen.h"

static void
split(LLVMBuilderRef builder, LLVMValueRef call)
{
   LLVMPositionBuilderBefore(builder, call);
   LLVMValueRef product =
      LLVMBuildFMul(builder, LLVMGetOperand(call, 0), LLVMGetOperand(call, 1), "");
   LLVMReplaceAllUsesWith(call, LLVMBuildFAdd(builder, product, LLVMGetOperand(call, 2), ""));
   LLVMInstructionEraseFromParent(call);
}

void
ink_unfuse(LLVMModuleRef module, LLVMBuilderRef builder)
{
   static const char name[] = "llvm.fmuladd";
   const unsigned multiply_add = LLVMLookupIntrinsicID(name, strlen(name));

   for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
        function = LLVMGetNextFunction(function)) {
      while (LLVMGetIntrinsicID(function) == multiply_add && LLVMGetFirstUse(function))
         split(builder, LLVMGetUser(LLVMGetFirstUse(function)));
   }
}
