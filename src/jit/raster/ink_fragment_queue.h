/* SPDX-License-Identifier: MIT
 * A few hundred fragments on the stack, in the order of drawing, between the loops of a tile
 * function.
 */
#ifndef INK_FRAGMENT_QUEUE_H
#define INK_FRAGMENT_QUEUE_H

#include "jit/merger/ink_merger.h"

/* One of a fragment's values: an array of it, a constant that all share, or neither. */
struct ink_queued_value {
   ink_value array, constant;
   ink_type type;
   bool per_cell; /* the array has one entry for all four fragments */
};

/* The first code that is emitted to fill the queue decides which values it holds. */
struct ink_fragment_queue {
   unsigned capacity; /* in fragments; a whole number of vectors of cells */
   unsigned room;     /* with what may be written and read past the end */
   struct ink_queued_value values[INK_FRAGMENT_VALUES];
};

/*
 * ink_fragment_queue.c
 */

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

/* Takes a fragment for each lane. In a queue of cells, `at` starts one. */
void ink_take_fragments(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                        struct ink_fragment *fragment);

/* Takes a cell's fragments from `at` on into the first lanes. The other lanes are not valid. */
void ink_take_rest_of_cell(struct ink_builder *b, const struct ink_fragment_queue *queue,
                           ink_value at, struct ink_fragment *fragment);

/* The offsets of so many cells from `at` on, each in an equal share of the lanes. */
ink_value ink_queued_cell_offsets(struct ink_builder *b, const struct ink_fragment_queue *queue,
                                  ink_value at, unsigned cells);

/* A scalar: the offset of the fragment that comes `skipped` after the start of the cell at `at`. */
ink_value ink_queued_offset(struct ink_builder *b, const struct ink_fragment_queue *queue,
                            ink_value at, unsigned skipped);

/*
 * ink_merge_queue.c. Each count is of fragments, and a whole number of cells.
 */

void ink_merge_queue(struct ink_builder *b, const struct ink_fragment_queue *queue,
                     ink_value count);

/* The stencil and depth tests alone, before the shader. What fails them is made idle. */
void ink_test_queue_early(struct ink_builder *b, const struct ink_fragment_queue *queue,
                          ink_value count);

/* Whether any of a vector's worth would pass the depth test now; nothing is written. */
ink_value ink_any_queued_visible(struct ink_builder *b, const struct ink_fragment_queue *queue,
                                 ink_value at);

/*
 * ink_shade_queue.c
 */

/* The builder with as many lanes as the fragment shader runs best on. */
struct ink_builder *ink_shading_builder(const struct ink_builder *b);

/* Adds to fragments from the queue the values that it did not hold. */
typedef void ink_complete(struct ink_builder *b, struct ink_fragment *fragment, const void *data);

/* Shades the first `count` fragments in place. Without `complete`, a vector that the depth buffer
 * hides is skipped, if the key asks for early depth.
 */
void ink_shade_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count,
                     ink_complete *complete, const void *data);

/* Shades the first `count`, a whole number of cells, and merges them. */
void ink_draw_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count);

#endif
