/* SPDX-License-Identifier: MIT
 * Takes queued fragments through the per-fragment operations, in the order of drawing.
 */
#ifndef INK_RETIRE_H
#define INK_RETIRE_H

#include "jit/fragment/ink_fragment_queue.h"
#include "jit/fragment/ink_pixels.h"

/* Where each lane holds a sample: its offset from the pixel's centre, and whether it is among its
 * fragment's `samples`, which may be NULL for all, and in the sample mask.
 */
ink_value ink_lane_sample_shifts(struct ink_builder *b, unsigned axis);
ink_value ink_lanes_with_samples(struct ink_builder *b, ink_value samples);

/* Lanes that cannot be on the same sample. A query counts those in `counted`. */
void ink_retire_unit(struct ink_builder *b, const struct ink_fragment *fragment,
                     const struct ink_pixels *pixels, ink_value counted);

/* The first `count`, a whole number of cells. `are_apart` is NULL, or whether it is known that no
 * two of the cells overlap.
 */
void ink_retire(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count,
                ink_value are_apart);

/* The stencil and depth tests alone, before the shader. What fails them is made idle. */
void ink_test_early(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count);

/* Whether any of a vector's worth would pass the depth test now; nothing is written. */
ink_value ink_any_visible(struct ink_builder *b, const struct ink_fragment_queue *queue,
                          ink_value at);

#endif
