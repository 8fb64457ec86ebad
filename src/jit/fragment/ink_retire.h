/* SPDX-License-Identifier: MIT
 * Takes queued fragments through the per-fragment operations, in the order of drawing.
 */
#ifndef INK_RETIRE_H
#define INK_RETIRE_H

#include "jit/fragment/ink_fragment_queue.h"

/* The first `count`, a whole number of cells. */
void ink_retire(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count);

/* The stencil and depth tests alone, before the shader. What fails them is made idle. */
void ink_test_early(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count);

/* Whether any of a vector's worth would pass the depth test now; nothing is written. */
ink_value ink_any_visible(struct ink_builder *b, const struct ink_fragment_queue *queue,
                          ink_value at);

#endif
