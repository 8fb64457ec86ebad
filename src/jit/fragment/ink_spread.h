/* SPDX-License-Identifier: MIT
 * Spreads a few fragments at a time over all lanes, each over words that lie side by side in a
 * tile: the samples of its pixel, or a wide line's pixels in one row.
 */
#ifndef INK_SPREAD_H
#define INK_SPREAD_H

#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_pixels.h"

typedef void (*ink_spread_stage)(struct ink_builder *b, const struct ink_fragment *fragment,
                                 struct ink_pixels *pixels, void *data);

void ink_for_each_sample(struct ink_builder *b, struct ink_fragment fragment,
                         const struct ink_pixels *pixels, ink_spread_stage stage, void *data);
/* Each of the first `lanes` lanes' fragments, repeated along a row of a single-sampled tile. */
struct ink_runs {
   ink_value offsets, lengths;
   ink_value lanes, longest; /* scalars */
};

void ink_for_each_run(struct ink_builder *b, struct ink_fragment fragment, struct ink_runs runs,
                      ink_spread_stage stage, void *data);

#endif
