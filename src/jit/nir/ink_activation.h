/* SPDX-License-Identifier: MIT
 * What a vector of invocations holds from its start to its end: scratch memory, and a timer for the
 * watchdog.
 */
#ifndef INK_ACTIVATION_H
#define INK_ACTIVATION_H

#include "jit/ir/ink_builder.h"

/* The words of scratch memory that each lane may have on the stack. More come from the heap. */
#define INK_MAX_STACK_SCRATCH 8192

struct ink_activation {
   /* The caller fills these in. */
   ink_value watch;      /* NULL unless there are loops, or the memory comes from the heap */
   unsigned words;       /* for each lane */
   unsigned invocations; /* that each lane runs by turns, and that share the time */

   ink_value memory; /* a vector of zeros for each word */
   ink_value record; /* a struct ink_activation_record */
   ink_value turns_left;
};

/* The generated function returns at once if there is no memory. */
void ink_activation_begin(struct ink_builder *b, struct ink_activation *activation);
void ink_activation_end(struct ink_builder *b, const struct ink_activation *activation);

/* For the end of each turn of a loop. The generated function returns if the watchdog gives up. */
void ink_count_turn(struct ink_builder *b, const struct ink_activation *activation);

#endif
