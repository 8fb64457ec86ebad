/* SPDX-License-Identifier: MIT
 * Makes a shader's loops check in with the watchdog.
 */
#ifndef INK_LOOP_WATCH_H
#define INK_LOOP_WATCH_H

#include "jit/ir/ink_builder.h"

struct ink_loop_watch {
   ink_value turns_left, started; /* variables */
   ink_label first;
};

/* The loops that are emitted between these two calls count as one invocation. */
struct ink_loop_watch ink_loop_watch_begin(struct ink_builder *b);
void ink_loop_watch_end(struct ink_builder *b, const struct ink_loop_watch *watch);

#endif
