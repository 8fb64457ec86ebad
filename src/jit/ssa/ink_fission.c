/* SPDX-License-Identifier: MIT
 * Loop fission: makes several short loops of a long one whose turns are independent.
 *
 * A shader is mostly long chains of dependent instructions, and a processor looks too few
 * instructions ahead to overlap one turn's chains with the next's. Short loops overlap well. So the
 * body is cut into stages, and each stage runs for all the turns before the next begins.
 *
 * A stage is a part of the body's flow with one way in. It has a word with a bit for each turn that
 * is pending there. A jump into another stage sets the turn's bit in that stage's word, and goes on
 * to the next turn. So cuts may lie within branches and inner loops, whose stages are run again
 * while their first has turns pending.
 *
 * Stages are short, so that bookkeeping counts. One that no turn can get past only counts its
 * turns, and one with a single way out passes on its whole word at once.
 */
#include "jit/ssa/ink_stages.h"

#include "util/macros.h"

static struct ink_instruction *
add_object(struct ink_fission *f, enum ink_operation operation, int64_t type_or_size)
{
   struct ink_instruction *object =
      ink_new_instruction(f->body.module, operation, INK_POINTER, NULL, 0);
   object->number = type_or_size;
   object->block = f->body.module->main->entry;
   object->next = object->block->first;
   return object->block->first = object;
}

/* Without a condition, it goes to the first target. */
static void
end_block(struct ink_fission *f, struct ink_block_node *block, struct ink_instruction *condition,
          struct ink_block_node *then, struct ink_block_node *otherwise)
{
   block->exit = ink_new_instruction(f->body.module, condition ? INK_BRANCH : INK_JUMP, INK_VOID,
                                     &condition, condition != NULL);
   block->targets[0] = then;
   block->targets[1] = otherwise;
}

static struct ink_block_node *
new_block(struct ink_fission *f)
{
   return INK_ALLOCATE(f->body.module, struct ink_block_node, 1);
}

static struct ink_block_node *
add_block(struct ink_stage_loop *stage, struct ink_block_node *block)
{
   if (stage->last)
      stage->last->next = block;
   return stage->last = block;
}

static struct ink_instruction *
word(struct ink_fission *f, int64_t bits)
{
   return ink_uniform_constant(f->body.module, INK_I32, bits);
}

/* An operation on words. */
static struct ink_instruction *
add(struct ink_fission *f, struct ink_block_node *block, enum ink_operation operation,
    struct ink_instruction *x, struct ink_instruction *y)
{
   const ink_type type = operation == INK_SET           ? INK_VOID
                         : ink_is_comparison(operation) ? INK_I1
                                                        : INK_I32;
   return ink_append_new(f->body.module, block, operation, type, x, y);
}

static void
add_pending(struct ink_fission *f, struct ink_block_node *block, const struct ink_stage_loop *stage,
            struct ink_instruction *turns)
{
   if (!stage->takes_all_turns)
      add(f, block, INK_SET, stage->pending,
          add(f, block, INK_OR, add(f, block, INK_GET, stage->pending, NULL), turns));
}

static uint32_t
position_of(const struct ink_fission *f, const struct ink_block_node *block)
{
   return ink_fission_note(&f->body, block->first)->position;
}

/* A block where ways from several stages meet starts one too. */
static void
find_stages(struct ink_fission *f)
{
   const struct ink_parallel_loop *loop = f->body.loop;
   struct ink_stage_loop *stage = &f->first;
   *stage = (struct ink_stage_loop){
      .entry = loop->head->next, .head = loop->head, .latch = loop->latch, .turn = loop->turn};
   loop->head->stage = stage;
   uint32_t farthest_jump = 0;
   INK_FOR_EACH_IN_BODY(&f->body, block) {
      if (block->starts_stage) {
         block->stage = stage->next = INK_ALLOCATE(f->body.module, struct ink_stage_loop, 1);
         *block->stage = (struct ink_stage_loop){NULL,
                                                 block,
                                                 .gate = new_block(f),
                                                 .head = new_block(f),
                                                 .latch = new_block(f),
                                                 .pending = add_object(f, INK_VARIABLE, INK_I32),
                                                 .position = position_of(f, block),
                                                 .number = stage->number + 1,
                                                 .previous = stage};
         f->last = stage = block->stage;
         stage->takes_all_turns = block->loop == loop->head && farthest_jump <= stage->position;
      }
      for (unsigned i = 0; i < 2 && block->targets[i]; i++) {
         struct ink_block_node *target = block->targets[i];
         farthest_jump = MAX2(farthest_jump, position_of(f, target));
         target->starts_stage |= target->stage && target->stage != block->stage;
         target->stage = target->stage ? target->stage : block->stage;
      }
   }
}

