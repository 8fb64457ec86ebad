/* SPDX-License-Identifier: MIT
 * Interpolates a triangle's varyings by plane equations.
 */
#ifndef INK_PLANES_H
#define INK_PLANES_H

#include "jit/fragment/ink_fragment.h"

struct ink_plane {
   ink_value at_origin, per_x, per_y;
};

struct ink_planes {
   struct ink_plane weight; /* 1 / w, as a share of the corners' largest */
   ink_value largest_inverse_w;
   struct {
      struct ink_plane plane;
      ink_value base; /* added to it; all that a flat one has */
   } varyings[INK_MAX_VARYING_WORDS];
};

void ink_make_planes(struct ink_builder *b, const ink_value *record, struct ink_planes *planes);

/* Gives the fragments their varyings and 1 / w. `to_centroid` is the way there from each pixel's
 * centre, or NULL.
 */
void ink_evaluate_planes(struct ink_builder *b, const struct ink_planes *planes,
                         const ink_value *to_centroid, struct ink_fragment *fragment);

#endif
