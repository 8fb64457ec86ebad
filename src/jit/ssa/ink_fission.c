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
 * A value that a later stage needs is handed over in memory, unless it is cheap to make again. Each
 * turn also gets its own copy of the objects that several stages use.
 */
#include "jit/ssa/ink_fission.h"

#include "util/macros.h"
#include "util/u_math.h"

#define FOREVER UINT32_MAX

struct ink_stage_loop {
   struct ink_stage_loop *next;
   struct ink_block_node *entry, *last; /* its own blocks, in a list */
   struct ink_block_node *gate, *head, *latch;
   struct ink_instruction *pending; /* a variable */
   struct ink_instruction *turn, *bit;
   uint32_t position, number;
   struct ink_stage_loop *previous;
};

/* Room for a value of each turn. Values whose stages do not overlap share it. */
struct slot {
   struct slot *next;
   uint32_t offset, bytes;
   uint32_t taken_from; /* the first stage that needs it, so far */
};

/* Of a value or an object that crosses from one stage to another. */
struct handover {
   const struct slot *slot;
   const struct ink_stage_loop *maker; /* of an object: the first stage that uses it */
   const struct ink_stage_loop *user;  /* the one that `copy` is in */
   struct ink_instruction *copy;
   bool is_spread; /* of an object: each turn has its own */
};

struct fission {
   struct ink_body body;
   struct ink_procedure *procedure;
   struct handover *handovers; /* by id */
   unsigned old_values;        /* later ones have no notes */
   struct ink_stage_loop first, *last;
   struct ink_instruction *memory;
   struct slot *slots;
};

static struct ink_fission_note *
note_of(const struct fission *f, const struct ink_instruction *x)
{
   assert(x->id < f->old_values);
   return ink_fission_note(&f->body, x);
}

static void
note_use(struct fission *f, const struct ink_instruction *x, uint32_t position)
{
   struct ink_fission_note *note = note_of(f, x);
   note->first_use = note->first_use ? note->first_use : position;
   note->last_use = position;
}

static void
survey_procedure(struct fission *f)
{
   uint32_t position = 0;
   INK_FOR_EACH_BLOCK(f->procedure, block) {
      block->next = f->procedure->blocks[block->id + 1];
      INK_FOR_EACH_INSTRUCTION(block, x) {
         note_of(f, x)->position = ++position;
         for (unsigned i = 0; i < x->count; i++) {
            if (x->operands[i]->block)
               note_use(f, x->operands[i], position);
         }
      }
   }
}

#define FOR_EACH_IN_BODY(f, block)                                                                 \
   for (struct ink_block_node * (block) = (f)->body.loop->head; (block) != (f)->body.loop->latch;  \
        (block) = (block)->next)

/* Tells a SET to the GETs since the last one. An inner loop around it may bring it forward. */
static void
note_set(struct fission *f, const struct ink_instruction *set)
{
   struct ink_fission_note *variable = note_of(f, set->operands[0]);
   for (struct ink_instruction *get = variable->latest_get; get;
        get = note_of(f, get)->latest_get) {
      note_of(f, get)->changed_at = note_of(f, set)->position;
      for (const struct ink_block_node *head = set->block->loop; head->id > get->block->id;
           head = head->outer_loop)
         note_of(f, get)->changed_at = note_of(f, head->first)->position - 1;
   }
   variable->latest_get = NULL;
}

static void
note_access(struct fission *f, struct ink_instruction *x)
{
   const bool reads = x->operation == INK_LOAD || x->operation == INK_GET;
   if ((!reads && x->operation != INK_STORE && x->operation != INK_SET) ||
       !ink_is_on_stack(ink_base_of(x->operands[0])))
      return;

   struct ink_fission_note *object = note_of(f, ink_base_of(x->operands[0]));
   const uint32_t position = note_of(f, x)->position;
   if (x->operation == INK_GET && ink_is_private(&f->body, x->operands[0])) {
      note_of(f, x)->changed_at = FOREVER;
      note_of(f, x)->latest_get = object->latest_get;
      object->latest_get = x;
   } else if (x->operation == INK_SET) {
      note_set(f, x);
   }
   *(reads ? &object->last_read : &object->last_write) = position;
   if (!reads && x->block->loop != f->body.loop->head)
      object->first_write = f->body.first;
   else if (!reads && !object->first_write)
      object->first_write = position;
}

