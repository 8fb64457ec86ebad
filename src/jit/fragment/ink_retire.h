/* SPDX-License-Identifier: MIT
 * Takes fragments through the per-fragment operations, in the order of drawing.
 */
#ifndef INK_RETIRE_H
#define INK_RETIRE_H

#include "jit/fragment/ink_spread.h"

/* Takes fragments through every stage from depth on, sample by sample. */
void ink_retire(struct ink_builder *b, const struct ink_fragment *fragment,
                struct ink_pixels *pixels);

void ink_retire_runs(struct ink_builder *b, const struct ink_fragment *fragment,
                     struct ink_runs runs);
/* Early depth, the shader unless it has run, alpha, and ink_retire(). */
void ink_process_fragments(struct ink_builder *b, struct ink_fragment *fragment,
                           struct ink_pixels *pixels);

#endif
