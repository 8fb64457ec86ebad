/* SPDX-License-Identifier: MIT
 * Interpolates a primitive's varyings.
 */
#ifndef INK_INTERPOLATE_H
#define INK_INTERPOLATE_H

#include "jit/fragment/ink_fragment.h"

/* A primitive's varyings: their values at its first corner, and the steps to the others. */
struct ink_varyings {
   unsigned corners;
   ink_value first[INK_MAX_VARYING_WORDS];
   ink_value step[2][INK_MAX_VARYING_WORDS]; /* NULL for flat ones */
};

void ink_load_varyings(struct ink_builder *b, const ink_value *record, unsigned corners,
                       struct ink_varyings *varyings);

/* The shares of the second and third corners at one place in each pixel. */
struct ink_weights {
   ink_value linear[2], perspective[2];
};

void ink_interpolate(struct ink_builder *b, const struct ink_varyings *varyings,
                     const struct ink_weights *center, const struct ink_weights *centroid,
                     struct ink_fragment *fragment);

#endif