/* Scalars that follow from the turn, what no turn changes, and what the body has yet to overwrite.
 */
static void
find_if_repeatable(struct fission *f, const struct ink_instruction *x)
{
   struct ink_fission_note *note = note_of(f, x);
   uint32_t until = FOREVER;
   note->is_invariant = ink_is_pure(x);
   for (unsigned i = 0; i < x->count; i++) {
      if (ink_is_in_body(&f->body, x->operands[i])) {
         until = MIN2(until, note_of(f, x->operands[i])->repeatable_until);
         note->is_invariant &= note_of(f, x->operands[i])->is_invariant;
      }
   }

   const struct ink_instruction *base = x->operation == INK_LOAD ? ink_base_of(x->operands[0]) : x;
   if (x->operation == INK_LOAD && ink_is_on_stack(base) && !ink_is_private(&f->body, base))
      until = MIN2(until, note_of(f, base)->first_write ? note_of(f, base)->first_write : FOREVER);
   else if (!ink_is_pure(x) ||
            !(note->is_invariant || ink_is_word(x->type) || x->operation == INK_BITCAST))
      until = 0;
   note->repeatable_until = x == f->body.loop->turn ? FOREVER : until > note->position ? until : 0;
}

static void
survey_body(struct fission *f)
{
   f->body.first = note_of(f, f->body.loop->head->first)->position;
   f->body.end = note_of(f, f->body.loop->latch->first)->position;
   for (struct ink_instruction *x = f->procedure->entry->first; x; x = x->next) {
      if (x->id < f->old_values)
         note_of(f, x)->first_write = note_of(f, x)->last_write = note_of(f, x)->last_read = 0;
   }
   FOR_EACH_IN_BODY(f, block) {
      INK_FOR_EACH_INSTRUCTION(block, x)
         note_access(f, x);
   }
   FOR_EACH_IN_BODY(f, block) {
      INK_FOR_EACH_INSTRUCTION(block, x)
         find_if_repeatable(f, x);
   }
}

/*
 * New instructions
 */

static struct ink_instruction *
add(struct fission *f, struct ink_block_node *block, enum ink_operation operation, ink_type type,
    struct ink_instruction *x, struct ink_instruction *y)
{
   struct ink_instruction *made = ink_new_instruction(
      f->body.module, operation, type, (struct ink_instruction *[]){x, y}, !!x + !!y);
   ink_append(block, made);
   return made;
}

static struct ink_instruction *
number(struct fission *f, ink_type type, int64_t bits)
{
   return ink_uniform_constant(f->body.module, type, bits);
}

static struct ink_instruction *
add_object(struct fission *f, enum ink_operation operation, int64_t type_or_size)
{
   struct ink_instruction *object =
      ink_new_instruction(f->body.module, operation, INK_POINTER, NULL, 0);
   object->number = type_or_size;
   object->block = f->procedure->entry;
   object->next = object->block->first;
   return object->block->first = object;
}

/* Without a condition, it goes to the first target. */
static void
end_block(struct fission *f, struct ink_block_node *block, struct ink_instruction *condition,
          struct ink_block_node *then, struct ink_block_node *otherwise)
{
   block->exit = ink_new_instruction(f->body.module, condition ? INK_BRANCH : INK_JUMP, INK_VOID,
                                     &condition, condition != NULL);
   block->targets[0] = then;
   block->targets[1] = otherwise;
}

static struct ink_block_node *
new_block(struct fission *f)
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
is_not_zero(struct fission *f, struct ink_block_node *block, struct ink_instruction *word)
{
   return add(f, block, INK_NE, INK_I1, word, number(f, INK_I32, 0));
}

