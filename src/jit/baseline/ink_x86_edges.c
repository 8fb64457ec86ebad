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

static bool
is_used_soon(const struct ink_x86 *a, const struct ink_instruction *x,
             const struct ink_block_node *block)
{
   const uint32_t start = a->frame.starts[block->id];
   const struct ink_x86_use *use = x->block ? ink_x86_choice(a, x)->uses : NULL;
   while (use && use->position < start)
      use = use->next;
   return use && use->position - start < SOON;
}

static bool
holds_variable(const struct ink_x86 *a, unsigned reg)
{
   return a->now.tenants[reg].value->operation == INK_VARIABLE;
}

static bool
is_tenant_in(const struct ink_x86 *a, unsigned reg, const struct ink_x86_registers *registers)
{
   return (registers->taken >> reg & 1) && is_same(a->now.tenants[reg], registers->tenants[reg]);
}

/* Every other way into the block will have to fetch it. For a lazy value that may take further
 * registers.
 */
static bool
is_worth_keeping(const struct ink_x86 *a, unsigned reg, const struct ink_block_node *block)
{
   const struct ink_instruction *x = a->now.tenants[reg].value;
   if (block->predecessors == 1)
      return true;
   if (ink_x86_form(a, x) == INK_LAZY)
      return false;

   const struct ink_x86_registers *head = block->loop ? a->at_start[block->loop->id] : NULL;
   if (head && head->last_whole_loop && (block->loop == block || is_tenant_in(a, reg, head)))
      return true;
   const bool saves_a_store = (a->now.dirty >> reg & 1) && !holds_variable(a, reg);
   return is_used_soon(a, x, block) || (saves_a_store && block->loop != block);
}

/* At a loop's head only the variables are dirty. Nothing else then takes a store to give way in the
 * loop, and no variable takes one for the next turn.
 */
static void
decide(struct ink_x86 *a, const struct ink_block_node *block)
{
   struct ink_x86_registers *start = INK_ALLOCATE(a->frame.module, struct ink_x86_registers, 1);
   const bool is_head = block->loop == block;
   a->at_start[block->id] = start;
   start->last_whole_loop = is_head && ink_x86_load_invariants(a, block);

   u_foreach_bit(reg, a->now.taken) {
      const struct ink_instruction *x = a->now.tenants[reg].value;
      if (!is_needed_from(a, x, a->frame.starts[block->id]) || !is_made_before(x, block))
         continue;

      const bool stays = is_worth_keeping(a, reg, block);
      if (!stays || (is_head && !holds_variable(a, reg)))
         ink_x86_clean(a, reg);
      if (stays) {
         start->tenants[reg] = a->now.tenants[reg];
         start->taken |= 1u << reg;
         start->dirty |= holds_variable(a, reg) && is_head ? 1u << reg : a->now.dirty & 1u << reg;
      }
   }
}

static void
conform(struct ink_x86 *a, const struct ink_block_node *block)
{
   const struct ink_x86_registers *wanted = a->at_start[block->id];
   uint32_t missing = wanted->taken;
   u_foreach_bit(reg, a->now.taken) {
      const struct ink_instruction *x = a->now.tenants[reg].value;
      const bool is_wanted = wanted->taken >> reg & 1;
      if (is_tenant_in(a, reg, wanted)) {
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
      decide(a, to);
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
