/* SPDX-License-Identifier: MIT
 * Emits each subroutine once in a module. Optimised code inlines the first calls, and makes the
 * rest, so that a shader with dozens of lookups still compiles quickly.
 */
#include "jit/ir/ink_call.h"

#include "jit/ir/ink_flow.h"
#include "util/detect_arch.h"
#include "util/mesa-sha1.h"

/* In instructions before optimisation. A bilinear lookup has about 400. */
#define INLINING_BUDGET 4000

static LLVMAttributeRef
attribute(const struct ink_builder *b, const char *name)
{
   return LLVMCreateEnumAttribute(b->gallivm->context,
                                  LLVMGetEnumAttributeKindForName(name, strlen(name)), 0);
}

static ink_value
declare(struct ink_builder *b, const char *name, ink_type type, LLVMCallConv convention)
{
   ink_value function = LLVMAddFunction(b->gallivm->module, name, type);
   LLVMSetLinkage(function, LLVMInternalLinkage);
   LLVMSetFunctionCallConv(function, convention);
   LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, attribute(b, "nounwind"));
   return function;
}

static ink_value
call(struct ink_builder *b, ink_value function, ink_value *arguments, unsigned count)
{
   ink_value result =
      LLVMBuildCall2(b->ir, LLVMGlobalGetValueType(function), function, arguments, count, "");
   LLVMSetInstructionCallConv(result, LLVMGetFunctionCallConv(function));
   return result;
}

/* A plain call clobbers every vector register, and LLVM would keep a loop's values on the stack for
 * its sake. A function in between saves them instead.
 */
ink_value
ink_call_c(struct ink_builder *b, ink_value function, const ink_value *arguments, unsigned count)
{
   ink_value all[INK_MOST_C_ARGUMENTS + 1] = {function}, passed[INK_MOST_C_ARGUMENTS];
   ink_type types[INK_MOST_C_ARGUMENTS + 1] = {b->pointer};
   for (unsigned i = 0; i < count; i++) {
      all[i + 1] = arguments[i];
      types[i + 1] = ink_type_of(arguments[i]);
   }
   ink_value saver =
      declare(b, "ink_call_saving_registers", LLVMFunctionType(b->i32, types, count + 1, false),
              DETECT_ARCH_X86_64 ? LLVMPreserveAllCallConv : LLVMCCallConv);
   LLVMAddAttributeAtIndex(saver, LLVMAttributeFunctionIndex, attribute(b, "noinline"));

   ink_label resume = ink_current_label(b);
   LLVMPositionBuilderAtEnd(b->ir, LLVMAppendBasicBlockInContext(b->gallivm->context, saver, ""));
   for (unsigned i = 0; i < count; i++)
      passed[i] = LLVMGetParam(saver, i + 1);
   LLVMBuildRet(b->ir, LLVMBuildCall2(b->ir, LLVMFunctionType(b->i32, types + 1, count, false),
                                      LLVMGetParam(saver, 0), passed, count, ""));
   ink_continue_at(b, resume);
   return call(b, saver, all, count + 1);
}

static void
name_subroutine(const struct ink_builder *b, const struct ink_subroutine *subroutine,
                const ink_value *operands, char name[64])
{
   struct mesa_sha1 hash;
   unsigned char digest[SHA1_DIGEST_LENGTH];
   _mesa_sha1_init(&hash);
   _mesa_sha1_update(&hash, subroutine->key, subroutine->key_size);
   _mesa_sha1_update(&hash, &b->lanes, sizeof(b->lanes));
   for (unsigned i = 0; i < subroutine->operands; i++) {
      const uintptr_t type = operands[i] ? (uintptr_t)ink_type_of(operands[i]) : 0;
      _mesa_sha1_update(&hash, &type, sizeof(type));
   }
   _mesa_sha1_final(&hash, digest);
   _mesa_sha1_format(name, digest);
}

/* The results' types are known only afterwards, so the body moves to a function of the right type.
 */
