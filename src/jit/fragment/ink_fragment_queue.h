/* SPDX-License-Identifier: MIT
 * A few hundred fragments on the stack, in the order of drawing, between the loops of a tile
 * function.
 */
#ifndef INK_FRAGMENT_QUEUE_H
#define INK_FRAGMENT_QUEUE_H

#include "jit/fragment/ink_fragment.h"

/* One of a fragment's values: an array of it, a constant that all share, or neither. */
struct ink_queued_value {
   ink_value array, constant;
   ink_type type;
   bool per_cell; /* the array has one entry for all four fragments */
};

/* Which values it holds is settled by the first code that is emitted to put them there. */
struct ink_fragment_queue {
   unsigned capacity; /* in fragments; a whole number of vectors of cells */
   unsigned room;     /* with what may be written and read past the end */
   struct ink_queued_value values[INK_FRAGMENT_VALUES];
};

void ink_fragment_queue_init(struct ink_builder *b, struct ink_fragment_queue *queue);

/* Makes what follows the first `count` fragments idle, as far as a vector reaches. */
void ink_end_queue(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count);

/* Which of a vector's worth of consecutive cells a lane must hold, for ink_queue_cells(). */
unsigned ink_cell_in_lane(const struct ink_builder *b, unsigned lane);

/* From the fragment `at` on. Each lane is a cell, and steps[i] has the cells' fragment i. */
void ink_queue_cells(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value at,
                     struct ink_fragment steps[INK_CELL]);

/* The same where each lane is a fragment. `old` is NULL, or what was taken from that place. */
void ink_queue_fragments(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value at,
                         struct ink_fragment *fragment, const struct ink_fragment *old);

/* The address of a fragment's sample bits or, without samples, of its mask as 0 or ~0. */
ink_value ink_queued_coverage(struct ink_builder *b, const struct ink_fragment_queue *queue,
                              ink_value at);

/* Makes a vector's worth idle, in a branch where they are not put back. */
void ink_drop_fragments(struct ink_builder *b, const struct ink_fragment_queue *queue,
                        ink_value at);

/* Takes `count` fragments, and gives each an equal share of the lanes. `at` starts a cell, and
 * `skipped` of its fragments come before them.
 */
void ink_take_fragments(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                        ink_value skipped, unsigned count, struct ink_fragment *fragment);

/* One such fragment's offset, as a scalar. */
ink_value ink_queued_offset(struct ink_builder *b, const struct ink_fragment_queue *queue,
                            ink_value at, ink_value skipped);

#endif
