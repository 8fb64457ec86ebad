/* SPDX-License-Identifier: MIT
 * Keeps masks at 32 bits a lane, from the comparison that makes one to the choice that uses it.
 *
 * LLVM packs a vector of truth values into narrower lanes wherever it passes from block to block,
 * as all do that were moved out of a loop, and unpacks it for each use. Here each such value gets a
 * twin of integers, and so does the logic on it. A user then tests the twin's signs, which is free.
 */
#include "jit/ir/ink_wide_masks.h"

#include "util/hash_table.h"

struct widener {
   struct ink_builder b;
   struct hash_table *twins;
};

static bool
is_mask(const struct ink_builder *b, ink_value value)
{
   return ink_width(value) >= 4 && ink_width(value) <= INK_MAX_LANES &&
          ink_element_type(value) == b->i1;
}

static bool
is_logic(const struct ink_builder *b, ink_value value)
{
   if (!LLVMIsAInstruction(value) || !is_mask(b, value))
      return false;
   const LLVMOpcode opcode = LLVMGetInstructionOpcode(value);
   return opcode == LLVMAnd || opcode == LLVMOr || opcode == LLVMXor || opcode == LLVMPHI ||
          opcode == LLVMSelect || opcode == LLVMFreeze || opcode == LLVMShuffleVector;
}

static ink_type
wide_type(const struct ink_builder *b, ink_value mask)
{
   return LLVMVectorType(b->i32, ink_width(mask));
}

static ink_value
twin_of(struct widener *w, ink_value mask)
{
   const struct hash_entry *entry = _mesa_hash_table_search(w->twins, mask);
   return entry ? entry->data : LLVMBuildSExt(w->b.ir, mask, wide_type(&w->b, mask), "");
}

static ink_value
widen_select(struct widener *w, ink_value select)
{
   struct ink_builder *b = &w->b;
   ink_value condition = LLVMGetOperand(select, 0), x = twin_of(w, LLVMGetOperand(select, 1)),
             y = twin_of(w, LLVMGetOperand(select, 2));
   if (!ink_width(condition))
      return LLVMBuildSelect(b->ir, condition, x, y, "");

   /* A choice hides the poison of what it does not choose; logic would not. */
   condition = twin_of(w, condition);
   x = LLVMIsConstant(x) ? x : LLVMBuildFreeze(b->ir, x, "");
   y = LLVMIsConstant(y) ? y : LLVMBuildFreeze(b->ir, y, "");
   return ink_or(b, ink_and(b, condition, x), ink_and(b, ink_not(b, condition), y));
}

static ink_value
widen_shuffle(struct widener *w, ink_value shuffle)
{
   int picks[INK_MAX_LANES];
   for (unsigned i = 0; i < ink_width(shuffle); i++)
      picks[i] = MAX2(LLVMGetMaskValue(shuffle, i), 0);
   return ink_shuffle(&w->b, twin_of(w, LLVMGetOperand(shuffle, 0)),
                      twin_of(w, LLVMGetOperand(shuffle, 1)), picks, ink_width(shuffle));
}

static ink_value
make_twin(struct widener *w, ink_value mask)
{
   LLVMBuilderRef ir = w->b.ir;
   const LLVMOpcode opcode = LLVMGetInstructionOpcode(mask);
   LLVMPositionBuilderBefore(ir, opcode == LLVMPHI ? mask : LLVMGetNextInstruction(mask));
   if (!is_logic(&w->b, mask))
      return twin_of(w, mask);

   switch (opcode) {
   case LLVMPHI:
      return LLVMBuildPhi(ir, wide_type(&w->b, mask), "");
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
connect_phi(struct widener *w, ink_value phi)
{
   for (unsigned i = 0; i < LLVMCountIncoming(phi); i++) {
      ink_label from = LLVMGetIncomingBlock(phi, i);
      LLVMPositionBuilderBefore(w->b.ir, LLVMGetBasicBlockTerminator(from));
      LLVMAddIncoming(twin_of(w, phi), (ink_value[]){twin_of(w, LLVMGetIncomingValue(phi, i))},
                      &from, 1);
   }
}

static void
use_twins(struct widener *w, ink_value user)
{
   for (int i = 0; i < LLVMGetNumOperands(user); i++) {
      ink_value mask = LLVMGetOperand(user, i);
      if (!LLVMIsAInstruction(mask) || !is_mask(&w->b, mask) ||
          (!is_logic(&w->b, mask) &&
           LLVMGetInstructionParent(mask) == LLVMGetInstructionParent(user)))
         continue;

      LLVMPositionBuilderBefore(w->b.ir, user);
      ink_value twin = twin_of(w, mask);
      if (LLVMIsASExtInst(user) && LLVMTypeOf(user) == LLVMTypeOf(twin))
         LLVMReplaceAllUsesWith(user, twin);
      else
         LLVMSetOperand(user, i, ink_lt(&w->b, twin, 0));
   }
}

#define FOR_EACH_INSTRUCTION(function, instruction)                                                \
   for (ink_label block = LLVMGetFirstBasicBlock(function); block;                                 \
        block = LLVMGetNextBasicBlock(block))                                                      \
      for (ink_value instruction = LLVMGetFirstInstruction(block); instruction;                    \
           (instruction) = LLVMGetNextInstruction(instruction))

/* Blocks are laid out in the order of the source, so only a phi comes before its operands. */
static void
widen_function(struct widener *w, ink_value function)
{
   FOR_EACH_INSTRUCTION(function, instruction) {
      if (is_mask(&w->b, instruction))
         _mesa_hash_table_insert(w->twins, instruction, make_twin(w, instruction));
   }
   FOR_EACH_INSTRUCTION(function, instruction) {
      if (LLVMIsAPHINode(instruction) && is_mask(&w->b, instruction))
         connect_phi(w, instruction);
      else if (!LLVMIsAPHINode(instruction) && !is_logic(&w->b, instruction))
         use_twins(w, instruction);
   }
}

static unsigned
count_masks(const struct ink_builder *b, ink_value function)
{
   unsigned count = 0;
   FOR_EACH_INSTRUCTION(function, instruction)
      count += is_mask(b, instruction);
   return count;
}

void
ink_widen_masks(struct gallivm_state *gallivm)
{
   struct widener w = {.twins = _mesa_pointer_hash_table_create(NULL)};
   struct ink_emission emission;
   ink_emission_init(&emission, gallivm, false);
   w.b = emission.builders[INK_MAX_LANES];
   for (ink_value function = LLVMGetFirstFunction(gallivm->module); function && w.twins;
        function = LLVMGetNextFunction(function)) {
      _mesa_hash_table_clear(w.twins, NULL);
      if (_mesa_hash_table_reserve(w.twins, count_masks(&w.b, function) + 1))
         widen_function(&w, function);
   }
   _mesa_hash_table_destroy(w.twins, NULL);
}
