/* SPDX-License-Identifier: MIT
 * A loop that runs ahead of another, through the same turns, and takes over the start of its work.
 */
#ifndef INK_AHEAD_H
#define INK_AHEAD_H

#include "jit/ir/ink_flow.h"

struct ink_ahead {
   unsigned most_turns;
   ink_value index;
   ink_label before; /* ends with the branch into it */
   ink_label body;
   bool has_work;

   const struct ink_loop *main;
   struct ink_buffer copies; /* of the main loop's values, by their ids */
};

/* Emits it, for a main loop from 0 to `count` in steps of the lanes, which must come next. */
void ink_ahead_init(struct ink_builder *b, struct ink_ahead *ahead, ink_value count, unsigned most);

/* The builder has it between these two, which go inside the main loop. */
void ink_ahead_begin(struct ink_builder *b, struct ink_ahead *ahead, const struct ink_loop *main);
void ink_ahead_end(struct ink_builder *b);

bool ink_has_loop_ahead(const struct ink_builder *b);

/* Replaces each value of the main loop, unless it is NULL, with the same one worked out ahead. That
 * fails if one needs more than arithmetic on what is known by then.
 */
bool ink_copy_ahead(struct ink_builder *b, ink_value *values, unsigned count);

/* What is emitted between these two goes into the loop ahead. */
ink_label ink_go_ahead(struct ink_builder *b);
void ink_come_back(struct ink_builder *b, ink_label resume);

/* Room for some vectors in each turn, and this turn's address in either loop. */
struct ink_handover {
   ink_value ahead, main;
};

struct ink_handover ink_make_handover(struct ink_builder *b, unsigned vectors);

#endif
