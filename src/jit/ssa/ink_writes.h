/* SPDX-License-Identifier: MIT
 * How long the memory that an instruction reads stays as it is.
 *
 * A position counts a procedure's instructions in the order of its blocks. A read's deadline is the
 * position of the next effect that may write to its memory. A pass finds the deadlines by going
 * backwards, and noting each effect that it meets.
 */
#ifndef INK_WRITES_H
#define INK_WRITES_H

#include "jit/ssa/ink_ssa.h"

#define INK_NEVER UINT32_MAX

struct ink_next_writes {
   uint32_t stack, elsewhere, anywhere;
   uint32_t *objects; /* by id: the variables, the words on the stack and fission's slots */
};

static inline bool
ink_is_read(const struct ink_instruction *x)
{
   return x->operation == INK_LOAD || x->operation == INK_GET;
}

/* For one module. Each of its procedures starts anew. */
void ink_next_writes_init(struct ink_next_writes *next, struct ink_module *module);
void ink_start_at_end(struct ink_next_writes *next);

void ink_note_effect(struct ink_next_writes *next, const struct ink_instruction *effect,
                     uint32_t position);
uint32_t ink_deadline(const struct ink_next_writes *next, const struct ink_instruction *read);

#endif
