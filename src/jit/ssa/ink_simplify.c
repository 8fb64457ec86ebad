/* SPDX-License-Identifier: MIT
 * The few optimisations that are worth their time for code that may run only once.
 *
 * One pass forwards replaces each value by an equal one that is already there: a constant, an
 * earlier instruction of the same form, or what a variable was last set to. One pass backwards from
 * the effects then drops whatever is not needed.
 */
#include <stdlib.h>

#include "jit/ssa/ink_ssa.h"
#include "util/macros.h"

/* What the passes note about a value. */
struct note {
   struct ink_instruction *replacement;

   /* Of a variable. */
   struct ink_instruction *latest; /* GET or SET, in the order of the blocks */
   struct ink_instruction *sets;   /* the last one */

   struct ink_instruction *earlier_set; /* of a SET: the one before, to the same variable */
   bool is_overwritten; /* of a SET: by the next, before any GET is left to read it */
};

struct simplifier {
   struct ink_module *module;
   bool is_last_optimiser;
   struct note *notes;
   unsigned note_count; /* later values are constants */
   struct ink_value_table known;
};

static struct note *
note_of(const struct simplifier *s, const struct ink_instruction *x)
{
   assert(x->id < s->note_count);
   return &s->notes[x->id];
}

static void
survey_variables(struct simplifier *s, struct ink_instruction *x)
{
   const bool names_variable = x->operation == INK_GET || x->operation == INK_SET;
   for (unsigned i = names_variable; i < x->count; i++) {
      assert(x->operands[i]->operation != INK_VARIABLE);
   }
   if (x->operation == INK_SET) {
      struct note *variable = note_of(s, x->operands[0]);
      note_of(s, x)->earlier_set = variable->sets;
      variable->sets = x;
   }
}

static void
replace_operands(const struct simplifier *s, struct ink_instruction *x)
{
   for (unsigned i = 0; i < x->count; i++) {
      if (x->operands[i]->block && note_of(s, x->operands[i])->replacement)
         x->operands[i] = note_of(s, x->operands[i])->replacement;
   }
}

/* Whether the only way into `to` comes from `from`, with no other way joining it. */
static bool
leads_straight(const struct ink_block_node *from, const struct ink_block_node *to)
{
   return ink_dominates(from, to) && from->id >= to->latest_join;
}

/* What a GET is known to read, or NULL. */
static struct ink_instruction *
forward_variable(struct simplifier *s, struct ink_instruction *get)
{
   struct note *variable = note_of(s, get->operands[0]);
   struct ink_instruction *latest = variable->latest;
   if (latest && latest->operation == INK_SET && !note_of(s, variable->sets)->earlier_set &&
       ink_dominates(latest->block, get->block))
      return latest->operands[1];
   if (latest && leads_straight(latest->block, get->block))
      return latest->operation == INK_SET ? latest->operands[1] : latest;

   variable->latest = get;
   return NULL;
}

static void
note_set(struct simplifier *s, struct ink_instruction *set)
{
   struct note *variable = note_of(s, set->operands[0]);
   if (variable->latest && variable->latest->operation == INK_SET) {
      const struct ink_block_node *block = variable->latest->block;
      while (block != set->block && !block->targets[1] && block->targets[0] &&
             block->targets[0]->id == block->id + 1 && block->targets[0]->predecessors == 1)
         block = block->targets[0];
      note_of(s, variable->latest)->is_overwritten = block == set->block;
   }
   variable->latest = set;
}

static void
absorb_offset(struct ink_instruction *access)
{
   const struct ink_instruction *address = access->operands[0];
   while (address->operation == INK_ADDRESS && address->operands[1]->operation == INK_CONSTANT) {
      const int64_t index = address->operands[1]->number;
      if (index != (int32_t)index || llabs(access->number + index * address->number) > 1 << 30)
         return;
      access->number += index * address->number;
      address = access->operands[0] = address->operands[0];
   }
}

static bool
is_invariant(const struct ink_instruction *x, const struct ink_block_node *loop)
{
   for (unsigned i = 0; i < x->count; i++) {
      if (x->operands[i]->block && x->operands[i]->block->id >= loop->id)
         return false;
   }
   return true;
}

static bool
is_parallel(const struct ink_module *module, const struct ink_block_node *head)
{
   const struct ink_parallel_loop *loop = module->parallel_loops;
   while (loop && loop->head != head)
      loop = loop->next;
   return loop != NULL;
}

