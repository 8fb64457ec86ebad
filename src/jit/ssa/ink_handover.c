/* SPDX-License-Identifier: MIT
 * Hands values over from one stage of a split loop to later ones.
 *
 * A value goes through a slot in memory, unless it is cheap to make again. Each turn also gets its
 * own copy of the objects that several stages use; such an object is spread.
 */
#include "jit/ssa/ink_stages.h"

#include "util/macros.h"
#include "util/u_math.h"

/* Room for a value of each turn. Values whose stages do not overlap share it. */
struct ink_slot {
   struct ink_slot *next;
   uint32_t id, offset, bytes;
   uint32_t taken_from; /* the first stage that needs it, so far */
};

static struct ink_instruction *
address_of(struct ink_fission *f, struct ink_block_node *block, const struct ink_stage_loop *stage,
           const struct ink_slot *slot)
{
   struct ink_instruction *address =
      ink_append_new(f->body.module, block, INK_ADDRESS, INK_POINTER, f->memory, stage->turn);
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
last_to_need(const struct ink_fission *f, const struct ink_stage_loop *maker,
             const struct ink_stage_loop *user)
{
   for (const struct ink_block_node *head = user->entry->loop;
        head != f->first.head && head->stage->number > maker->number; head = head->outer_loop) {
      while (user->next && user->next->entry->id <= head->loop_end)
         user = user->next;
   }
   return user->number;
}

static const struct ink_slot *
take_slot(struct ink_fission *f, const struct ink_stage_loop *maker,
          const struct ink_stage_loop *user, uint32_t bytes)
{
   const uint32_t last = last_to_need(f, maker, user);
   bytes = bytes < 64 ? util_next_power_of_two(MAX2(bytes, 4)) : align(bytes, 64);
   struct ink_slot *slot = f->slots;
   while (slot && (slot->bytes != bytes || slot->taken_from <= last))
      slot = slot->next;
   if (!slot) {
      slot = INK_ALLOCATE(f->body.module, struct ink_slot, 1);
      *slot = (struct ink_slot){f->slots, f->body.module->value_count++,
                                align(f->memory->number, MIN2(bytes, 64)), bytes};
      f->memory->number = slot->offset + (int64_t)bytes * f->body.loop->most_turns;
      f->slots = slot;
   }
   slot->taken_from = maker->number;
   return slot;
}

/* Moves a list of new instructions to a link in a block. */
static void
splice(struct ink_block_node *added, struct ink_block_node *block, struct ink_instruction **link)
{
   INK_FOR_EACH_INSTRUCTION(added, x)
      x->block = block;
   added->last->next = *link;
   *link = added->first;
}

static void
store_after(struct ink_fission *f, struct ink_instruction *place, const struct ink_slot *slot,
            struct ink_instruction *value)
{
   struct ink_block_node *block = place->block,
                         *last = INK_ALLOCATE(f->body.module, struct ink_block_node, 1);
   if (stored_type(value->type) != value->type)
      value =
         ink_append_new(f->body.module, last, INK_CONVERT, stored_type(value->type), value, NULL);
   struct ink_instruction *address = address_of(f, last, block->stage, slot);
   struct ink_instruction *store =
      ink_append_new(f->body.module, last, INK_STORE, INK_VOID, address, value);
   store->number = slot->offset;
   store->slot = slot->id;
   splice(last, block, &place->next);
}

/* Appends it to a block of the stage. */
static struct ink_instruction *
load(struct ink_fission *f, struct ink_block_node *block, const struct ink_stage_loop *stage,
     const struct ink_slot *slot, ink_type type)
{
   struct ink_instruction *value = ink_append_new(
      f->body.module, block, INK_LOAD, stored_type(type), address_of(f, block, stage, slot), NULL);
   value->number = slot->offset;
   value->slot = slot->id;
   return value->type == type
             ? value
             : ink_append_new(f->body.module, block, INK_LT, type, value,
                              ink_uniform_constant(f->body.module, value->type, 0));
}

static struct ink_instruction *bring(struct ink_fission *f, const struct ink_stage_loop *stage,
                                     struct ink_instruction *x);

/* Whether a value is a GET whose variable still holds it as a later stage starts. */
static bool
is_still_held(const struct ink_fission *f, const struct ink_instruction *x,
              const struct ink_stage_loop *stage)
{
   return ink_is_in_body(&f->body, x) && x->block->stage != stage &&
          ink_fission_note(&f->body, x)->changed_at >= stage->position;
}

static const struct ink_slot *
slot_of_object(struct ink_fission *f, const struct ink_stage_loop *user,
               const struct ink_instruction *object)
{
   struct ink_handover *handover = &f->handovers[object->id];
   assert(handover->is_spread);
   if (!handover->slot)
      handover->slot = take_slot(f, handover->maker, user,
                                 object->operation == INK_STACK ? object->number
                                                                : ink_type_bytes(object->number));
   return handover->slot;
}

static struct ink_instruction *
repeat(struct ink_fission *f, const struct ink_stage_loop *stage, const struct ink_instruction *x)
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
bring(struct ink_fission *f, const struct ink_stage_loop *stage, struct ink_instruction *x)
{
   if (!x->block || x->id >= f->body.noted_values)
      return x;
   if (x == f->body.loop->turn)
      return stage->turn;
   struct ink_handover *handover = &f->handovers[x->id];
   if (handover->user == stage)
      return handover->copy;

   struct ink_instruction *copy = x;
   if (handover->is_spread && x->operation == INK_STACK) {
      slot_of_object(f, stage, x);
      copy = ink_append_new(f->body.module, stage->head, INK_ADDRESS, INK_POINTER,
                            address_of(f, stage->head, stage, handover->slot),
                            ink_uniform_constant(f->body.module, INK_I64, handover->slot->offset));
      copy->number = 1;
   } else if (!ink_is_in_body(&f->body, x) || x->block->stage == stage) {
      return x;
   } else if (ink_fission_note(&f->body, x)->repeatable_until > stage->position ||
              x->operation == INK_BITCAST) {
      copy = repeat(f, stage, x);
   } else if (is_still_held(f, x, stage)) {
      copy = load(f, stage->head, stage, slot_of_object(f, stage, x->operands[0]), x->type);
   } else {
      if (!handover->slot) {
         handover->slot = take_slot(f, x->block->stage, stage, ink_type_bytes(x->type));
         store_after(f, x, handover->slot, x);
      }
      copy = load(f, stage->head, stage, handover->slot, x->type);
   }
   handover->user = stage;
   return handover->copy = copy;
}

/* A spread variable lives in its slot. The SET before a GET only passes the value on to it. */
static void
keep_variable(struct ink_fission *f, const struct ink_stage_loop *stage,
              struct ink_instruction **link)
{
   struct ink_instruction *access = *link, *variable = access->operands[0];
   const struct ink_slot *slot = slot_of_object(f, stage, variable);
   if (access->operation == INK_SET) {
      if (!(access->operands[1]->flags & INK_UNDEFINED))
         store_after(f, access, slot, access->operands[1]);
      return;
   }

   struct ink_block_node *added = INK_ALLOCATE(f->body.module, struct ink_block_node, 1);
   ink_append_new(f->body.module, added, INK_SET, INK_VOID, variable,
                  load(f, added, stage, slot, variable->number));
   splice(added, access->block, link);
}

/* An address within an object may be handed over without the object, which must last as long. */
static void
hold_pointee(struct ink_fission *f, const struct ink_stage_loop *stage,
             struct ink_instruction *pointer)
{
   const struct ink_instruction *base = ink_base_of(pointer);
   if (base->operation == INK_STACK && base->id < f->body.noted_values &&
       f->handovers[base->id].is_spread)
      slot_of_object(f, stage, base);
}

void
ink_connect_stage(struct ink_fission *f, const struct ink_stage_loop *stage)
{
   for (struct ink_block_node *block = stage->entry; block; block = block->next) {
      for (struct ink_instruction **link = &block->first, *x; (x = *link); link = &x->next) {
         if (x->id >= f->body.noted_values)
            continue;
         for (unsigned i = 0; i < x->count; i++) {
            hold_pointee(f, stage, x->operands[i]);
            x->operands[i] = bring(f, stage, x->operands[i]);
         }
         if ((x->operation == INK_GET || x->operation == INK_SET) &&
             f->handovers[x->operands[0]->id].is_spread)
            keep_variable(f, stage, link);
      }
   }
}

/* Words on the stack may carry something from one round of an inner loop to the next, so they count
 * as in use from before it. A variable is set before any other use.
 */
static void
note_object_use(struct ink_fission *f, const struct ink_stage_loop *stage,
                const struct ink_instruction *object)
{
   if (!ink_is_private(&f->body, object))
      return;

   const struct ink_stage_loop *from = stage;
   for (const struct ink_block_node *head = stage->entry->loop;
        object->operation == INK_STACK && head != f->first.head; head = head->outer_loop)
      from = head->stage->previous;

   struct ink_handover *handover = &f->handovers[object->id];
   if (!handover->maker || from->number < handover->maker->number) {
      handover->is_spread |= handover->maker != NULL;
      handover->maker = from;
   }
   handover->is_spread |= stage != handover->maker;
}

/* An address that is kept or chosen may turn up in any stage. */
static void
note_escape(struct ink_fission *f, const struct ink_instruction *object)
{
   assert(object->operation == INK_STACK);
   note_object_use(f, &f->first, object);
   note_object_use(f, f->last, object);
   if (ink_is_private(&f->body, object))
      slot_of_object(f, f->last, object);
}

void
ink_spread_objects(struct ink_fission *f)
{
   INK_FOR_EACH_IN_BODY(&f->body, block) {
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
