/* SPDX-License-Identifier: MIT
 * The steps from a module of ours to an optimised one of LLVM's.
 */
#ifndef INK_LOWERING_H
#define INK_LOWERING_H

#include <llvm-c/Core.h>

#include "jit/ssa/ink_ssa.h"

struct ink_lowering {
   const struct ink_module *source;
   LLVMContextRef context;
   LLVMModuleRef module;
   LLVMBuilderRef builder;

   /* By id. */
   LLVMValueRef *values, *functions;
   LLVMBasicBlockRef *blocks;
};

/* ink_lower_values.c */
LLVMTypeRef ink_lower_type(const struct ink_lowering *l, ink_type type);
LLVMValueRef ink_lower_operand(struct ink_lowering *l, const struct ink_instruction *x);
LLVMValueRef ink_lower_arithmetic(struct ink_lowering *l, const struct ink_instruction *x);

/* The intrinsic may be overloaded on the type of its first argument. */
LLVMValueRef ink_call_intrinsic(struct ink_lowering *l, const char *name, LLVMValueRef *arguments,
                                unsigned count);

/* Gives an instruction metadata of a kind that has no content. */
LLVMValueRef ink_mark(const struct ink_lowering *l, LLVMValueRef value, const char *kind);

/* ink_lower_procedures.c. False if there is no memory. */
bool ink_lower_procedures(struct ink_lowering *l);

/* ink_wide_masks.c */
void ink_widen_masks(struct ink_lowering *l);

#endif
