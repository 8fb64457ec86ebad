/* SPDX-License-Identifier: MIT
 * Restates procedures, with their memory, calls and branches, in LLVM's terms.
 */
#include <stdlib.h>

#include "jit/llvm/ink_lowering.h"

#define MOST_ARGUMENTS 32
#define IN_ORDER       LLVMAtomicOrderingSequentiallyConsistent

static LLVMAttributeRef
attribute(const struct ink_lowering *l, const char *name, uint64_t value)
{
   return LLVMCreateEnumAttribute(l->context, LLVMGetEnumAttributeKindForName(name, strlen(name)),
                                  value);
}

static void
list_types(const struct ink_lowering *l, struct ink_instruction *const *values, unsigned count,
           LLVMTypeRef *types)
{
   assert(count <= MOST_ARGUMENTS);
   for (unsigned i = 0; i < count; i++)
      types[i] = ink_lower_type(l, values[i]->type);
}

static void
list_operands(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef *operands)
{
   assert(x->count <= MOST_ARGUMENTS);
   for (unsigned i = 0; i < x->count; i++)
      operands[i] = ink_lower_operand(l, x->operands[i]);
}

static LLVMValueRef
add_function(struct ink_lowering *l, const char *name, LLVMTypeRef result,
             struct ink_instruction *const *parameters, unsigned count)
{
   LLVMTypeRef types[MOST_ARGUMENTS];
   list_types(l, parameters, count, types);
   LLVMValueRef function =
      LLVMAddFunction(l->module, name, LLVMFunctionType(result, types, count, false));
   LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, attribute(l, "nounwind", 0));
   return function;
}

static LLVMValueRef
declare_main(struct ink_lowering *l)
{
   const struct ink_module *source = l->source;
   LLVMValueRef function = add_function(l, source->name, ink_lower_type(l, INK_I32),
                                        source->main->parameters, INK_MAIN_PARAMETERS);
   for (unsigned i = 0; i < INK_MAIN_PARAMETERS; i++) {
      if (!source->parameters[i].is_read_only)
         continue;
      LLVMAddAttributeAtIndex(function, i + 1, attribute(l, "noalias", 0));
      LLVMAddAttributeAtIndex(function, i + 1, attribute(l, "readonly", 0));
      LLVMAddAttributeAtIndex(function, i + 1, attribute(l, "align", 8));
      if (source->parameters[i].size)
         LLVMAddAttributeAtIndex(function, i + 1,
                                 attribute(l, "dereferenceable", source->parameters[i].size));
   }
   return function;
}

static LLVMValueRef
declare_subroutine(struct ink_lowering *l, const struct ink_procedure *procedure)
{
   LLVMTypeRef types[MOST_ARGUMENTS];
   list_types(l, procedure->returned->operands, procedure->returned->count, types);
   LLVMTypeRef result =
      LLVMStructTypeInContext(l->context, types, procedure->returned->count, false);

   char name[96];
   snprintf(name, sizeof(name), "%s_%u", l->source->name, procedure->id);
   LLVMValueRef function =
      add_function(l, name, result, procedure->parameters, procedure->parameter_count);
   LLVMSetLinkage(function, LLVMInternalLinkage);
   LLVMSetFunctionCallConv(function, LLVMFastCallConv);
   return function;
}

static LLVMValueRef
call(struct ink_lowering *l, LLVMValueRef function, LLVMValueRef *arguments, unsigned count)
{
   LLVMValueRef result =
      LLVMBuildCall2(l->builder, LLVMGlobalGetValueType(function), function, arguments, count, "");
   LLVMSetInstructionCallConv(result, LLVMGetFunctionCallConv(function));
   return result;
}

/* A plain call clobbers every vector register, and LLVM would keep a loop's values on the stack for
 * its sake. On x86 a function in between saves them instead.
 */
