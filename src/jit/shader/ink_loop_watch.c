/* SPDX-License-Identifier: MIT
 * gallivm has no hook in its loops, so they are found afterwards: both translators lay blocks out
 * in the order of the source, and a branch that goes backwards ends a turn. Each such branch takes
 * a detour that counts the turn, now and then asks the watchdog, and on its word returns from the
 * whole function.
 */
#include "jit/shader/ink_loop_watch.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "util/detect_arch.h"
#include "util/set.h"

struct ink_loop_watch
ink_loop_watch_begin(struct ink_builder *b)
{
   return (struct ink_loop_watch){
      .turns_left = ink_variable(b, ink_int(b, INK_TURNS_PER_CHECK)),
      .started = ink_variable(b, LLVMConstNull(b->i64)),
      .first = LLVMGetInsertBlock(b->ir),
   };
}

static void
add_attribute(struct ink_builder *b, ink_value function, const char *name)
{
   const unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
   LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex,
                           LLVMCreateEnumAttribute(b->gallivm->context, kind, 0));
}

/* A plain call clobbers every vector register, and LLVM would keep a loop's values on the stack for
 * its sake. This function saves them instead, and passes its last two arguments on to its first.
 */
static ink_value
register_saver(struct ink_builder *b)
{
   static const char name[] = "ink_call_saving_registers";
   ink_value saver = LLVMGetNamedFunction(b->gallivm->module, name);
   if (saver)
      return saver;

   LLVMTypeRef pointers[] = {b->pointer, b->pointer, b->pointer};
   saver = LLVMAddFunction(b->gallivm->module, name, LLVMFunctionType(b->i32, pointers, 3, false));
   LLVMSetLinkage(saver, LLVMInternalLinkage);
   LLVMSetFunctionCallConv(saver, DETECT_ARCH_X86_64 ? LLVMPreserveAllCallConv : LLVMCCallConv);
   add_attribute(b, saver, "noinline");
   add_attribute(b, saver, "nounwind");

   LLVMBasicBlockRef resume = LLVMGetInsertBlock(b->ir);
   LLVMPositionBuilderAtEnd(b->ir, LLVMAppendBasicBlockInContext(b->gallivm->context, saver, ""));
   ink_value arguments[] = {LLVMGetParam(saver, 1), LLVMGetParam(saver, 2)};
   LLVMBuildRet(b->ir, LLVMBuildCall2(b->ir, LLVMFunctionType(b->i32, pointers, 2, false),
                                      LLVMGetParam(saver, 0), arguments, 2, ""));
   LLVMPositionBuilderAtEnd(b->ir, resume);
   return saver;
}

static ink_value
ask_watchdog(struct ink_builder *b, const struct ink_loop_watch *watch)
{
   ink_value saver = register_saver(b);
   ink_value arguments[] = {ink_member(b, ink_fn(b)->watch, struct ink_watch, check),
                            ink_fn(b)->watch, watch->started};
   ink_value answer = LLVMBuildCall2(b->ir, LLVMGlobalGetValueType(saver), saver, arguments, 3, "");
   LLVMSetInstructionCallConv(answer, LLVMGetFunctionCallConv(saver));
   return ink_ne(b, answer, 0);
}

static LLVMBasicBlockRef
emit_detour(struct ink_builder *b, const struct ink_loop_watch *watch, LLVMBasicBlockRef head)
{
   LLVMBasicBlockRef detour =
      LLVMAppendBasicBlockInContext(b->gallivm->context, b->function, "turn");
   LLVMPositionBuilderAtEnd(b->ir, detour);

   ink_value left = ink_sub(b, ink_get(b, watch->turns_left), 1);
   ink_set(b, watch->turns_left, left);
   INK_IF_RARELY(b, ink_eq(b, left, 0)) {
      ink_set(b, watch->turns_left, ink_int(b, INK_TURNS_PER_CHECK));
      ink_return_if(b, ask_watchdog(b, watch));
   }
   LLVMBuildBr(b->ir, head);
   return detour;
}

/* Loops with phis are the fixed ones over lanes; a shader's own keep their state in variables. */
static bool
heads_shader_loop(LLVMBasicBlockRef block, const struct set *earlier)
{
   return _mesa_set_search(earlier, block) && !LLVMIsAPHINode(LLVMGetFirstInstruction(block));
}

void
ink_loop_watch_end(struct ink_builder *b, const struct ink_loop_watch *watch)
{
   LLVMBasicBlockRef last = LLVMGetInsertBlock(b->ir);
   struct set *earlier = _mesa_pointer_set_create(NULL);
   b->failed |= !earlier;

   for (LLVMBasicBlockRef block = watch->first; block != last && !b->failed;
        block = LLVMGetNextBasicBlock(block)) {
      b->failed |= !_mesa_set_add(earlier, block);
      ink_value branch = LLVMGetBasicBlockTerminator(block);
      for (unsigned i = 0; branch && i < LLVMGetNumSuccessors(branch); i++) {
         if (heads_shader_loop(LLVMGetSuccessor(branch, i), earlier))
            LLVMSetSuccessor(branch, i, emit_detour(b, watch, LLVMGetSuccessor(branch, i)));
      }
   }
   _mesa_set_destroy(earlier, NULL);
   LLVMPositionBuilderAtEnd(b->ir, last);
}
