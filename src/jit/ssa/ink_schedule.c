/* SPDX-License-Identifier: MIT
 * Orders instructions so that fewer values are live at once, and so fewer are spilled.
 *
 * The emitters state their work in the order that reads best: all loads first, then one stage after
 * another. Here a value waits until something needs it. The roots of a block keep their order, and
 * each is preceded by what it still lacks, depth first. Effects are roots, and so are values that
 * other blocks use. A leaf, which is a load or little more, also sinks into the block that uses it.
 * No read passes its deadline.
 *
 * Depth first, independent chains no longer run side by side. So arithmetic keeps its order, as if
 * it were all roots, unless that would spill much more.
 */
#include <stdlib.h>

#include "jit/ssa/ink_writes.h"
#include "util/macros.h"

/* A position counts a procedure's instructions as they were, in the order of its blocks. */
struct note {
   uint32_t position, depth;
   uint32_t deadline; /* of a read */
   uint32_t visit;    /* the last ordering that has placed it */
   uint32_t uses_left;
   struct ink_block_node *users; /* the nearest block that dominates them all */
   struct ink_instruction *next_due;
   bool is_leaf, leaves_block;
};

struct scheduler {
   struct ink_module *module;
   struct note *notes;
   struct ink_instruction **all;   /* by position */
   struct ink_instruction **due;   /* by position: a list of the reads that have this deadline */
   struct ink_instruction **stack; /* of those that wait for their operands */
   uint32_t *starts;               /* of the blocks */
   uint32_t visit;
   struct ink_next_writes writes;
};

struct order {
   struct ink_instruction **list;
   unsigned count;
};

static struct note *
note_of(const struct scheduler *s, const struct ink_instruction *x)
{
   assert(x->block);
   return &s->notes[x->id];
}

static bool
is_leaf(const struct scheduler *s, const struct ink_instruction *x)
{
   const bool is_splat = x->operation == INK_SHUFFLE && !ink_type_width(x->operands[0]->type);
   if (is_splat || x->operation == INK_BITCAST || x->operation == INK_PERMUTE ||
       x->operation == INK_PERMUTE_TWO)
      return x->operands[0]->block && note_of(s, x->operands[0])->is_leaf;
   return ink_is_read(x) || x->operation == INK_ADDRESS;
}

static uint32_t
depth_of(const struct scheduler *s, const struct ink_instruction *x)
{
   uint32_t depth = 0;
   for (unsigned i = 0; i < x->count; i++) {
      if (x->operands[i]->block == x->block)
         depth = MAX2(depth, note_of(s, x->operands[i])->depth);
   }
   return depth + 1;
}

static void
number_instructions(struct scheduler *s, const struct ink_procedure *procedure)
{
   uint32_t position = 0;
   INK_FOR_EACH_BLOCK(procedure, block) {
      s->starts[block->id] = position;
      INK_FOR_EACH_INSTRUCTION(block, x) {
         *note_of(s, x) =
            (struct note){position, depth_of(s, x), INK_NEVER, .is_leaf = is_leaf(s, x)};
         s->all[position++] = x;
      }
      block->first = block->last = NULL;
   }
}

static struct ink_block_node *
common_dominator(struct ink_block_node *one, const struct ink_block_node *other)
{
   while (!ink_dominates(one, other))
      one = one->dominator;
   return one;
}

/* Within one loop, every way to a later block keeps to the positions in between. */
static struct ink_block_node *
latest_block(const struct scheduler *s, const struct ink_instruction *leaf)
{
   const struct note *note = note_of(s, leaf);
   struct ink_block_node *block = note->users ? note->users : leaf->block;
   while (block != leaf->block &&
          (block->loop != leaf->block->loop || s->starts[block->id] > note->deadline))
      block = block->dominator;
   return block;
}

/* Goes backwards, so an instruction's users have found their blocks before it does. */
static void
sink_leaves(struct scheduler *s, const struct ink_procedure *procedure)
{
   ink_start_at_end(&s->writes);
   for (uint32_t position = procedure->size; position-- > 0;) {
      struct ink_instruction *x = s->all[position];
      struct note *note = note_of(s, x);
      if (x->operation >= INK_SET)
         ink_note_effect(&s->writes, x, position);
      if (ink_is_read(x))
         note->deadline = ink_deadline(&s->writes, x);
      if (note->is_leaf)
         x->block = latest_block(s, x);
      if (ink_is_read(x) && note->deadline != INK_NEVER &&
          s->all[note->deadline]->block == x->block) {
         note->next_due = s->due[note->deadline];
         s->due[note->deadline] = x;
      }

      x->next = x->block->first;
      x->block->first = x;
      for (unsigned i = 0; i < x->count; i++) {
         struct note *operand = x->operands[i]->block ? note_of(s, x->operands[i]) : NULL;
         if (operand) {
            operand->leaves_block |= operand->users && operand->users != x->block;
            operand->users = operand->users ? common_dominator(operand->users, x->block) : x->block;
         }
      }
      note->leaves_block |= note->users != x->block;
   }
}

