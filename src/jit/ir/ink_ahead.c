/* SPDX-License-Identifier: MIT
 * A processor starts a loop's next turn only when most of this one has left its scheduler. A long
 * turn that is one chain of dependent steps therefore runs at the speed of that chain, with most
 * units idle. Cut in two, each loop is short enough for its turns to overlap.
 *
 * The loop ahead starts empty. While the main loop is emitted, the arithmetic behind a value can be
 * copied into it, and more code added there. What the main loop then no longer needs is dead.
 */
#include "jit/ir/ink_ahead.h"

#include "jit/ir/ink_expression.h"
#include "jit/ir/ink_memory.h"
#include "util/hash_table.h"

/* More would mostly be worked out twice. It also bounds the recursion. */
#define MOST_COPIED 200

void
ink_ahead_init(struct ink_builder *b, struct ink_ahead *ahead, ink_value count, unsigned most)
{
   ink_label before = LLVMGetInsertBlock(b->ir);
   *ahead = (struct ink_ahead){.most_turns = DIV_ROUND_UP(most, b->lanes)};
   INK_FOR(b, index, 0, count, b->lanes) {
      ahead->index = index;
      ahead->body = LLVMGetInsertBlock(b->ir);
      ahead->latch = ink_new_label(b, "next_ahead");
      LLVMPositionBuilderAtEnd(b->ir, ahead->latch);
   }
   ahead->entry = LLVMGetBasicBlockTerminator(before);
}

void
ink_ahead_begin(struct ink_builder *b, struct ink_ahead *ahead, const struct ink_loop *main)
{
   ahead->main = main;
   ahead->copies = _mesa_pointer_hash_table_create(NULL);
   b->emission->failed |= !ahead->copies;
   b->emission->ahead = ahead->copies ? ahead : NULL;
}

void
ink_ahead_end(struct ink_builder *b)
{
   if (!b->emission->ahead)
      return;

   ink_label resume = ink_go_ahead(b);
   LLVMBuildBr(b->ir, b->emission->ahead->latch);
   ink_come_back(b, resume);
   if (!b->emission->ahead->has_work)
      LLVMSetCondition(b->emission->ahead->entry, ink_bool(b, false));
   _mesa_hash_table_destroy(b->emission->ahead->copies, NULL);
   b->emission->ahead = NULL;
}

ink_label
ink_go_ahead(struct ink_builder *b)
{
   ink_label resume = LLVMGetInsertBlock(b->ir);
   LLVMPositionBuilderAtEnd(b->ir, b->emission->ahead->body);
   return resume;
}

void
ink_come_back(struct ink_builder *b, ink_label resume)
{
   LLVMPositionBuilderAtEnd(b->ir, resume);
}

static bool
is_in_main_loop(const struct ink_ahead *ahead, ink_value value)
{
   ink_label block = LLVMIsAInstruction(value) ? LLVMGetInstructionParent(value) : NULL;
   while (block && block != ahead->main->head)
      block = LLVMGetPreviousBasicBlock(block);
   return block != NULL;
}

static bool
is_member_of_argument(ink_value address)
{
   while (LLVMIsAGetElementPtrInst(address) && LLVMIsConstant(LLVMGetOperand(address, 1)))
      address = LLVMGetOperand(address, 0);
   return LLVMIsAArgument(address);
}

/* The copy runs in every turn, whichever branch the original is in, so it must not trap. */
static bool
can_run_ahead(ink_value instruction)
{
   switch (LLVMGetInstructionOpcode(instruction)) {
   case LLVMLoad:
      return ink_is_parked(instruction) ||
             (ink_is_pure(instruction) && is_member_of_argument(LLVMGetOperand(instruction, 0)));
   case LLVMSDiv:
   case LLVMUDiv:
   case LLVMSRem:
   case LLVMURem:
      return false;
   default:
      return ink_is_pure(instruction);
   }
}

/* NULL if it cannot be copied. */
static ink_value
copy(struct ink_builder *b, ink_value value, unsigned *budget)
{
   struct ink_ahead *ahead = b->emission->ahead;
   if (value == ahead->main->index)
      return ahead->index;
   if (!is_in_main_loop(ahead, value))
      return value;
   const struct hash_entry *known = _mesa_hash_table_search(ahead->copies, value);
   if (known)
      return known->data;

   ink_value operands[4];
   const int count = LLVMGetNumOperands(value);
   if (!*budget || count > (int)ARRAY_SIZE(operands) || !can_run_ahead(value))
      return NULL;
   --*budget;
   for (int i = 0; i < count; i++) {
      operands[i] = copy(b, LLVMGetOperand(value, i), budget);
      if (!operands[i])
         return NULL;
   }

   ink_value clone = LLVMInstructionClone(value);
   for (int i = 0; i < count; i++)
      LLVMSetOperand(clone, i, operands[i]);
   LLVMInsertIntoBuilder(b->ir, clone);
   b->emission->failed |= !_mesa_hash_table_insert(ahead->copies, value, clone);
   return clone;
}

bool
ink_copy_ahead(struct ink_builder *b, ink_value *values, unsigned count)
{
   ink_label resume = ink_go_ahead(b);
   unsigned budget = MOST_COPIED;
   bool copied = true;
   for (unsigned i = 0; copied && i < count; i++) {
      if (values[i]) {
         values[i] = copy(b, values[i], &budget);
         copied = values[i] != NULL;
      }
   }
   ink_come_back(b, resume);
   return copied;
}

struct ink_handover
ink_make_handover(struct ink_builder *b, unsigned vectors)
{
   /* An odd stride spreads the turns over the cache. */
   vectors |= 1;
   ink_value words = ink_stack_words(b, b->emission->ahead->most_turns * vectors * b->lanes);
   struct ink_handover handover = {
      .main = ink_address(b, words, b->emission->ahead->main->index, 4 * vectors)};

   ink_label resume = ink_go_ahead(b);
   handover.ahead = ink_address(b, words, b->emission->ahead->index, 4 * vectors);
   ink_come_back(b, resume);
   b->emission->ahead->has_work = true;
   return handover;
}