static LLVMValueRef
call_c(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef *operands)
{
   LLVMTypeRef result = ink_lower_type(l, x->type), types[MOST_ARGUMENTS];
   LLVMValueRef saver = add_function(l, "ink_call_saving_registers", result, x->operands, x->count);
   LLVMSetLinkage(saver, LLVMInternalLinkage);
   if (l->source->cpu != INK_CPU_GENERIC)
      LLVMSetFunctionCallConv(saver, LLVMPreserveAllCallConv);

   LLVMValueRef parameters[MOST_ARGUMENTS];
   LLVMBasicBlockRef resume = LLVMGetInsertBlock(l->builder);
   list_types(l, x->operands + 1, x->count - 1, types);
   LLVMGetParams(saver, parameters);
   LLVMPositionBuilderAtEnd(l->builder, LLVMAppendBasicBlockInContext(l->context, saver, ""));
   LLVMBuildRet(l->builder,
                LLVMBuildCall2(l->builder, LLVMFunctionType(result, types, x->count - 1, false),
                               parameters[0], parameters + 1, x->count - 1, ""));
   LLVMPositionBuilderAtEnd(l->builder, resume);
   return call(l, saver, operands, x->count);
}

static LLVMValueRef
reserve_stack(struct ink_lowering *l, const struct ink_instruction *x)
{
   LLVMValueRef words =
      LLVMBuildAlloca(l->builder, LLVMArrayType2(ink_lower_type(l, INK_I32), x->number / 4), "");
   LLVMSetAlignment(words, l->source->cpu == INK_CPU_AVX512 ? 64
                           : l->source->cpu == INK_CPU_AVX2 ? 32
                                                            : 16);
   return words;
}

static LLVMValueRef
access(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef *operands)
{
   LLVMValueRef offset = LLVMConstInt(ink_lower_type(l, INK_I64), x->number, true);
   LLVMValueRef address =
      x->number ? LLVMBuildGEP2(l->builder, ink_lower_type(l, INK_I8), operands[0], &offset, 1, "")
                : operands[0];
   if (x->operation == INK_PREFETCH) {
      LLVMTypeRef i32 = ink_lower_type(l, INK_I32);
      LLVMValueRef for_reading = LLVMConstInt(i32, 0, false),
                   keep_close = LLVMConstInt(i32, 3, false), data = LLVMConstInt(i32, 1, false);
      return ink_call_intrinsic(l, "llvm.prefetch",
                                (LLVMValueRef[]){address, for_reading, keep_close, data}, 4);
   }

   LLVMValueRef result = x->operation == INK_STORE
                            ? LLVMBuildStore(l->builder, operands[1], address)
                            : LLVMBuildLoad2(l->builder, ink_lower_type(l, x->type), address, "");
   LLVMSetAlignment(result, x->operation == INK_ATOMIC_LOAD ? ink_type_bytes(x->type) : 1);
   LLVMSetVolatile(result, (x->flags & INK_VOLATILE) != 0);
   if (x->operation == INK_ATOMIC_LOAD)
      LLVMSetOrdering(result, IN_ORDER);
   return x->flags & INK_FIXED ? ink_mark(l, result, "invariant.load") : result;
}

static LLVMValueRef
branch(struct ink_lowering *l, const struct ink_instruction *x, LLVMValueRef condition)
{
   struct ink_block_node *const *targets = x->block->targets;
   LLVMValueRef result =
      LLVMBuildCondBr(l->builder, condition, l->blocks[targets[0]->id], l->blocks[targets[1]->id]);
   if (x->flags & INK_UNLIKELY) {
      LLVMTypeRef i32 = ink_lower_type(l, INK_I32);
      LLVMValueRef weights[] = {LLVMMDStringInContext(l->context, "branch_weights", 14),
                                LLVMConstInt(i32, 1, false), LLVMConstInt(i32, 1000, false)};
      LLVMSetMetadata(result, LLVMGetMDKindIDInContext(l->context, "prof", 4),
                      LLVMMDNodeInContext(l->context, weights, 3));
   }
   return result;
}