/* Gives each stage the list of its own blocks. */
static void
sort_blocks(struct ink_fission *f)
{
   for (struct ink_block_node *block = f->first.entry, *next; block != f->first.latch;
        block = next) {
      next = block->next;
      add_block(block->stage, block)->next = NULL;
   }
}

/* The stage to which all of this one's turns go on, or NULL. */
static const struct ink_stage_loop *
find_only_successor(const struct ink_fission *f, const struct ink_stage_loop *stage)
{
   const struct ink_stage_loop *only = NULL;
   for (const struct ink_block_node *block = stage->entry; block; block = block->next) {
      for (unsigned i = 0; i < 2 && block->targets[i]; i++) {
         const struct ink_block_node *target = block->targets[i];
         if (target == f->first.latch || (target->starts_stage && only && only != target->stage))
            return NULL;
         only = target->starts_stage ? target->stage : only;
      }
   }
   return only;
}

/* Such a stage comes of ways that meet just before a cut. */
static bool
is_empty(const struct ink_stage_loop *stage)
{
   for (const struct ink_block_node *block = stage->entry; block; block = block->next) {
      if (block->targets[1] || block->first != block->exit)
         return false;
   }
   return true;
}

/* These two return the condition on which the stage's loop goes on. */
static struct ink_instruction *
count_turns(struct ink_fission *f, struct ink_stage_loop *stage, struct ink_block_node *start)
{
   struct ink_instruction *counter = add_object(f, INK_VARIABLE, INK_I32);
   end_block(f, stage->gate, NULL, start, NULL);
   add(f, start, INK_SET, counter, word(f, 0));
   stage->turn = add(f, stage->head, INK_GET, counter, NULL);
   stage->bit = add(f, stage->head, INK_SHL, word(f, 1), stage->turn);

   struct ink_instruction *next = add(f, stage->latch, INK_ADD, stage->turn, word(f, 1));
   add(f, stage->latch, INK_SET, counter, next);
   return add(f, stage->latch, INK_LT, next, f->turn_count);
}

/* The gate skips a stage with nothing pending. */
static struct ink_instruction *
take_pending_turns(struct ink_fission *f, struct ink_stage_loop *stage,
                   struct ink_block_node *start, struct ink_block_node *after)
{
   struct ink_instruction *left = add_object(f, INK_VARIABLE, INK_I32);
   struct ink_instruction *turns = add(f, stage->gate, INK_GET, stage->pending, NULL);
   end_block(f, stage->gate, add(f, stage->gate, INK_NE, turns, word(f, 0)), start, after);
   add(f, start, INK_SET, left, turns);
   add(f, start, INK_SET, stage->pending, word(f, 0));

   const struct ink_stage_loop *successor = find_only_successor(f, stage);
   stage->passes_on_all_turns = successor != NULL;
   if (successor)
      add_pending(f, start, successor, turns);
   if (successor && is_empty(stage))
      add(f, start, INK_SET, left, word(f, 1));

   turns = add(f, stage->head, INK_GET, left, NULL);
   stage->turn = add(f, stage->head, INK_TRAILING_ZEROS, turns, NULL);
   stage->bit =
      add(f, stage->head, INK_AND, turns, add(f, stage->head, INK_SUB, word(f, 0), turns));

   struct ink_instruction *later =
      add(f, stage->latch, INK_AND, turns, add(f, stage->latch, INK_ADD, turns, word(f, -1)));
   add(f, stage->latch, INK_SET, left, later);
   return add(f, stage->latch, INK_NE, later, word(f, 0));
}

static void
open_stage(struct ink_fission *f, struct ink_stage_loop *stage, struct ink_block_node *after)
{
   struct ink_block_node *start = new_block(f);
   struct ink_instruction *goes_on = stage->takes_all_turns
                                        ? count_turns(f, stage, start)
                                        : take_pending_turns(f, stage, start, after);
   end_block(f, start, NULL, stage->head, NULL);
   end_block(f, stage->head, NULL, stage->entry, NULL);
   end_block(f, stage->latch, goes_on, stage->head, after);

   stage->gate->next = start;
   start->next = stage->head;
   stage->head->next = stage->entry;
}

