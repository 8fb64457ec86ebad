/* SPDX-License-Identifier: MIT
 * A processor starts a loop's next turn only when most of this one has left its scheduler. A long
 * turn that is one chain of dependent steps therefore runs at the speed of that chain, with most
 * units idle. Cut in two, each loop is short enough for its turns to overlap.
 *
 * The loop ahead starts empty. While the main loop is emitted, the arithmetic behind a value can be
 * copied into it, and more code added there. What the main loop then no longer needs is dead.
 */
#include "jit/ir/ink_ahead.h"

#include "jit/ir/ink_emission.h"
#include "jit/ir/ink_memory.h"

/* More would mostly be worked out twice. It also bounds the recursion. */
#define MOST_COPIED 200

void
ink_ahead_init(struct ink_builder *b, struct ink_ahead *ahead, ink_value count, unsigned most)
{
   *ahead = (struct ink_ahead){
      .most_turns = DIV_ROUND_UP(most, b->lanes),
      .before = ink_current_label(b),
   };
   INK_FOR(b, index, 0, count, b->lanes) {
      ahead->index = index;
      ahead->body = ink_current_label(b);
      ink_if_end(b, ink_new_label(b));
   }
}

void
ink_ahead_begin(struct ink_builder *b, struct ink_ahead *ahead, const struct ink_loop *main)
{
   ahead->main = main;
   b->emission->ahead = ahead;
}

void
ink_ahead_end(struct ink_builder *b)
{
   const struct ink_ahead *ahead = b->emission->ahead;
   if (ahead && !ahead->has_work)
      ahead->before->exit->operands[0] = ink_bool(b, false);
   b->emission->ahead = NULL;
}

bool
ink_has_loop_ahead(const struct ink_builder *b)
{
   return b->emission->ahead != NULL;
}

ink_label
ink_go_ahead(struct ink_builder *b)
{
   ink_label resume = ink_current_label(b);
   ink_continue_at(b, b->emission->ahead->body);
   return resume;
}

void
ink_come_back(struct ink_builder *b, ink_label resume)
{
   ink_continue_at(b, resume);
}

static ink_value *
copy_of(struct ink_builder *b, ink_value value)
{
   struct ink_buffer *copies = &b->emission->ahead->copies;
   const size_t needed = (value->id + 1) * sizeof(ink_value);
   if (needed > copies->size) {
      ink_grow_buffer(b->emission->module, copies, needed - copies->size);
      copies->size = needed;
   }
   return (ink_value *)copies->bytes + value->id;
}

/* The copy runs in every turn, whichever branch the original is in, so it must not trap. */
static bool
can_run_ahead(ink_value value)
{
   return ink_is_parked(value) || (ink_is_pure(value) && ink_can_speculate(value));
}

/* NULL if it cannot be copied. */
static ink_value
copy(struct ink_builder *b, ink_value value, unsigned *budget)
{
   const struct ink_ahead *ahead = b->emission->ahead;
   if (value == ahead->main->index)
      return ahead->index;
   if (!value->block || value->block->id < ahead->main->head->id)
      return value;
   if (*copy_of(b, value))
      return *copy_of(b, value);
   if (!*budget || !can_run_ahead(value))
      return NULL;

   --*budget;
   ink_value clone = ink_new_instruction(b->emission->module, value->operation, value->type,
                                         value->operands, value->count);
   clone->flags = value->flags;
   clone->number = value->number;
   for (unsigned i = 0; i < value->count; i++) {
      clone->operands[i] = copy(b, value->operands[i], budget);
      if (!clone->operands[i])
         return NULL;
   }
   ink_append(ahead->body, clone);
   return *copy_of(b, value) = clone;
}

bool
ink_copy_ahead(struct ink_builder *b, ink_value *values, unsigned count)
{
   unsigned budget = MOST_COPIED;
   bool copied = true;
   for (unsigned i = 0; copied && i < count; i++) {
      if (values[i]) {
         values[i] = copy(b, values[i], &budget);
         copied = values[i] != NULL;
      }
   }
   return copied;
}

struct ink_handover
ink_make_handover(struct ink_builder *b, unsigned vectors)
{
   /* An odd stride spreads the turns over the cache. */
   vectors |= 1;
   ink_value words = ink_stack_words(b, b->emission->ahead->most_turns * vectors * b->lanes);
   struct ink_handover handover = {
      .main = ink_address(b, words, b->emission->ahead->main->index, 4 * vectors)};

   ink_label resume = ink_go_ahead(b);
   handover.ahead = ink_address(b, words, b->emission->ahead->index, 4 * vectors);
   ink_come_back(b, resume);
   b->emission->ahead->has_work = true;
   return handover;
}
