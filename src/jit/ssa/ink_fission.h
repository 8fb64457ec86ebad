/* SPDX-License-Identifier: MIT
 * The body of a parallel loop, before fission: ink_survey.c notes what its values do, and
 * ink_cuts.c chooses where it is cut. Private to this folder.
 */
#ifndef INK_FISSION_H
#define INK_FISSION_H

#include "jit/ssa/ink_ssa.h"

/* A position counts a procedure's instructions before any cut, in the order of its blocks. An
 * object is a variable, or some words on the stack.
 */
struct ink_fission_note {
   uint32_t position;
   uint32_t first_use, last_use;

   /* Of an object, within the body. 0 where there is none. */
   uint32_t first_write, last_write, last_read;

   /* A value that costs little or nothing is made again by any stage that starts before this. */
   uint32_t repeatable_until;
   bool is_invariant;

   uint32_t changed_at;                /* of a GET: where its variable may next be set */
   struct ink_instruction *latest_get; /* of a variable, and of a GET the one before */

   uint32_t ready; /* when the processor will have it */
};

struct ink_body {
   struct ink_module *module;
   const struct ink_parallel_loop *loop;
   struct ink_fission_note *notes; /* by id */
   unsigned noted_values;          /* later ones have no notes */
   uint32_t first, end;            /* positions */
};

#define INK_FOR_EACH_IN_BODY(body, block)                                                          \
   for (struct ink_block_node * (block) = (body)->loop->head; (block) != (body)->loop->latch;      \
        (block) = (block)->next)

static inline struct ink_fission_note *
ink_fission_note(const struct ink_body *body, const struct ink_instruction *x)
{
   assert(x->block);
   return &body->notes[x->id];
}

static inline bool
ink_is_in_body(const struct ink_body *body, const struct ink_instruction *x)
{
   return x->block && ink_fission_note(body, x)->position >= body->first &&
          ink_fission_note(body, x)->position < body->end;
}

/* Whether nothing outside the body uses an object, so that each turn may have its own. */
static inline bool
ink_is_private(const struct ink_body *body, const struct ink_instruction *object)
{
   const struct ink_fission_note *note = ink_fission_note(body, object);
   return note->first_use >= body->first && note->last_use < body->end;
}

/* Notes the positions and uses of all values, and links the blocks in their order. */
void ink_survey_procedure(struct ink_body *body);

/* Notes the rest, for the loop that the body now has. */
void ink_survey_body(struct ink_body *body);

/* Whether something after the body uses one of its values. A stage may run for no turn at all, so
 * such a loop is left whole.
 */
bool ink_leaks_values(const struct ink_body *body);

/* Splits the body's blocks, and marks those that must start a stage. False if there are none. */
bool ink_cut_body(const struct ink_body *body);

#endif