static LLVMValueRef
lower_instruction(struct ink_lowering *l, const struct ink_procedure *procedure,
                  const struct ink_instruction *x)
{
   if (x->operation >= INK_ADD && x->operation <= INK_ADDRESS)
      return ink_lower_arithmetic(l, x);

   LLVMBuilderRef ir = l->builder;
   LLVMValueRef operands[MOST_ARGUMENTS] = {0};
   list_operands(l, x, operands);
   switch (x->operation) {
   case INK_PARAMETER:
      return LLVMGetParam(l->functions[procedure->id], x->number);
   case INK_VARIABLE:
      return LLVMBuildAlloca(ir, ink_lower_type(l, x->number), "");
   case INK_STACK:
      return reserve_stack(l, x);
   case INK_GET:
      return LLVMBuildLoad2(ir, ink_lower_type(l, x->type), operands[0], "");
   case INK_SET:
      return LLVMBuildStore(ir, operands[1], operands[0]);
   case INK_ATOMIC_ADD:
   case INK_ATOMIC_EXCHANGE:
      return LLVMBuildAtomicRMW(
         ir, x->operation == INK_ATOMIC_ADD ? LLVMAtomicRMWBinOpAdd : LLVMAtomicRMWBinOpXchg,
         operands[0], operands[1], IN_ORDER, false);
   case INK_ATOMIC_COMPARE_EXCHANGE:
      return LLVMBuildExtractValue(ir,
                                   LLVMBuildAtomicCmpXchg(ir, operands[0], operands[1], operands[2],
                                                          IN_ORDER, IN_ORDER, false),
                                   0, "");
   case INK_FENCE:
   case INK_COMPILER_FENCE:
      return LLVMBuildFence(ir, IN_ORDER, x->operation == INK_COMPILER_FENCE, "");
   case INK_CALL:
      return call(l, l->functions[x->callee->id], operands, x->count);
   case INK_RESULT:
      return LLVMBuildExtractValue(ir, operands[0], x->number, "");
   case INK_CALL_C:
      return call_c(l, x, operands);
   case INK_JUMP:
      return LLVMBuildBr(ir, l->blocks[x->block->targets[0]->id]);
   case INK_BRANCH:
      return branch(l, x, operands[0]);
   case INK_RETURN:
      return procedure->returned ? LLVMBuildAggregateRet(ir, operands, x->count)
                                 : LLVMBuildRet(ir, operands[0]);
   default:
      return access(l, x, operands);
   }
}

static bool
lower_procedure(struct ink_lowering *l, const struct ink_procedure *procedure)
{
   l->blocks = (LLVMBasicBlockRef *)calloc(procedure->block_count, sizeof(*l->blocks));
   if (!l->blocks)
      return false;

   INK_FOR_EACH_BLOCK(procedure, block)
      l->blocks[block->id] =
         LLVMAppendBasicBlockInContext(l->context, l->functions[procedure->id], "");
   INK_FOR_EACH_BLOCK(procedure, block) {
      LLVMPositionBuilderAtEnd(l->builder, l->blocks[block->id]);
      INK_FOR_EACH_INSTRUCTION(block, x)
         l->values[x->id] = lower_instruction(l, procedure, x);
   }
   free((void *)l->blocks);
   return true;
}

bool
ink_lower_procedures(struct ink_lowering *l)
{
   const struct ink_module *source = l->source;
   l->values =
      (LLVMValueRef *)calloc(source->value_count + source->procedure_count, sizeof(*l->values));
   if (!l->values)
      return false;

   l->functions = l->values + source->value_count;
   for (const struct ink_procedure *p = source->main; p; p = p->next)
      l->functions[p->id] = p->returned ? declare_subroutine(l, p) : declare_main(l);

   bool lowered = true;
   for (const struct ink_procedure *p = source->main; p && lowered; p = p->next)
      lowered = lower_procedure(l, p);
   free((void *)l->values);
   return lowered;
}
