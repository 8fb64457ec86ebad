/* SPDX-License-Identifier: MIT
 * From a coordinate to the texels along one axis.
 */
#ifndef INK_WRAP_H
#define INK_WRAP_H

#include "jit/texture/ink_lookup.h"

struct ink_axis {
   unsigned number;
   ink_value coord, size;
   unsigned weight_bits; /* of a fixed-point weight; 0 for a float */
};

struct ink_span {
   ink_value first;
   ink_value weight; /* of the second texel; it may be all of it */

   /* The second texel follows the first, but for these lanes, where it is texel 0. May be NULL. */
   ink_value wraps;

   /* The share that the texture has beside the border. NULL where there is no border. */
   ink_value cover;
};

/* Only `first` and `cover` are set. */
struct ink_span ink_nearest_span(struct ink_builder *b, const struct ink_lookup *lookup,
                                 const struct ink_axis *axis);

/* On a seamless cube, either texel may be one beyond the face. Elsewhere a second texel is beyond
 * the level only along an axis of size 1, and then has no weight.
 */
struct ink_span ink_linear_span(struct ink_builder *b, const struct ink_lookup *lookup,
                                const struct ink_axis *axis);

struct ink_wrapped_index {
   ink_value index;     /* always inside the level */
   ink_value is_border; /* NULL where there is no border */
};

/* The linear filter's two texels, each wrapped on its own. A span gives the same sum, but may swap
 * the two or have another in place of one without weight.
 */
void ink_linear_indices(struct ink_builder *b, const struct ink_lookup *lookup,
                        const struct ink_axis *axis, struct ink_wrapped_index indices[2]);

#endif
