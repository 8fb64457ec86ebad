/* SPDX-License-Identifier: MIT
 * Keeps masks at 32 bits a lane, from the comparison that makes one to the choice that uses it.
 *
 * LLVM packs a vector of truth values into narrower lanes wherever it passes from block to block,
 * as all do that were moved out of a loop, and unpacks it for each use. Here each such value gets a
 * twin of integers, and so does the logic on it. A user then tests the twin's signs, which is free.
 */
#include <stdlib.h>

#include "jit/llvm/ink_lowering.h"

#define LEAST_LANES 4
#define MOST_LANES  32

struct twins {
   LLVMValueRef mask, wide;
};

struct widener {
   LLVMBuilderRef ir;
   LLVMTypeRef i1, i32;
   struct twins *twins; /* in the order of the masks' addresses */
   size_t count;
};

static unsigned
width_of(LLVMValueRef value)
{
   LLVMTypeRef type = LLVMTypeOf(value);
   return LLVMGetTypeKind(type) == LLVMVectorTypeKind ? LLVMGetVectorSize(type) : 0;
}

static bool
is_mask(const struct widener *w, LLVMValueRef value)
{
   return width_of(value) >= LEAST_LANES && width_of(value) <= MOST_LANES &&
          LLVMGetElementType(LLVMTypeOf(value)) == w->i1;
}

static int
compare_masks(const void *one, const void *other)
{
   const uintptr_t x = (uintptr_t)((const struct twins *)one)->mask;
   const uintptr_t y = (uintptr_t)((const struct twins *)other)->mask;
   return (x > y) - (x < y);
}

static struct twins *
find_twins(const struct widener *w, LLVMValueRef mask)
{
   return bsearch(&(struct twins){mask}, w->twins, w->count, sizeof(*w->twins), compare_masks);
}

static bool
is_logic(const struct widener *w, LLVMValueRef value)
{
   if (!LLVMIsAInstruction(value) || !is_mask(w, value))
      return false;
   const LLVMOpcode opcode = LLVMGetInstructionOpcode(value);
   return opcode == LLVMAnd || opcode == LLVMOr || opcode == LLVMXor || opcode == LLVMPHI ||
          opcode == LLVMSelect || opcode == LLVMFreeze || opcode == LLVMShuffleVector;
}

static LLVMTypeRef
wide_type(const struct widener *w, LLVMValueRef mask)
{
   return LLVMVectorType(w->i32, width_of(mask));
}

static LLVMValueRef
twin_of(struct widener *w, LLVMValueRef mask)
{
   const struct twins *known = find_twins(w, mask);
   return known && known->wide ? known->wide : LLVMBuildSExt(w->ir, mask, wide_type(w, mask), "");
}

static LLVMValueRef
widen_select(struct widener *w, LLVMValueRef select)
{
   LLVMValueRef condition = LLVMGetOperand(select, 0), x = twin_of(w, LLVMGetOperand(select, 1)),
                y = twin_of(w, LLVMGetOperand(select, 2));
   if (!width_of(condition))
      return LLVMBuildSelect(w->ir, condition, x, y, "");

   /* A choice hides the poison of what it does not choose; logic would not. */
   condition = twin_of(w, condition);
   x = LLVMIsConstant(x) ? x : LLVMBuildFreeze(w->ir, x, "");
   y = LLVMIsConstant(y) ? y : LLVMBuildFreeze(w->ir, y, "");
   return LLVMBuildOr(w->ir, LLVMBuildAnd(w->ir, condition, x, ""),
                      LLVMBuildAnd(w->ir, LLVMBuildNot(w->ir, condition, ""), y, ""), "");
}

static LLVMValueRef
widen_shuffle(struct widener *w, LLVMValueRef shuffle)
{
   LLVMValueRef picks[MOST_LANES];
   for (unsigned i = 0; i < width_of(shuffle); i++) {
      const int pick = LLVMGetMaskValue(shuffle, i);
      picks[i] = LLVMConstInt(w->i32, pick < 0 ? 0 : pick, false);
   }
   return LLVMBuildShuffleVector(w->ir, twin_of(w, LLVMGetOperand(shuffle, 0)),
                                 twin_of(w, LLVMGetOperand(shuffle, 1)),
                                 LLVMConstVector(picks, width_of(shuffle)), "");
}