/*
 * Handing over
 */

static struct ink_instruction *
address_of(struct fission *f, struct ink_block_node *block, const struct ink_stage_loop *stage,
           const struct slot *slot)
{
   struct ink_instruction *address =
      add(f, block, INK_ADDRESS, INK_POINTER, f->memory, stage->turn);
   address->number = slot->bytes;
   return address;
}

/* Truth values lie in memory as integers. */
static ink_type
stored_type(ink_type type)
{
   return ink_scalar_of(type) == INK_I1 ? type - INK_I1 + INK_I32 : type;
}

/* What an inner loop uses and did not make must last until that loop's last stage. */
static uint32_t
last_to_need(const struct fission *f, const struct ink_stage_loop *maker,
             const struct ink_stage_loop *user)
{
   for (const struct ink_block_node *head = user->entry->loop;
        head != f->first.head && head->stage->number > maker->number; head = head->outer_loop) {
      while (user->next && user->next->entry->id <= head->loop_end)
         user = user->next;
   }
   return user->number;
}

static const struct slot *
take_slot(struct fission *f, const struct ink_stage_loop *maker, const struct ink_stage_loop *user,
          uint32_t bytes)
{
   const uint32_t last = last_to_need(f, maker, user);
   bytes = bytes < 64 ? util_next_power_of_two(MAX2(bytes, 4)) : align(bytes, 64);
   struct slot *slot = f->slots;
   while (slot && (slot->bytes != bytes || slot->taken_from <= last))
      slot = slot->next;
   if (!slot) {
      slot = INK_ALLOCATE(f->body.module, struct slot, 1);
      *slot = (struct slot){f->slots, align(f->memory->number, MIN2(bytes, 64)), bytes};
      f->memory->number = slot->offset + (int64_t)bytes * f->body.loop->most_turns;
      f->slots = slot;
   }
   slot->taken_from = maker->number;
   return slot;
}

static void
store_after(struct fission *f, struct ink_instruction *place, const struct slot *slot,
            struct ink_instruction *value)
{
   struct ink_block_node *block = place->block, *last = new_block(f);
   if (stored_type(value->type) != value->type)
      value = add(f, last, INK_CONVERT, stored_type(value->type), value, NULL);
   struct ink_instruction *address = address_of(f, last, block->stage, slot);
   add(f, last, INK_STORE, INK_VOID, address, value)->number = slot->offset;

   INK_FOR_EACH_INSTRUCTION(last, x)
      x->block = block;
   last->last->next = place->next;
   place->next = last->first;
}

static struct ink_instruction *
load(struct fission *f, const struct ink_stage_loop *stage, const struct slot *slot, ink_type type,
     unsigned flags)
{
   struct ink_instruction *value = add(f, stage->head, INK_LOAD, stored_type(type),
                                       address_of(f, stage->head, stage, slot), NULL);
   value->number = slot->offset;
   value->flags = flags;
   return value->type == type ? value
                              : add(f, stage->head, INK_LT, type, value, number(f, value->type, 0));
}

static struct ink_instruction *bring(struct fission *f, const struct ink_stage_loop *stage,
                                     struct ink_instruction *x);

/* Whether a value is a GET whose variable still holds it as a later stage starts. */
static bool
is_still_held(const struct fission *f, const struct ink_instruction *x,
              const struct ink_stage_loop *stage)
{
   return ink_is_in_body(&f->body, x) && x->block->stage != stage &&
          note_of(f, x)->changed_at >= stage->position;
}

static const struct slot *
slot_of_object(struct fission *f, const struct ink_stage_loop *user,
               const struct ink_instruction *object)
{
   struct handover *handover = &f->handovers[object->id];
   assert(handover->is_spread);
   if (!handover->slot)
      handover->slot = take_slot(f, handover->maker, user,
                                 object->operation == INK_STACK ? object->number
                                                                : ink_type_bytes(object->number));
   return handover->slot;
}

