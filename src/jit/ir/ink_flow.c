/* SPDX-License-Identifier: MIT
 * Builds the basic blocks of loops and branches.
 */
#include "jit/ir/ink_flow.h"

#include "gallivm/lp_bld_flow.h"

static ink_label
new_block(struct ink_builder *b, const char *name)
{
   return LLVMAppendBasicBlockInContext(b->gallivm->context, b->emission->function, name);
}

/* Keeps the blocks in the order of the source, which is the order to read them in. */
static void
continue_in(struct ink_builder *b, ink_label block)
{
   LLVMMoveBasicBlockAfter(block, LLVMGetInsertBlock(b->ir));
   LLVMPositionBuilderAtEnd(b->ir, block);
}

ink_label
ink_hoist_begin(struct ink_builder *b)
{
   ink_label resume = LLVMGetInsertBlock(b->ir);
   LLVMPositionBuilderBefore(b->ir, LLVMGetBasicBlockTerminator(b->emission->entry));
   return resume;
}

void
ink_hoist_end(struct ink_builder *b, ink_label resume)
{
   ink_continue_at(b, resume);
}

ink_label
ink_current_label(struct ink_builder *b)
{
   return LLVMGetInsertBlock(b->ir);
}

void
ink_continue_at(struct ink_builder *b, ink_label label)
{
   LLVMPositionBuilder(b->ir, label, LLVMGetBasicBlockTerminator(label));
}

static ink_value
allocate(struct ink_builder *b, ink_type type)
{
   return lp_build_alloca_undef(b->gallivm, type, "");
}

ink_value
ink_variable(struct ink_builder *b, ink_value initial)
{
   ink_value variable = allocate(b, LLVMTypeOf(initial));
   ink_set(b, variable, initial);
   return variable;
}

ink_value
ink_get(struct ink_builder *b, ink_value variable)
{
   return LLVMBuildLoad2(b->ir, LLVMGetAllocatedType(variable), variable, "");
}

void
ink_set(struct ink_builder *b, ink_value variable, ink_value value)
{
   LLVMBuildStore(b->ir, value, variable);
}

ink_value
ink_stack_words(struct ink_builder *b, unsigned count)
{
   ink_value words = allocate(b, LLVMArrayType(b->i32, count));
   LLVMSetAlignment(words, 4 * b->lanes);
   return words;
}

static ink_value
as_integer(struct ink_builder *b, struct ink_operand operand)
{
   return operand.value ? operand.value : ink_int(b, (int64_t)operand.number);
}

struct ink_loop
ink_loop_begin(struct ink_builder *b, struct ink_operand start, struct ink_operand end,
               struct ink_operand step)
{
   ink_value first = as_integer(b, start);
   struct ink_loop loop = {
      .head = new_block(b, "for"),
      .exit = new_block(b, "end_for"),
      .end = as_integer(b, end),
      .step = as_integer(b, step),
   };

   ink_label before = LLVMGetInsertBlock(b->ir);
   LLVMBuildCondBr(b->ir, ink_lt(b, first, loop.end), loop.head, loop.exit);
   continue_in(b, loop.head);
   loop.index = LLVMBuildPhi(b->ir, b->i32, "");
   LLVMAddIncoming(loop.index, &first, &before, 1);
   return loop;
}

void
ink_loop_end(struct ink_builder *b, struct ink_loop *loop)
{
   ink_value next = LLVMBuildNSWAdd(b->ir, loop->index, loop->step, "");
   ink_label last = LLVMGetInsertBlock(b->ir);
   LLVMAddIncoming(loop->index, &next, &last, 1);
   LLVMBuildCondBr(b->ir, ink_lt(b, next, loop->end), loop->head, loop->exit);
   continue_in(b, loop->exit);
   loop->head = NULL;
}

ink_label
ink_do(struct ink_builder *b)
{
   ink_label head = new_block(b, "do");
   ink_if_end(b, head);
   return head;
}

void
ink_while(struct ink_builder *b, ink_label head, ink_value condition)
{
   ink_label exit = new_block(b, "end_do");
   LLVMBuildCondBr(b->ir, condition, head, exit);
   continue_in(b, exit);
}

ink_label
ink_if_begin(struct ink_builder *b, ink_value condition)
{
   ink_label then = new_block(b, "then");
   ink_label otherwise = new_block(b, "otherwise");
   LLVMBuildCondBr(b->ir, condition, then, otherwise);
   continue_in(b, then);
   return otherwise;
}

ink_label
ink_else(struct ink_builder *b, ink_label branch)
{
   ink_label end = new_block(b, "end_if");
   LLVMBuildBr(b->ir, end);
   continue_in(b, branch);
   return end;
}

void
ink_if_end(struct ink_builder *b, ink_label branch)
{
   LLVMBuildBr(b->ir, branch);
   continue_in(b, branch);
}

ink_label
ink_if_rarely_begin(struct ink_builder *b, ink_value condition)
{
   LLVMContextRef context = b->gallivm->context;
   ink_label before = LLVMGetInsertBlock(b->ir), otherwise = ink_if_begin(b, condition);
   ink_value weights[] = {LLVMMDStringInContext(context, "branch_weights", 14), ink_int(b, 1),
                          ink_int(b, 1000)};
   LLVMSetMetadata(LLVMGetBasicBlockTerminator(before),
                   LLVMGetMDKindIDInContext(context, "prof", 4),
                   LLVMMDNodeInContext(context, weights, 3));
   return otherwise;
}

ink_label
ink_new_label(struct ink_builder *b, const char *name)
{
   return new_block(b, name);
}

void
ink_go_to(struct ink_builder *b, ink_label label)
{
   LLVMBuildBr(b->ir, label);
   continue_in(b, new_block(b, "unreachable"));
}

void
ink_go_to_unless(struct ink_builder *b, ink_value condition, ink_label label)
{
   ink_label then = new_block(b, "then");
   LLVMBuildCondBr(b->ir, condition, then, label);
   continue_in(b, then);
}

void
ink_return_if(struct ink_builder *b, ink_value condition)
{
   ink_label otherwise = ink_if_begin(b, condition);
   LLVMBuildRet(b->ir, ink_int(b, 0));
   continue_in(b, otherwise);
}
