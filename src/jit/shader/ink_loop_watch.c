/* SPDX-License-Identifier: MIT
 * gallivm has no hook in its loops, so they are found afterwards: both translators lay blocks out
 * in the order of the source, and a branch that goes backwards ends a turn. Each such branch takes
 * a detour that counts the turn, now and then asks the watchdog, and on its word returns from the
 * whole function.
 */
#include "jit/shader/ink_loop_watch.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_call.h"
#include "jit/ir/ink_flow.h"
#include "util/set.h"

struct ink_loop_watch
ink_loop_watch_begin(struct ink_builder *b)
{
   return (struct ink_loop_watch){
      .turns_left = ink_variable(b, ink_int(b, INK_TURNS_PER_CHECK)),
      .started = ink_variable(b, ink_zero(b, b->i64)),
      .first = ink_current_label(b),
   };
}

static ink_value
ask_watchdog(struct ink_builder *b, const struct ink_loop_watch *watch)
{
   ink_value check = ink_member(b, ink_fn(b)->watch, struct ink_watch, check);
   return ink_ne(b, ink_call_c(b, check, (ink_value[]){ink_fn(b)->watch, watch->started}, 2), 0);
}

static ink_label
emit_detour(struct ink_builder *b, const struct ink_loop_watch *watch, ink_label head)
{
   ink_label detour =
      LLVMAppendBasicBlockInContext(b->gallivm->context, b->emission->function, "turn");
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
heads_shader_loop(ink_label block, const struct set *earlier)
{
   return _mesa_set_search(earlier, block) && !LLVMIsAPHINode(LLVMGetFirstInstruction(block));
}

void
ink_loop_watch_end(struct ink_builder *b, const struct ink_loop_watch *watch)
{
   ink_label last = ink_current_label(b);
   struct set *earlier = _mesa_pointer_set_create(NULL);
   b->emission->failed |= !earlier;

   for (ink_label block = watch->first; block != last && !b->emission->failed;
        block = LLVMGetNextBasicBlock(block)) {
      b->emission->failed |= !_mesa_set_add(earlier, block);
      ink_value branch = LLVMGetBasicBlockTerminator(block);
      for (unsigned i = 0; branch && i < LLVMGetNumSuccessors(branch); i++) {
         if (heads_shader_loop(LLVMGetSuccessor(branch, i), earlier))
            LLVMSetSuccessor(branch, i, emit_detour(b, watch, LLVMGetSuccessor(branch, i)));
      }
   }
   _mesa_set_destroy(earlier, NULL);
   LLVMPositionBuilderAtEnd(b->ir, last);
}