static struct ink_instruction *
repeat(struct fission *f, const struct ink_stage_loop *stage, const struct ink_instruction *x)
{
   struct ink_instruction *copy =
      ink_new_instruction(f->body.module, x->operation, x->type, x->operands, x->count);
   copy->number = x->number;
   copy->flags = x->flags;
   for (unsigned i = 0; i < x->count; i++)
      copy->operands[i] = bring(f, stage, x->operands[i]);
   ink_append(stage->head, copy);
   return copy;
}

/* A value or an object as a stage has it. Later stages come first, so operands are still as they
 * were in all earlier ones.
 */
static struct ink_instruction *
bring(struct fission *f, const struct ink_stage_loop *stage, struct ink_instruction *x)
{
   if (!x->block || x->id >= f->old_values)
      return x;
   if (x == f->body.loop->turn)
      return stage->turn;
   struct handover *handover = &f->handovers[x->id];
   if (handover->user == stage && x->operation != INK_VARIABLE)
      return handover->copy;

   struct ink_instruction *copy = x;
   if (handover->is_spread && x->operation == INK_STACK) {
      slot_of_object(f, stage, x);
      copy = add(f, stage->head, INK_ADDRESS, INK_POINTER,
                 address_of(f, stage->head, stage, handover->slot),
                 number(f, INK_I64, handover->slot->offset));
      copy->number = 1;
   } else if (!ink_is_in_body(&f->body, x) || x->block->stage == stage) {
      return x;
   } else if (note_of(f, x)->repeatable_until > stage->position || x->operation == INK_BITCAST) {
      copy = repeat(f, stage, x);
   } else if (is_still_held(f, x, stage)) {
      copy = load(f, stage, slot_of_object(f, stage, x->operands[0]), x->type, 0);
   } else {
      if (!handover->slot) {
         handover->slot = take_slot(f, x->block->stage, stage, ink_type_bytes(x->type));
         store_after(f, x, handover->slot, x);
      }
      copy = load(f, stage, handover->slot, x->type, INK_STEADY);
   }
   handover->user = stage;
   return handover->copy = copy;
}

/* A stage loads a variable as it starts, and stores it wherever it is set for a later one. */
static void
keep_variable(struct fission *f, const struct ink_stage_loop *stage, struct ink_instruction *access)
{
   struct ink_instruction *variable = access->operands[0];
   struct handover *handover = &f->handovers[variable->id];
   slot_of_object(f, stage, variable);

   if (access->operation == INK_SET && !(access->operands[1]->flags & INK_UNDEFINED)) {
      store_after(f, access, handover->slot, access->operands[1]);
   } else if (stage != handover->maker && stage != handover->user) {
      add(f, stage->head, INK_SET, INK_VOID, variable,
          load(f, stage, handover->slot, variable->number, 0));
      handover->user = stage;
   }
}

static void
connect_stage(struct fission *f, const struct ink_stage_loop *stage)
{
   for (struct ink_block_node *block = stage->entry; block; block = block->next) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         if (x->id >= f->old_values)
            continue;
         for (unsigned i = 0; i < x->count; i++)
            x->operands[i] = bring(f, stage, x->operands[i]);
         if ((x->operation == INK_GET || x->operation == INK_SET) &&
             f->handovers[x->operands[0]->id].is_spread)
            keep_variable(f, stage, x);
      }
   }
}

/* Words on the stack may carry something from one round of an inner loop to the next, so they count
 * as in use from before it. A variable is set before any other use.
 */
static void
note_object_use(struct fission *f, const struct ink_stage_loop *stage,
                const struct ink_instruction *object)
{
   if (!ink_is_private(&f->body, object))
      return;

   const struct ink_stage_loop *from = stage;
   for (const struct ink_block_node *head = stage->entry->loop;
        object->operation == INK_STACK && head != f->first.head; head = head->outer_loop)
      from = head->stage->previous;

   struct handover *handover = &f->handovers[object->id];
   if (!handover->maker || from->number < handover->maker->number) {
      handover->is_spread |= handover->maker != NULL;
      handover->maker = from;
   }
   handover->is_spread |= stage != handover->maker;
}