static ink_value
define(struct ink_builder *b, const struct ink_subroutine *subroutine, const ink_value *operands,
       const char *name)
{
   struct ink_emission *emission = b->emission;
   LLVMContextRef context = b->gallivm->context;
   ink_value outer = emission->function, parameters[INK_MOST_SUBROUTINE_VALUES] = {0},
             results[INK_MOST_SUBROUTINE_VALUES] = {0};
   ink_label outer_entry = emission->entry, resume = ink_current_label(b);
   struct ink_ahead *ahead = emission->ahead;
   ink_type types[INK_MOST_SUBROUTINE_VALUES], result_types[INK_MOST_SUBROUTINE_VALUES];
   unsigned count = 0;
   for (unsigned i = 0; i < subroutine->operands; i++) {
      if (operands[i])
         types[count++] = ink_type_of(operands[i]);
   }

   ink_value draft =
      declare(b, "", LLVMFunctionType(b->i32, types, count, false), LLVMFastCallConv);
   for (unsigned i = 0, next = 0; i < subroutine->operands; i++)
      parameters[i] = operands[i] ? LLVMGetParam(draft, next++) : NULL;
   emission->function = draft;
   emission->ahead = NULL;
   emission->entry = LLVMAppendBasicBlockInContext(context, draft, "entry");
   LLVMPositionBuilderAtEnd(b->ir, emission->entry);
   ink_do(b);
   subroutine->emit(b, subroutine->data, parameters, results);

   for (unsigned i = 0; i < subroutine->results; i++) {
      results[i] = results[i] ? results[i] : LLVMConstNull(ink_int_type(b, 2));
      result_types[i] = ink_type_of(results[i]);
   }
   ink_type result = LLVMStructTypeInContext(context, result_types, subroutine->results, false);
   ink_value function =
      declare(b, name, LLVMFunctionType(result, types, count, false), LLVMFastCallConv);
   for (ink_label block; (block = LLVMGetFirstBasicBlock(draft));) {
      LLVMRemoveBasicBlockFromParent(block);
      LLVMAppendExistingBasicBlock(function, block);
   }
   LLVMBuildAggregateRet(b->ir, results, subroutine->results);
   for (unsigned i = 0; i < count; i++)
      LLVMReplaceAllUsesWith(LLVMGetParam(draft, i), LLVMGetParam(function, i));
   LLVMDeleteFunction(draft);

   emission->function = outer;
   emission->entry = outer_entry;
   emission->ahead = ahead;
   ink_continue_at(b, resume);
   return function;
}

static unsigned
count_instructions(ink_value function)
{
   unsigned count = 0;
   for (ink_label block = LLVMGetFirstBasicBlock(function); block;
        block = LLVMGetNextBasicBlock(block)) {
      for (ink_value i = LLVMGetFirstInstruction(block); i; i = LLVMGetNextInstruction(i))
         count++;
   }
   return count;
}

void
ink_call_subroutine(struct ink_builder *b, const struct ink_subroutine *subroutine,
                    const ink_value *operands, ink_value *results)
{
   char name[64];
   name_subroutine(b, subroutine, operands, name);
   ink_value function = LLVMGetNamedFunction(b->gallivm->module, name);
   if (!function)
      function = define(b, subroutine, operands, name);

   ink_value arguments[INK_MOST_SUBROUTINE_VALUES];
   unsigned count = 0;
   for (unsigned i = 0; i < subroutine->operands; i++) {
      if (operands[i])
         arguments[count++] = operands[i];
   }
   ink_value all = call(b, function, arguments, count);
   for (unsigned i = 0; i < subroutine->results; i++) {
      results[i] = LLVMBuildExtractValue(b->ir, all, i, "");
      if (ink_type_of(results[i]) == ink_int_type(b, 2))
         results[i] = NULL;
   }

   const bool inlines = !b->quick && b->emission->inlined < INLINING_BUDGET;
   if (inlines)
      b->emission->inlined += count_instructions(function);
   LLVMAddCallSiteAttribute(all, LLVMAttributeFunctionIndex,
                            attribute(b, inlines ? "alwaysinline" : "noinline"));
}
