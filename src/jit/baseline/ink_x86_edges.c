/* SPDX-License-Identifier: MIT
 * Carries the registers' tenants from block to block.
 *
 * The first jump to a block decides what the registers hold at its start. Every later jump, such as
 * the one back to a loop's head, makes them hold the same.
 */
#include "jit/baseline/ink_x86.h"

#include "util/bitscan.h"

/* In instructions. A value that is needed later would most likely give way again first. */
#define SOON 48

static bool
is_needed_from(const struct ink_x86 *a, const struct ink_instruction *x, uint32_t position)
{
   return ink_home(&a->frame, x)->last >= position;
}

static bool
is_made_before(const struct ink_instruction *x, const struct ink_block_node *block)
{
   return !x->block || ink_dominates(x->block, block->dominator);
}

static bool
is_same(struct ink_x86_tenant one, struct ink_x86_tenant other)
{
   return one.value->id == other.value->id && one.piece == other.piece;
}

static uint32_t
first_use_from(const struct ink_x86 *a, const struct ink_instruction *x, uint32_t position)
{
   const struct ink_x86_use *use = x->block ? ink_x86_choice(a, x)->uses : NULL;
   while (use && use->position < position)
      use = use->next;
   return use ? use->position : INK_NEVER;
}

static bool
holds_variable(const struct ink_x86 *a, unsigned reg)
{
   return a->now.tenants[reg].value->operation == INK_VARIABLE;
}

/* A value from before a loop can then give way in it without a store. A variable need not be stored
 * for the next turn.
 */
static void
make_room_for_loop(struct ink_x86 *a, const struct ink_block_node *head)
{
   const bool is_settled = ink_x86_load_invariants(a, head);
   u_foreach_bit(reg, a->now.taken) {
      const bool stays =
         is_settled || first_use_from(a, a->now.tenants[reg].value, a->frame.starts[head->id]) <
                          a->frame.starts[head->loop_end + 1];
      if (stays && holds_variable(a, reg))
         a->now.dirty |= 1u << reg;
      else if (is_needed_from(a, a->now.tenants[reg].value, a->frame.position + 1))
         ink_x86_clean(a, reg);
      if (!stays)
         ink_x86_vacate(a, reg);
   }
}

/* By the other ways into a block. Fetching a lazy value may take further registers. */
static bool
is_worth_fetching(const struct ink_x86 *a, unsigned reg, const struct ink_block_node *block)
{
   const struct ink_instruction *x = a->now.tenants[reg].value;
   const uint32_t start = a->frame.starts[block->id];
   return ink_x86_form(a, x) != INK_LAZY &&
          (block->loop == block || (a->now.dirty >> reg & 1) || !x->block ||
           (block->loop && x->block->id < block->loop->id) ||
           first_use_from(a, x, start) - start < SOON);
}

static struct ink_x86_registers *
decide(struct ink_x86 *a, const struct ink_block_node *block)
{
   if (block->loop == block)
      make_room_for_loop(a, block);

   struct ink_x86_registers *start = INK_ALLOCATE(a->frame.module, struct ink_x86_registers, 1);
   u_foreach_bit(reg, a->now.taken) {
      const struct ink_instruction *x = a->now.tenants[reg].value;
      if (is_needed_from(a, x, a->frame.starts[block->id]) && is_made_before(x, block) &&
          (block->predecessors == 1 || is_worth_fetching(a, reg, block))) {
         start->tenants[reg] = a->now.tenants[reg];
         start->taken |= 1u << reg;
      }
   }
   start->dirty = start->taken & a->now.dirty;
   return start;
}

static void
conform(struct ink_x86 *a, const struct ink_block_node *block)
{
   const struct ink_x86_registers *wanted = a->at_start[block->id];
   uint32_t missing = wanted->taken;
   u_foreach_bit(reg, a->now.taken) {
      const struct ink_instruction *x = a->now.tenants[reg].value;
      const bool is_wanted = wanted->taken >> reg & 1;
      if (is_wanted && is_same(a->now.tenants[reg], wanted->tenants[reg])) {
         missing &= ~(1u << reg);
         if (!(wanted->dirty >> reg & 1))
            ink_x86_clean(a, reg);
         continue;
      }

      /* A branch has another way on, which needs what gives way here. */
      const bool is_needed_there =
         is_made_before(x, block) && is_needed_from(a, x, a->frame.starts[block->id]);
      if (is_needed_there ||
          (is_wanted && is_needed_from(a, x, a->frame.position + !holds_variable(a, reg))))
         ink_x86_clean(a, reg);
      if (is_wanted)
         ink_x86_vacate(a, reg);
   }
   u_foreach_bit(reg, missing)
      ink_x86_fetch(a, reg, wanted->tenants[reg]);
}

void
ink_x86_leave_for(struct ink_x86 *a, const struct ink_block_node *from,
                  const struct ink_block_node *to)
{
   if (a->at_start[to->id])
      conform(a, to);
   else if (to->predecessors > 1 || to->id != from->id + 1)
      a->at_start[to->id] = decide(a, to);
}

void
ink_x86_arrive_at(struct ink_x86 *a, const struct ink_block_node *block)
{
   const struct ink_x86_registers *start = a->at_start[block->id];
   if (!start)
      return;

   ink_x86_forget(a);
   a->now = *start;
   u_foreach_bit(reg, start->taken)
      ink_home(&a->frame, start->tenants[reg].value)->registers[start->tenants[reg].piece] = reg;
}