/* The deepest operand that has yet to be placed, or NULL. */
static struct ink_instruction *
missing_operand(const struct scheduler *s, const struct ink_instruction *x)
{
   struct ink_instruction *deepest = NULL;
   for (unsigned i = 0; i < x->count; i++) {
      struct ink_instruction *operand = x->operands[i];
      if (operand->block == x->block && note_of(s, operand)->visit != s->visit &&
          (!deepest || note_of(s, operand)->depth > note_of(s, deepest)->depth))
         deepest = operand;
   }
   return deepest;
}

static void
place(struct scheduler *s, struct order *order, struct ink_instruction *root)
{
   unsigned waiting = note_of(s, root)->visit != s->visit;
   s->stack[0] = root;
   while (waiting) {
      struct ink_instruction *x = s->stack[waiting - 1], *operand = missing_operand(s, x);
      if (operand) {
         s->stack[waiting++] = operand;
      } else {
         note_of(s, x)->visit = s->visit;
         order->list[order->count++] = x;
         waiting--;
      }
   }
}

static bool
is_root(const struct scheduler *s, const struct ink_instruction *x, bool is_depth_first)
{
   if (x->operation < INK_ADD || x->operation >= INK_RESULT || note_of(s, x)->leaves_block)
      return true;
   return !is_depth_first && !note_of(s, x)->is_leaf && !ink_is_word(x->type) &&
          x->operation != INK_BITCAST;
}

static void
make_order(struct scheduler *s, const struct ink_block_node *block, bool is_depth_first,
           struct order *order)
{
   s->visit++;
   order->count = 0;
   INK_FOR_EACH_INSTRUCTION(block, x) {
      if (!is_root(s, x, is_depth_first))
         continue;
      for (struct ink_instruction *operand; (operand = missing_operand(s, x));)
         place(s, order, operand);
      for (struct ink_instruction *read = s->due[note_of(s, x)->position]; read;
           read = note_of(s, read)->next_due)
         place(s, order, read);
      place(s, order, x);
   }
}

/* Roughly: the block's own values that are made while the vector registers are full. */
static unsigned
count_spills(const struct scheduler *s, const struct order *order)
{
   const unsigned room = s->module->cpu == INK_CPU_AVX512 ? 28 : 12;
   unsigned live = 0, spills = 0;
   for (unsigned at = 0; at < order->count; at++) {
      const struct ink_instruction *x = order->list[at];
      for (unsigned i = 0; i < x->count; i++) {
         const struct ink_instruction *operand = x->operands[i];
         if (operand->block == x->block && !note_of(s, operand)->leaves_block &&
             --note_of(s, operand)->uses_left == 0)
            live -= ink_registers_for(s->module, operand->type);
      }
      note_of(s, x)->uses_left = x->uses;
      live += note_of(s, x)->leaves_block ? 0 : ink_registers_for(s->module, x->type);
      spills += live > room ? live - room : 0;
   }
   return spills;
}

static void
order_block(struct scheduler *s, struct ink_block_node *block, struct order orders[2])
{
   const struct order *best = &orders[0];
   make_order(s, block, false, &orders[0]);
   const unsigned spills = count_spills(s, best);
   if (spills > 0) {
      make_order(s, block, true, &orders[1]);
      assert(orders[0].count == orders[1].count);
      if (2 * count_spills(s, &orders[1]) < spills)
         best = &orders[1];
   }

   block->first = block->last = NULL;
   for (unsigned i = 0; i < best->count; i++)
      ink_append(block, best->list[i]);
}

void
ink_schedule(struct ink_module *module)
{
   struct scheduler s = {module, INK_ALLOCATE(module, struct note, module->value_count)};
   ink_next_writes_init(&s.writes, module);
   for (const struct ink_procedure *p = module->main; p; p = p->next) {
      s.all = INK_ALLOCATE(module, struct ink_instruction *, p->size);
      s.due = INK_ALLOCATE(module, struct ink_instruction *, p->size);
      s.stack = INK_ALLOCATE(module, struct ink_instruction *, p->size);
      s.starts = INK_ALLOCATE(module, uint32_t, p->block_count);
      number_instructions(&s, p);
      sink_leaves(&s, p);

      /* The positions are no longer needed. */
      struct order orders[] = {{s.all}, {INK_ALLOCATE(module, struct ink_instruction *, p->size)}};
      INK_FOR_EACH_BLOCK(p, block)
         order_block(&s, block, orders);
   }
}
