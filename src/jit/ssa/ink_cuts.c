/* SPDX-License-Identifier: MIT
 * Chooses where to cut a loop's body, by a rough model of an out-of-order processor.
 *
 * The processor takes instructions in at a steady rate, and each then waits until its operands are
 * ready. That wait is its lag, which grows along a chain of dependent instructions. Only so many
 * can wait at once, so a long lag keeps the next turn out and leaves the arithmetic units idle.
 * After a cut every earlier value is ready, and the lag starts again at 0.
 *
 * So a stage is given a cost: what its instructions' lags exceed a harmless one by, and a price for
 * its loop and for each value that it hands over. Stage after stage, the cut goes where that cost
 * is least.
 */
#include "jit/ssa/ink_fission.h"
#include "util/macros.h"

/* Time passes by 1 for a scalar instruction and by 2 for each vector register that is written. */
#define PER_CYCLE 8

#define HARMLESS_LAG (20 * PER_CYCLE)

/* As much as one vector instruction that waits for 20 cycles too long. */
#define VALUE_COST (2 * 20 * PER_CYCLE)
#define LOOP_COST  (6 * VALUE_COST)

/* Once a stage costs this much more than at its best cut, no better one is looked for. */
#define HORIZON (30 * VALUE_COST)

/* The state after an instruction. Costs are sums of lags. */
struct model {
   const struct ink_body *body;
   uint32_t clock;
   int cost;
   uint32_t stage_start, no_cut_until; /* positions */
   int live;                           /* registers, of values that this stage has made */
   bool is_rare;
};

/* In cycles. */
static unsigned
latency_of(const struct ink_instruction *x)
{
   switch (x->operation) {
   case INK_BITCAST:
   case INK_FREEZE:
   case INK_OPAQUE:
   case INK_ADDRESS:
   case INK_GET:
   case INK_SET:
   case INK_RESULT:
      return 0;
   case INK_DIV:
      return 11;
   case INK_SQRT:
      return 15;
   case INK_LOAD:
      return x->flags & INK_FIXED ? 14 : 5;
   case INK_STORE:
      return 12;
   case INK_MASK_BITS:
      return 6;
   case INK_CALL:
      return 30;
   default:
      return ink_is_word(x->type) ? 1 : ink_is_float_type(x->type) ? 3 : 2;
   }
}

static unsigned
time_for(const struct ink_body *body, const struct ink_instruction *x)
{
   if (x->operation == INK_CALL)
      return x->callee->size;
   if (ink_fission_note(body, x)->repeatable_until || !latency_of(x))
      return 0;
   return MAX2(2 * ink_registers_for(body->module, x->type), 1);
}

static int
registers_to_hand_over(const struct model *m, ink_type type)
{
   return type == INK_VOID ? 0 : (int)MAX2(ink_registers_for(m->body->module, type), 1);
}

static struct ink_instruction *
object_of(const struct ink_instruction *x)
{
   const bool accesses = x->operation == INK_LOAD || x->operation == INK_GET ||
                         x->operation == INK_STORE || x->operation == INK_SET;
   struct ink_instruction *base = accesses ? ink_base_of(x->operands[0]) : NULL;
   return base && ink_is_on_stack(base) ? base : NULL;
}

static uint32_t
start_of(const struct model *m, const struct ink_instruction *x)
{
   uint32_t start = m->clock;
   for (unsigned i = 0; i < x->count; i++) {
      if (ink_is_in_body(m->body, x->operands[i]))
         start = MAX2(start, ink_fission_note(m->body, x->operands[i])->ready);
   }
   if (x->operation < INK_SET && object_of(x) && ink_is_private(m->body, object_of(x)))
      start = MAX2(start, ink_fission_note(m->body, object_of(x))->ready);
   return start;
}

/* No other turn may come between a shared variable's GET and its SET, nor between a store to shared
 * words and the loads after it.
 */
static void
access_object(struct model *m, const struct ink_instruction *x)
{
   struct ink_fission_note *object = ink_fission_note(m->body, object_of(x));
   if (x->operation >= INK_SET)
      object->ready = ink_fission_note(m->body, x)->ready;
   if (x->operation == INK_SET && object->last_write == ink_fission_note(m->body, x)->position &&
       ink_is_private(m->body, object_of(x)))
      m->live += registers_to_hand_over(m, x->operands[1]->type);
   if (x->operation == INK_GET && object->last_read == ink_fission_note(m->body, x)->position &&
       object->last_write >= m->stage_start && ink_is_private(m->body, object_of(x)))
      m->live -= registers_to_hand_over(m, x->type);
   if (ink_is_private(m->body, object_of(x)))
      return;
   if (x->operation == INK_GET)
      m->no_cut_until = MAX2(m->no_cut_until, object->last_write);
   else if (x->operation == INK_STORE)
      m->no_cut_until = MAX2(m->no_cut_until, object->last_read);
}