/* An address that is kept or chosen may turn up in any stage. */
static void
note_escape(struct fission *f, const struct ink_instruction *object)
{
   assert(object->operation == INK_STACK);
   note_object_use(f, &f->first, object);
   note_object_use(f, f->last, object);
   if (ink_is_private(&f->body, object))
      slot_of_object(f, f->last, object);
}

static void
spread_objects(struct fission *f)
{
   FOR_EACH_IN_BODY(f, block) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         for (unsigned i = 0; i < x->count && x->operation != INK_ADDRESS; i++) {
            struct ink_instruction *base = ink_base_of(x->operands[i]);
            if (ink_is_on_stack(base) && i && x->operation < INK_CALL)
               note_escape(f, base);
            else if (ink_is_on_stack(base))
               note_object_use(f, block->stage, base);
            while (base->operation == INK_BITCAST)
               base = base->operands[0];
            if (is_still_held(f, base, block->stage))
               note_object_use(f, block->stage, base->operands[0]);
         }
      }
   }
}

/*
 * The stages' flow
 */

/* A block where ways from several stages meet starts one too. */
static void
find_stages(struct fission *f)
{
   const struct ink_parallel_loop *loop = f->body.loop;
   struct ink_stage_loop *stage = &f->first;
   *stage = (struct ink_stage_loop){
      .entry = loop->head->next, .head = loop->head, .latch = loop->latch, .turn = loop->turn};
   loop->head->stage = stage;
   FOR_EACH_IN_BODY(f, block) {
      if (block->starts_stage) {
         block->stage = stage->next = INK_ALLOCATE(f->body.module, struct ink_stage_loop, 1);
         *block->stage = (struct ink_stage_loop){NULL,
                                                 block,
                                                 .gate = new_block(f),
                                                 .head = new_block(f),
                                                 .latch = new_block(f),
                                                 .pending = add_object(f, INK_VARIABLE, INK_I32),
                                                 .position = note_of(f, block->first)->position,
                                                 .number = stage->number + 1,
                                                 .previous = stage};
         f->last = stage = block->stage;
      }
      for (unsigned i = 0; i < 2 && block->targets[i]; i++) {
         struct ink_block_node *target = block->targets[i];
         target->starts_stage |= target->stage && target->stage != block->stage;
         target->stage = target->stage ? target->stage : block->stage;
      }
   }
}

/* Gives each stage the list of its own blocks. */
static void
sort_blocks(struct fission *f)
{
   for (struct ink_block_node *block = f->first.entry, *next; block != f->first.latch;
        block = next) {
      next = block->next;
      add_block(block->stage, block)->next = NULL;
   }
}

/* Makes the gate, which skips a stage with nothing pending, and the loop over the bits. */
static void
open_stage(struct fission *f, struct ink_stage_loop *stage, struct ink_block_node *after)
{
   struct ink_block_node *start = new_block(f), *head = stage->head;
   struct ink_instruction *left = add_object(f, INK_VARIABLE, INK_I32);
   struct ink_instruction *turns = add(f, stage->gate, INK_GET, INK_I32, stage->pending, NULL);
   end_block(f, stage->gate, is_not_zero(f, stage->gate, turns), start, after);
   add(f, start, INK_SET, INK_VOID, left, turns);
   add(f, start, INK_SET, INK_VOID, stage->pending, number(f, INK_I32, 0));
   end_block(f, start, NULL, head, NULL);

   turns = add(f, head, INK_GET, INK_I32, left, NULL);
   struct ink_instruction *later =
      add(f, head, INK_AND, INK_I32, turns,
          add(f, head, INK_ADD, INK_I32, turns, number(f, INK_I32, -1)));
   stage->turn = add(f, head, INK_TRAILING_ZEROS, INK_I32, turns, NULL);
   stage->bit = add(f, head, INK_XOR, INK_I32, turns, later);
   add(f, head, INK_SET, INK_VOID, left, later);
   end_block(f, head, NULL, stage->entry, NULL);
   end_block(f, stage->latch, is_not_zero(f, stage->latch, later), head, after);

   stage->gate->next = start;
   start->next = head;
   head->next = stage->entry;
}

