/* SPDX-License-Identifier: MIT
 * What happens to fragments between their coverage and their retiring.
 */
#ifndef INK_SHADE_QUEUE_H
#define INK_SHADE_QUEUE_H

#include "jit/fragment/ink_fragment_queue.h"

/* Readies fragments for the queue. Those that have been shaded already are then ready to retire. */
void ink_trim_fragments(struct ink_builder *b, struct ink_fragment *fragment);

/* Runs the shader and the alpha stages. */
void ink_shade_for_retiring(struct ink_builder *b, struct ink_fragment *fragment);

/* Gives fragments from the queue what it did not hold of them. */
typedef void ink_complete(struct ink_builder *b, struct ink_fragment *fragment, const void *data);

/* The same for the first `count` of a queue. Where `complete` is NULL, they are whole, and vectors
 * that turn out to be hidden are dropped.
 */
void ink_shade_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count,
                     ink_complete *complete, const void *data);

/* Shades the first `count`, a whole number of cells, and retires them; see ink_retire(). */
void ink_draw_queue(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value count,
                    ink_value are_apart);

#endif