static void
count_live_values(struct model *m, const struct ink_instruction *x)
{
   const struct ink_fission_note *note = ink_fission_note(m->body, x);
   if (note->last_use && !note->repeatable_until)
      m->live += registers_to_hand_over(m, x->type);
   for (unsigned i = 0; i < x->count; i++) {
      if (!ink_is_in_body(m->body, x->operands[i]) || (i && x->operands[i] == x->operands[i - 1]))
         continue;
      const struct ink_fission_note *operand = ink_fission_note(m->body, x->operands[i]);
      if (operand->position >= m->stage_start && operand->last_use == note->position &&
          !operand->repeatable_until)
         m->live -= registers_to_hand_over(m, x->operands[i]->type);
   }
}

static void
run(struct model *m, const struct ink_instruction *x)
{
   struct ink_fission_note *note = ink_fission_note(m->body, x);
   const uint32_t start = start_of(m, x), time = time_for(m->body, x);
   note->ready = note->repeatable_until ? 0 : start + PER_CYCLE * latency_of(x);
   m->cost += ((int)(start - m->clock) - HARMLESS_LAG) * (int)MIN2(time, 64);
   m->clock += time;
   if (object_of(x))
      access_object(m, x);
   count_live_values(m, x);
}

/* The slowest of the usual ways into a block sets its state. */
static void
leave_block(const struct model *m, const struct ink_block_node *block, struct model *arrivals)
{
   for (unsigned i = 0; !m->is_rare && i < 2 && block->targets[i]; i++) {
      struct model *next = &arrivals[block->targets[i]->id];
      if ((i || !(block->exit->flags & INK_UNLIKELY)) && (!next->body || next->clock < m->clock))
         *next = *m;
   }
}

static void
enter_block(struct model *m, const struct model *arrival)
{
   m->is_rare = !arrival->body;
   if (arrival->body) {
      m->clock = arrival->clock;
      m->cost = arrival->stage_start == m->stage_start ? arrival->cost : 0;
   }
}

/* Runs a stage from the start of a block. Returns the instruction after which to cut it, or NULL.
 */
static struct ink_instruction *
find_cut(struct model *m, const struct ink_block_node *block, struct model *arrivals)
{
   struct ink_instruction *best = NULL;
   int least_cost = 0;
   for (; block != m->body->loop->latch;
        block = block->next, enter_block(m, &arrivals[block->id])) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         run(m, x);
         if (m->is_rare)
            continue;
         if (best && m->cost > least_cost + HORIZON)
            return best;

         const int cost = m->cost + LOOP_COST + VALUE_COST * MAX2(m->live, 0);
         if (x != block->exit && x->next->operation != INK_RESULT && m->cost < 0 &&
             ink_fission_note(m->body, x)->position >= m->no_cut_until &&
             (!best || cost < least_cost)) {
            best = x;
            least_cost = cost;
         }
      }
      leave_block(m, block, arrivals);
   }
   return m->cost > least_cost ? best : NULL;
}

/* Returns the second half of its block. */
static struct ink_block_node *
cut_after(const struct ink_body *body, struct ink_instruction *x)
{
   struct ink_block_node *block = x->block;
   struct ink_block_node *rest = INK_ALLOCATE(body->module, struct ink_block_node, 1);
   *rest = *block;
   rest->first = x->next;
   rest->starts_stage = true;
   INK_FOR_EACH_INSTRUCTION(rest, moved)
      moved->block = rest;

   block->last = x;
   block->next = block->targets[0] = rest;
   block->targets[1] = NULL;
   block->exit = ink_new_instruction(body->module, INK_JUMP, INK_VOID, NULL, 0);
   x->next = NULL;

   /* The turns come back to the head of an inner loop from another stage. */
   for (struct ink_block_node *head = block->loop; head != body->loop->head;
        head = head->outer_loop)
      head->starts_stage = true;
   return rest;
}

bool
ink_cut_body(const struct ink_body *body)
{
   const struct ink_block_node *block = body->loop->head;
   struct model *arrivals = INK_ALLOCATE(body->module, struct model, body->loop->latch->id + 1);
   struct model m = {body, .stage_start = body->first};
   for (struct ink_instruction *x; (x = find_cut(&m, block, arrivals));) {
      block = cut_after(body, x);
      m = (struct model){body, m.clock + 256 * PER_CYCLE,
                         .stage_start = ink_fission_note(body, block->first)->position};
   }
   return block != body->loop->head;
}