static void
redirect_jumps(struct fission *f, struct ink_stage_loop *stage)
{
   const struct ink_block_node *last = stage->last;
   for (struct ink_block_node *block = stage->entry;; block = block->next) {
      for (unsigned i = 0; i < 2 && block->targets[i]; i++) {
         struct ink_block_node *target = block->targets[i];
         if (target == f->first.latch) {
            block->targets[i] = stage->latch;
         } else if (target->starts_stage) {
            struct ink_block_node *leave = block->targets[i] = add_block(stage, new_block(f));
            struct ink_instruction *pending = target->stage->pending;
            struct ink_instruction *turns = add(f, leave, INK_GET, INK_I32, pending, NULL);
            add(f, leave, INK_SET, INK_VOID, pending,
                add(f, leave, INK_OR, INK_I32, turns, stage->bit));
            end_block(f, leave, NULL, stage->latch, NULL);
         }
      }
      if (block == last)
         return;
   }
}

/* Goes back to the start of each inner loop whose last stage this is, while turns are pending. */
static struct ink_block_node *
close_inner_loops(struct fission *f, struct ink_stage_loop *stage, struct ink_block_node *after)
{
   for (const struct ink_block_node *head = stage->entry->loop; head != f->first.head;
        head = head->outer_loop) {
      if (stage->next && stage->next->entry->id <= head->loop_end)
         break;
      assert(head->starts_stage);
      struct ink_instruction *turns = add(f, after, INK_GET, INK_I32, head->stage->pending, NULL);
      end_block(f, after, is_not_zero(f, after, turns), head->stage->gate, new_block(f));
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
split_loop(struct fission *f)
{
   const struct ink_parallel_loop *loop = f->body.loop;
   struct ink_block_node *exit = loop->latch->targets[1], *rest = loop->latch->next;
   f->memory = add_object(f, INK_STACK, 0);
   f->slots = NULL;
   find_stages(f);
   spread_objects(f);
   sort_blocks(f);

   reopen(loop->head);
   reopen(loop->head->dominator);
   f->first.bit = add(f, loop->head, INK_SHL, INK_I32, number(f, INK_I32, 1), loop->turn);
   for (struct ink_stage_loop *stage = f->first.next; stage; stage = stage->next) {
      add(f, loop->head->dominator, INK_SET, INK_VOID, stage->pending, number(f, INK_I32, 0));
      open_stage(f, stage, new_block(f));
   }
   for (const struct ink_stage_loop *stage = f->last; stage; stage = stage->previous)
      connect_stage(f, stage);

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

/* A stage may run for no turn at all, so nothing after the body can count on its values. */
static bool
leaks_values(const struct fission *f)
{
   FOR_EACH_IN_BODY(f, block) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         if (x != f->body.loop->turn && note_of(f, x)->last_use >= f->body.end)
            return true;
      }
   }
   return false;
}

static bool
is_reachable(const struct ink_procedure *procedure, const struct ink_block_node *block)
{
   return block->id < procedure->block_count && procedure->blocks[block->id] == block;
}

void
ink_split_parallel_loops(struct ink_module *module)
{
   struct fission f = {
      .body = {module, NULL, INK_ALLOCATE(module, struct ink_fission_note, module->value_count)},
      .procedure = module->main,
      .handovers = INK_ALLOCATE(module, struct handover, module->value_count),
      .old_values = module->value_count,
   };
   survey_procedure(&f);
   for (f.body.loop = module->parallel_loops; f.body.loop; f.body.loop = f.body.loop->next) {
      if (!is_reachable(f.procedure, f.body.loop->latch) ||
          f.body.loop->latch->exit->operation != INK_BRANCH)
         continue;
      survey_body(&f);
      if (!leaks_values(&f) && ink_cut_body(&f.body))
         split_loop(&f);
   }
}
