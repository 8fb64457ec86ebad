/* SPDX-License-Identifier: MIT
 * Turns gallivm's AVX2 gathers into a load for each lane, for CPUs whose gathers cannot be trusted.
 */
#include "jit/ink_codegen.h"

/* gallivm always gathers every lane, from offsets in bytes. */
static void
load_lanes(LLVMBuilderRef builder, LLVMValueRef call)
{
   LLVMValueRef base = LLVMGetOperand(call, 1), offsets = LLVMGetOperand(call, 2);
   LLVMTypeRef vector = LLVMTypeOf(call);
   LLVMContextRef context = LLVMGetTypeContext(vector);
   LLVMValueRef result = LLVMGetPoison(vector);

   LLVMPositionBuilderBefore(builder, call);
   for (unsigned i = 0; i < LLVMGetVectorSize(vector); i++) {
      LLVMValueRef lane = LLVMConstInt(LLVMInt32TypeInContext(context), i, false);
      LLVMValueRef offset = LLVMBuildExtractElement(builder, offsets, lane, "");
      LLVMValueRef address =
         LLVMBuildGEP2(builder, LLVMInt8TypeInContext(context), base, &offset, 1, "");
      LLVMValueRef element = LLVMBuildLoad2(builder, LLVMGetElementType(vector), address, "");
      LLVMSetAlignment(element, 1);
      result = LLVMBuildInsertElement(builder, result, element, lane, "");
   }
   LLVMReplaceAllUsesWith(call, result);
   LLVMInstructionEraseFromParent(call);
}

void
ink_ungather(LLVMModuleRef module, LLVMBuilderRef builder)
{
   static const char prefix[] = "llvm.x86.avx2.gather.";

   for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
        function = LLVMGetNextFunction(function)) {
      size_t length;
      if (strncmp(LLVMGetValueName2(function, &length), prefix, strlen(prefix)) != 0)
         continue;
      while (LLVMGetFirstUse(function))
         load_lanes(builder, LLVMGetUser(LLVMGetFirstUse(function)));
   }
}
