/* SPDX-License-Identifier: MIT
 * What the two halves of loop fission share: ink_cuts.c chooses where the body of a parallel loop
 * is cut, and ink_fission.c makes a loop of each stage. Private to this folder.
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
   uint32_t first, end;            /* positions */
};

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

/* Splits the body's blocks, and marks those that must start a stage. False if there are none. */
bool ink_cut_body(const struct ink_body *body);

#endif