/* The block before the outermost loop in which a value does not change. What a parallel loop holds
 * stays in it until it has been split.
 */
static struct ink_block_node *
earliest_block(const struct simplifier *s, const struct ink_instruction *x)
{
   struct ink_block_node *block = x->block;
   while (block->loop && is_invariant(x, block->loop) && ink_can_speculate(x) &&
          ink_dominates(block->loop, block) && !is_parallel(s->module, block->loop))
      block = block->loop->dominator;
   return block;
}

static struct ink_instruction *
find_equal(struct simplifier *s, struct ink_instruction *x)
{
   if (x->operation == INK_GET)
      return forward_variable(s, x);
   if (!ink_is_pure(x))
      return NULL;
   if (s->is_last_optimiser && (x->operation == INK_FREEZE || x->operation == INK_OPAQUE))
      return x->operands[0];

   if (s->is_last_optimiser)
      ink_rewrite(s->module, x);
   struct ink_instruction *folded = ink_fold(s->module, x);
   if (folded)
      return folded;

   struct ink_instruction **known = ink_find_value(s->module, &s->known, x);
   if (*known && ink_dominates((*known)->block, x->block))
      return *known;
   *known = x;
   if (s->is_last_optimiser || s->module->parallel_loops)
      x->block = earliest_block(s, x);
   return NULL;
}

static void
number_values(struct simplifier *s, struct ink_block_node *block)
{
   struct ink_instruction *next = block->first;
   block->first = block->last = NULL;
   block->exit->uses = 0;
   for (struct ink_instruction *x; (x = next) && x != block->exit;) {
      next = x->next;
      x->uses = 0;
      replace_operands(s, x);
      if (x->operation == INK_LOAD || x->operation == INK_STORE || x->operation == INK_PREFETCH)
         absorb_offset(x);
      if (x->operation == INK_SET)
         note_set(s, x);

      note_of(s, x)->replacement = find_equal(s, x);
      if (!note_of(s, x)->replacement)
         ink_append(x->block, x);
   }
   replace_operands(s, block->exit);
}

struct worklist {
   struct ink_instruction **items;
   unsigned count;
};

static void
use(struct worklist *work, struct ink_instruction *x)
{
   if (x->uses++ == 0 && x->block)
      work->items[work->count++] = x;
}

/* A SET matters only if its variable is read. */
static void
count_uses(struct simplifier *s, const struct ink_procedure *procedure, struct worklist *work)
{
   INK_FOR_EACH_BLOCK(procedure, block) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         if (x->operation > INK_SET)
            use(work, x);
      }
   }
   while (work->count) {
      const struct ink_instruction *x = work->items[--work->count];
      for (unsigned i = 0; i < x->count; i++)
         use(work, x->operands[i]);
      if (x->operation != INK_VARIABLE)
         continue;
      for (struct ink_instruction *set = note_of(s, x)->sets; set;
           set = note_of(s, set)->earlier_set) {
         if (!note_of(s, set)->is_overwritten)
            use(work, set);
      }
   }
}

static void
sweep(struct ink_procedure *procedure)
{
   procedure->size = 0;
   INK_FOR_EACH_BLOCK(procedure, block) {
      struct ink_instruction *next = block->first;
      block->first = block->last = NULL;
      for (struct ink_instruction *x; (x = next);) {
         next = x->next;
         if (x->uses || x->operation == INK_PARAMETER) {
            ink_append(block, x);
            procedure->size++;
         }
      }
   }
}

void
ink_simplify(struct ink_module *module, bool is_last_optimiser)
{
   struct simplifier s = {
      .module = module,
      .is_last_optimiser = is_last_optimiser,
      .notes = INK_ALLOCATE(module, struct note, module->value_count),
      .note_count = module->value_count,
   };
   struct worklist work = {INK_ALLOCATE(module, struct ink_instruction *, module->value_count)};

   for (struct ink_procedure *procedure = module->main; procedure; procedure = procedure->next) {
      ink_order_blocks(module, procedure);
      INK_FOR_EACH_BLOCK(procedure, block) {
         INK_FOR_EACH_INSTRUCTION(block, x)
            survey_variables(&s, x);
      }

      s.known = (struct ink_value_table){0};
      INK_FOR_EACH_BLOCK(procedure, block)
         number_values(&s, block);
      INK_FOR_EACH_BLOCK(procedure, block)
         ink_append(block, block->exit);
      count_uses(&s, procedure, &work);
      sweep(procedure);
   }
}