static LLVMValueRef
make_twin(struct widener *w, LLVMValueRef mask)
{
   LLVMBuilderRef ir = w->ir;
   const LLVMOpcode opcode = LLVMGetInstructionOpcode(mask);
   LLVMPositionBuilderBefore(ir, opcode == LLVMPHI ? mask : LLVMGetNextInstruction(mask));
   if (!is_logic(w, mask))
      return twin_of(w, mask);

   switch (opcode) {
   case LLVMPHI:
      return LLVMBuildPhi(ir, wide_type(w, mask), "");
   case LLVMSelect:
      return widen_select(w, mask);
   case LLVMShuffleVector:
      return widen_shuffle(w, mask);
   case LLVMFreeze:
      return LLVMBuildFreeze(ir, twin_of(w, LLVMGetOperand(mask, 0)), "");
   default:
      return LLVMBuildBinOp(ir, opcode, twin_of(w, LLVMGetOperand(mask, 0)),
                            twin_of(w, LLVMGetOperand(mask, 1)), "");
   }
}

static void
connect_phi(struct widener *w, LLVMValueRef phi)
{
   for (unsigned i = 0; i < LLVMCountIncoming(phi); i++) {
      LLVMBasicBlockRef from = LLVMGetIncomingBlock(phi, i);
      LLVMPositionBuilderBefore(w->ir, LLVMGetBasicBlockTerminator(from));
      LLVMAddIncoming(twin_of(w, phi), (LLVMValueRef[]){twin_of(w, LLVMGetIncomingValue(phi, i))},
                      &from, 1);
   }
}

static void
use_twins(struct widener *w, LLVMValueRef user)
{
   for (int i = 0; i < LLVMGetNumOperands(user); i++) {
      LLVMValueRef mask = LLVMGetOperand(user, i);
      if (!LLVMIsAInstruction(mask) || !is_mask(w, mask) ||
          (!is_logic(w, mask) && LLVMGetInstructionParent(mask) == LLVMGetInstructionParent(user)))
         continue;

      LLVMPositionBuilderBefore(w->ir, user);
      LLVMValueRef twin = twin_of(w, mask);
      if (LLVMIsASExtInst(user) && LLVMTypeOf(user) == LLVMTypeOf(twin))
         LLVMReplaceAllUsesWith(user, twin);
      else
         LLVMSetOperand(
            user, i, LLVMBuildICmp(w->ir, LLVMIntSLT, twin, LLVMConstNull(LLVMTypeOf(twin)), ""));
   }
}

#define FOR_EACH_INSTRUCTION(function, instruction)                                                \
   for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;                         \
        block = LLVMGetNextBasicBlock(block))                                                      \
      for (LLVMValueRef instruction = LLVMGetFirstInstruction(block); instruction;                 \
           (instruction) = LLVMGetNextInstruction(instruction))

/* Blocks are laid out in the order of the source, so only a phi comes before its operands. */
static void
widen_function(struct widener *w, LLVMValueRef function)
{
   FOR_EACH_INSTRUCTION(function, instruction) {
      struct twins *twins = find_twins(w, instruction);
      if (twins)
         twins->wide = make_twin(w, instruction);
   }
   FOR_EACH_INSTRUCTION(function, instruction) {
      if (LLVMIsAPHINode(instruction) && is_mask(w, instruction))
         connect_phi(w, instruction);
      else if (!LLVMIsAPHINode(instruction) && !is_logic(w, instruction))
         use_twins(w, instruction);
   }
}

/* Lists them too, if there is a list. */
static size_t
count_masks(const struct widener *w, LLVMValueRef function)
{
   size_t count = 0;
   FOR_EACH_INSTRUCTION(function, instruction) {
      if (w->twins && is_mask(w, instruction))
         w->twins[count].mask = instruction;
      count += is_mask(w, instruction);
   }
   return count;
}

/* Without memory, a function stays as it is. */
void
ink_widen_masks(struct ink_lowering *l)
{
   for (LLVMValueRef function = LLVMGetFirstFunction(l->module); function;
        function = LLVMGetNextFunction(function)) {
      struct widener w = {l->builder, ink_lower_type(l, INK_I1), ink_lower_type(l, INK_I32)};
      w.twins = calloc(count_masks(&w, function) + 1, sizeof(*w.twins));
      if (!w.twins)
         continue;

      w.count = count_masks(&w, function);
      qsort(w.twins, w.count, sizeof(*w.twins), compare_masks);
      widen_function(&w, function);
      free(w.twins);
   }
}
