/* SPDX-License-Identifier: MIT
 * Builds the basic blocks of loops and branches.
 */
#include "jit/ir/ink_flow.h"

#include "jit/ir/ink_emission.h"

/* What the turns of a parallel loop hand from stage to stage must stay in the first-level cache. */
#define LANES_AT_ONCE 128
#define FEWEST_TURNS  8

ink_label
ink_new_label(struct ink_builder *b)
{
   return ink_scratch(b, sizeof(struct ink_block_node));
}

static void
jump(struct ink_builder *b, ink_label target)
{
   ink_end_block(b, INK_JUMP, NULL, 0, target, NULL);
}

static void
branch_on(struct ink_builder *b, ink_value condition, ink_label then, ink_label otherwise)
{
   assert(condition->type == INK_I1);
   ink_end_block(b, INK_BRANCH, &condition, 1, then, otherwise);
}

ink_label
ink_current_label(struct ink_builder *b)
{
   return b->emission->block;
}

void
ink_continue_at(struct ink_builder *b, ink_label label)
{
   b->emission->block = label;
}

ink_label
ink_hoist_begin(struct ink_builder *b)
{
   ink_label resume = ink_current_label(b);
   ink_continue_at(b, b->emission->procedure->entry);
   return resume;
}

void
ink_hoist_end(struct ink_builder *b, ink_label resume)
{
   ink_continue_at(b, resume);
}

ink_value
ink_variable(struct ink_builder *b, ink_value initial)
{
   ink_value variable = ink_add_to_entry(b, INK_VARIABLE, INK_POINTER, initial->type);
   ink_set(b, variable, initial);
   return variable;
}

ink_value
ink_get(struct ink_builder *b, ink_value variable)
{
   assert(variable->operation == INK_VARIABLE);
   return ink_emit(b, INK_GET, variable->number, &variable, 1);
}

void
ink_set(struct ink_builder *b, ink_value variable, ink_value value)
{
   assert(variable->operation == INK_VARIABLE && variable->number == value->type);
   ink_emit(b, INK_SET, INK_VOID, (ink_value[]){variable, value}, 2);
}

ink_value
ink_stack_words(struct ink_builder *b, unsigned count)
{
   return ink_add_to_entry(b, INK_STACK, INK_POINTER, INT64_C(4) * count);
}

static ink_value
as_integer(struct ink_builder *b, struct ink_operand operand)
{
   return operand.value ? operand.value : ink_int(b, (int64_t)operand.number);
}

/* The block before the head takes what is moved out of the loop. */
struct ink_loop
ink_loop_begin(struct ink_builder *b, struct ink_operand start, struct ink_operand end,
               struct ink_operand step)
{
   ink_value first = as_integer(b, start);
   struct ink_loop loop = {.end = as_integer(b, end), .step = as_integer(b, step)};
   loop.counter = ink_variable(b, first);
   loop.exit = ink_if_begin(b, ink_lt(b, first, loop.end));
   loop.head = ink_do(b);
   loop.index = ink_get(b, loop.counter);
   return loop;
}

void
ink_loop_end(struct ink_builder *b, struct ink_loop *loop)
{
   ink_value next = ink_add(b, loop->index, loop->step);
   if (next->operation == INK_ADD)
      next->flags |= INK_NO_WRAP;
   ink_set(b, loop->counter, next);
   branch_on(b, ink_lt(b, next, loop->end), loop->head, loop->exit);
   ink_begin_block(b, loop->exit);
   loop->head = NULL;
}

struct ink_turns
ink_turns_begin(struct ink_builder *b, ink_value end, unsigned step, bool are_independent)
{
   assert(util_is_power_of_two_nonzero(step));
   const unsigned most = are_independent ? CLAMP(LANES_AT_ONCE / step, FEWEST_TURNS, 32) : 1;
   struct ink_turns turns = {
      ink_loop_begin(b, INK_OPERAND(0), INK_OPERAND(end), INK_OPERAND(most * step))};
   turns.index = turns.chunks.index;
   if (!are_independent)
      return turns;

   ink_value left = ink_add(b, ink_sub(b, end, turns.chunks.index), step - 1);
   turns.count = ink_min(b, ink_ushr(b, left, util_logbase2(step)), most);
   turns.counter = ink_variable(b, ink_int(b, 0));

   struct ink_module *module = b->emission->module;
   assert(b->emission->procedure == module->main);
   turns.loop = ink_scratch(b, sizeof(*turns.loop));
   *turns.loop = (struct ink_parallel_loop){module->parallel_loops, ink_do(b), .most_turns = most};
   module->parallel_loops = turns.loop;
   assert(!turns.loop->next || turns.loop->next->latch);
   turns.loop->turn = ink_get(b, turns.counter);
   ink_if_end(b, ink_new_label(b));
   turns.index = ink_add(b, turns.chunks.index, ink_shl(b, turns.loop->turn, util_logbase2(step)));
   return turns;
}

void
ink_turns_end(struct ink_builder *b, struct ink_turns *turns)
{
   if (turns->loop) {
      ink_if_end(b, turns->loop->latch = ink_new_label(b));
      ink_value next = ink_add(b, turns->loop->turn, 1);
      ink_set(b, turns->counter, next);
      ink_while(b, turns->loop->head, ink_lt(b, next, turns->count));
   }
   ink_loop_end(b, &turns->chunks);
}

bool
ink_is_in_parallel_loop(const struct ink_builder *b)
{
   const struct ink_module *module = b->emission->module;
   return module->parallel_loops && !module->parallel_loops->latch &&
          b->emission->procedure == module->main;
}

ink_label
ink_do(struct ink_builder *b)
{
   ink_label head = ink_new_label(b);
   ink_if_end(b, head);
   return head;
}

void
ink_while(struct ink_builder *b, ink_label head, ink_value condition)
{
   ink_label exit = ink_new_label(b);
   branch_on(b, condition, head, exit);
   ink_begin_block(b, exit);
}

ink_label
ink_if_begin(struct ink_builder *b, ink_value condition)
{
   ink_label otherwise = ink_new_label(b);
   ink_go_to_unless(b, condition, otherwise);
   return otherwise;
}

ink_label
ink_else(struct ink_builder *b, ink_label branch)
{
   ink_label end = ink_new_label(b);
   jump(b, end);
   ink_begin_block(b, branch);
   return end;
}

void
ink_if_end(struct ink_builder *b, ink_label branch)
{
   jump(b, branch);
   ink_begin_block(b, branch);
}

ink_label
ink_if_rarely_begin(struct ink_builder *b, ink_value condition)
{
   ink_label before = ink_current_label(b), otherwise = ink_if_begin(b, condition);
   before->exit->flags |= INK_UNLIKELY;
   return otherwise;
}

void
ink_go_to(struct ink_builder *b, ink_label label)
{
   jump(b, label);
   ink_begin_block(b, ink_new_label(b));
}

void
ink_go_to_unless(struct ink_builder *b, ink_value condition, ink_label label)
{
   ink_label then = ink_new_label(b);
   branch_on(b, condition, then, label);
   ink_begin_block(b, then);
}

void
ink_return_if(struct ink_builder *b, ink_value condition)
{
   assert(b->emission->procedure == b->emission->module->main);
   ink_label otherwise = ink_if_begin(b, condition);
   ink_end_block(b, INK_RETURN, (ink_value[]){ink_int(b, 0)}, 1, NULL, NULL);
   ink_begin_block(b, otherwise);
}
