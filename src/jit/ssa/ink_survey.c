/* SPDX-License-Identifier: MIT
 * Notes what loop fission must know of each value and object: where it is made, used and changed.
 */
#include "jit/ssa/ink_fission.h"

#include "util/macros.h"

#define FOREVER UINT32_MAX

static void
note_use(struct ink_body *body, const struct ink_instruction *x, uint32_t position)
{
   struct ink_fission_note *note = ink_fission_note(body, x);
   note->first_use = note->first_use ? note->first_use : position;
   note->last_use = position;
}

void
ink_survey_procedure(struct ink_body *body)
{
   uint32_t position = 0;
   INK_FOR_EACH_BLOCK(body->module->main, block) {
      block->next = body->module->main->blocks[block->id + 1];
      INK_FOR_EACH_INSTRUCTION(block, x) {
         ink_fission_note(body, x)->position = ++position;
         for (unsigned i = 0; i < x->count; i++) {
            if (x->operands[i]->block)
               note_use(body, x->operands[i], position);
         }
      }
   }
}

/* Tells a SET to the GETs since the last one. An inner loop around it may bring it forward. */
static void
note_set(struct ink_body *body, const struct ink_instruction *set)
{
   struct ink_fission_note *variable = ink_fission_note(body, set->operands[0]);
   for (struct ink_instruction *get = variable->latest_get; get;
        get = ink_fission_note(body, get)->latest_get) {
      ink_fission_note(body, get)->changed_at = ink_fission_note(body, set)->position;
      for (const struct ink_block_node *head = set->block->loop; head->id > get->block->id;
           head = head->outer_loop)
         ink_fission_note(body, get)->changed_at =
            ink_fission_note(body, head->first)->position - 1;
   }
   variable->latest_get = NULL;
}

static void
note_access(struct ink_body *body, struct ink_instruction *x)
{
   const bool reads = x->operation == INK_LOAD || x->operation == INK_GET;
   if ((!reads && x->operation != INK_STORE && x->operation != INK_SET) ||
       !ink_is_on_stack(ink_base_of(x->operands[0])))
      return;

   struct ink_fission_note *object = ink_fission_note(body, ink_base_of(x->operands[0]));
   const uint32_t position = ink_fission_note(body, x)->position;
   if (x->operation == INK_GET && ink_is_private(body, x->operands[0])) {
      ink_fission_note(body, x)->changed_at = FOREVER;
      ink_fission_note(body, x)->latest_get = object->latest_get;
      object->latest_get = x;
   } else if (x->operation == INK_SET) {
      note_set(body, x);
   }
   *(reads ? &object->last_read : &object->last_write) = position;
   if (!reads && x->block->loop != body->loop->head)
      object->first_write = body->first;
   else if (!reads && !object->first_write)
      object->first_write = position;
}

/* Scalars that follow from the turn, what no turn changes, and what the body has yet to overwrite.
 */
static void
find_if_repeatable(struct ink_body *body, const struct ink_instruction *x)
{
   struct ink_fission_note *note = ink_fission_note(body, x);
   uint32_t until = FOREVER;
   note->is_invariant = ink_is_pure(x);
   for (unsigned i = 0; i < x->count; i++) {
      if (ink_is_in_body(body, x->operands[i])) {
         until = MIN2(until, ink_fission_note(body, x->operands[i])->repeatable_until);
         note->is_invariant &= ink_fission_note(body, x->operands[i])->is_invariant;
      }
   }

   const struct ink_instruction *base = x->operation == INK_LOAD ? ink_base_of(x->operands[0]) : x;
   if (x->operation == INK_LOAD && ink_is_on_stack(base) && !ink_is_private(body, base))
      until = MIN2(until, ink_fission_note(body, base)->first_write
                             ? ink_fission_note(body, base)->first_write
                             : FOREVER);
   else if (!ink_is_pure(x) ||
            !(note->is_invariant || ink_is_word(x->type) || x->operation == INK_BITCAST))
      until = 0;
   note->repeatable_until = x == body->loop->turn ? FOREVER : until > note->position ? until : 0;
}

void
ink_survey_body(struct ink_body *body)
{
   body->first = ink_fission_note(body, body->loop->head->first)->position;
   body->end = ink_fission_note(body, body->loop->latch->first)->position;
   for (struct ink_instruction *x = body->module->main->entry->first; x; x = x->next) {
      if (x->id < body->noted_values)
         ink_fission_note(body, x)->first_write = ink_fission_note(body, x)->last_write =
            ink_fission_note(body, x)->last_read = 0;
   }
   INK_FOR_EACH_IN_BODY(body, block) {
      INK_FOR_EACH_INSTRUCTION(block, x)
         note_access(body, x);
   }
   INK_FOR_EACH_IN_BODY(body, block) {
      INK_FOR_EACH_INSTRUCTION(block, x)
         find_if_repeatable(body, x);
   }
}

bool
ink_leaks_values(const struct ink_body *body)
{
   INK_FOR_EACH_IN_BODY(body, block) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         if (x != body->loop->turn && ink_fission_note(body, x)->last_use >= body->end)
            return true;
      }
   }
   return false;
}
