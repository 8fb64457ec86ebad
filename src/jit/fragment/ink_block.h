/* SPDX-License-Identifier: MIT
 * A vector of one primitive's fragments that fill a small rectangle of pixels.
 */
#ifndef INK_BLOCK_H
#define INK_BLOCK_H

#include "jit/fragment/ink_fragment.h"

/* Its cells lie above each other, or its quads side by side. */
struct ink_block_shape {
   unsigned width, height;
   int right[INK_MAX_LANES], up[INK_MAX_LANES]; /* each lane's pixel */
};

struct ink_block_shape ink_block_shape(const struct ink_builder *b);
int ink_lane_in_block(const struct ink_block_shape *shape, unsigned right, unsigned up);

struct ink_block {
   ink_value offset; /* a scalar, of its lower left pixel */

   /* NULL, or whether the primitive covers places that are shifted from these pixels' centres. It
    * is asked as late as can be, when each lane holds a sample.
    */
   ink_value (*covers)(struct ink_builder *b, const void *primitive, const ink_value pixel[2],
                       const ink_value shift[2]);
   const void *primitive;
};

/* Shades the fragments and retires them. */
void ink_draw_block(struct ink_builder *b, const struct ink_block *block,
                    struct ink_fragment *fragment);

#endif
