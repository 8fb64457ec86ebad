/* SPDX-License-Identifier: MIT
 * Replaces those of gallivm's intrinsics whose results would depend on the CPU.
 */
#include "jit/ir/ink_portable.h"

#include "jit/ir/ink_memory.h"
#include "runtime/ink_cpu.h"

/* gallivm's sine, exponent, logarithm and filters have these. LLVM would fuse them only on a CPU
 * that can, and the single rounding would show in the picture.
 */
static ink_value
multiply_then_add(struct ink_builder *b, ink_value call)
{
   ink_value product = LLVMBuildFMul(b->ir, LLVMGetOperand(call, 0), LLVMGetOperand(call, 1), "");
   return LLVMBuildFAdd(b->ir, product, LLVMGetOperand(call, 2), "");
}

/* gallivm always gathers every lane, from offsets in bytes. */
static ink_value
load_each_lane(struct ink_builder *b, ink_value call)
{
   ink_value base = LLVMGetOperand(call, 1), offsets = LLVMGetOperand(call, 2);
   ink_type type = LLVMGetElementType(LLVMTypeOf(call));
   const unsigned lanes = ink_width(call);
   ink_value elements[INK_MAX_LANES];
   for (unsigned lane = 0; lane < lanes; lane++)
      elements[lane] = ink_load(b, type, ink_address(b, base, ink_lane(b, offsets, lane), 1));
   return ink_join(b, elements, lanes);
}

static void
replace_calls(struct ink_builder *b, const char *prefix,
              ink_value (*replacement)(struct ink_builder *b, ink_value call))
{
   for (ink_value function = LLVMGetFirstFunction(b->gallivm->module); function;
        function = LLVMGetNextFunction(function)) {
      size_t length;
      if (strncmp(LLVMGetValueName2(function, &length), prefix, strlen(prefix)) != 0)
         continue;
      while (LLVMGetFirstUse(function)) {
         ink_value call = LLVMGetUser(LLVMGetFirstUse(function));
         LLVMPositionBuilderBefore(b->ir, call);
         LLVMReplaceAllUsesWith(call, replacement(b, call));
         LLVMInstructionEraseFromParent(call);
      }
   }
}

void
ink_make_portable(struct ink_builder *b)
{
   replace_calls(b, "llvm.fmuladd.", multiply_then_add);
   if (ink_cpu_has_faulty_gathers())
      replace_calls(b, "llvm.x86.avx2.gather.", load_each_lane);
}