static void
redirect_jumps(struct ink_fission *f, struct ink_stage_loop *stage)
{
   const struct ink_block_node *last = stage->last;
   for (struct ink_block_node *block = stage->entry;; block = block->next) {
      for (unsigned i = 0; i < 2 && block->targets[i]; i++) {
         struct ink_block_node *target = block->targets[i];
         if (target == f->first.latch) {
            block->targets[i] = stage->latch;
         } else if (target->starts_stage) {
            struct ink_block_node *leave = block->targets[i] = add_block(stage, new_block(f));
            if (!stage->passes_on_all_turns)
               add_pending(f, leave, target->stage, stage->bit);
            end_block(f, leave, NULL, stage->latch, NULL);
         }
      }
      if (block == last)
         return;
   }
}

/* Goes back to the start of each inner loop whose last stage this is, while turns are pending. */
static struct ink_block_node *
close_inner_loops(struct ink_fission *f, struct ink_stage_loop *stage, struct ink_block_node *after)
{
   for (const struct ink_block_node *head = stage->entry->loop; head != f->first.head;
        head = head->outer_loop) {
      if (stage->next && stage->next->entry->id <= head->loop_end)
         break;
      assert(head->starts_stage);
      struct ink_instruction *turns = add(f, after, INK_GET, head->stage->pending, NULL);
      end_block(f, after, add(f, after, INK_NE, turns, word(f, 0)), head->stage->gate,
                new_block(f));
      after = add_block(stage, after->targets[1]);
   }
   return after;
}

/* Drops a block's exit from its list, so that more can be added. */
static void
reopen(struct ink_block_node *block)
{
   struct ink_instruction *next = block->first;
   block->first = block->last = NULL;
   for (struct ink_instruction *x; (x = next) != block->exit; ink_append(block, x))
      next = x->next;
}

static void
split_loop(struct ink_fission *f)
{
   const struct ink_parallel_loop *loop = f->body.loop;
   struct ink_block_node *exit = loop->latch->targets[1], *rest = loop->latch->next;
   f->memory = add_object(f, INK_STACK, 0);
   f->slots = NULL;
   find_stages(f);
   ink_spread_objects(f);
   sort_blocks(f);

   reopen(loop->head);
   reopen(loop->head->dominator);
   f->first.bit = add(f, loop->head, INK_SHL, word(f, 1), loop->turn);
   f->turn_count = add(f, loop->head, INK_ADD, loop->turn, word(f, 1)); /* after the last turn */
   for (struct ink_stage_loop *stage = f->first.next; stage; stage = stage->next) {
      add(f, loop->head->dominator, INK_SET, stage->pending, word(f, 0));
      open_stage(f, stage, new_block(f));
   }
   for (const struct ink_stage_loop *stage = f->last; stage; stage = stage->previous)
      ink_connect_stage(f, stage);

   for (struct ink_stage_loop *stage = &f->first; stage; stage = stage->next) {
      redirect_jumps(f, stage);
      add_block(stage, stage->latch);
      if (stage == &f->first)
         stage->latch->targets[1] = new_block(f);
      struct ink_block_node *after = add_block(stage, stage->latch->targets[1]);
      after = close_inner_loops(f, stage, after);
      end_block(f, after, NULL, stage->next ? stage->next->gate : exit, NULL);
      after->next = stage->next ? stage->next->gate : rest;
   }
}

static bool
is_reachable(const struct ink_procedure *procedure, const struct ink_block_node *block)
{
   return block->id < procedure->block_count && procedure->blocks[block->id] == block;
}

void
ink_split_parallel_loops(struct ink_module *module)
{
   struct ink_fission f = {
      .body = {.module = module,
               .notes = INK_ALLOCATE(module, struct ink_fission_note, module->value_count),
               .noted_values = module->value_count},
      .handovers = INK_ALLOCATE(module, struct ink_handover, module->value_count),
   };
   ink_survey_procedure(&f.body);
   for (f.body.loop = module->parallel_loops; f.body.loop; f.body.loop = f.body.loop->next) {
      if (!is_reachable(module->main, f.body.loop->latch) ||
          f.body.loop->latch->exit->operation != INK_BRANCH)
         continue;
      ink_survey_body(&f.body);
      if (!ink_leaks_values(&f.body) && ink_cut_body(&f.body))
         split_loop(&f);
   }
}
