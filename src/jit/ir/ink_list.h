/* SPDX-License-Identifier: MIT
 * Lists of words on the stack, to which each lane adds a number of its own.
 */
#ifndef INK_LIST_H
#define INK_LIST_H

#include "jit/ir/ink_builder.h"

/* Each array needs room for a vector more than it will hold. */
struct ink_list {
   ink_value entries;
   ink_value notes;  /* beside the entries; only where notes are given */
   ink_value length; /* a variable */
};

/* For each lane in turn, appends `counts` entries that start at `firsts` and grow by `step`, each
 * with the lane's note. `notes` may be NULL.
 */
void ink_append_runs(struct ink_builder *b, const struct ink_list *list, ink_value firsts,
                     ink_value notes, ink_value counts, unsigned step);

#endif
