/* SPDX-License-Identifier: MIT
 * Interpolates a line's varyings.
 */
#ifndef INK_LINE_VARYINGS_H
#define INK_LINE_VARYINGS_H

#include "jit/fragment/ink_fragment.h"

/* Their values at the line's start, and the steps to its end. */
struct ink_varyings {
   ink_value first[INK_MAX_VARYING_WORDS];
   ink_value step[INK_MAX_VARYING_WORDS]; /* NULL for flat ones */

   /* A carried colour's two halves at the start, and how much less they are at the end. */
   ink_value first_color[2], color_drop[2];
};

void ink_load_varyings(struct ink_builder *b, const ink_value *record,
                       struct ink_varyings *varyings);

/* The end's share at one place in each pixel. */
struct ink_weights {
   ink_value linear, perspective;
};

void ink_interpolate(struct ink_builder *b, const struct ink_varyings *varyings,
                     struct ink_weights weights, struct ink_fragment *fragment);

#endif
