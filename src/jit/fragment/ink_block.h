/* SPDX-License-Identifier: MIT
 * A vector of one primitive's fragments that fill a small rectangle of pixels.
 */
#ifndef INK_BLOCK_H
#define INK_BLOCK_H

#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_pixels.h"

/* Its cells lie above each other, or its quads side by side. */
struct ink_block_shape {
   unsigned width, height;
   int right[INK_MAX_LANES], up[INK_MAX_LANES]; /* each lane's pixel */
};

struct ink_block_shape ink_block_shape(const struct ink_builder *b);
int ink_lane_in_block(const struct ink_block_shape *shape, unsigned right, unsigned up);

struct ink_block {
   ink_value offset;    /* a scalar, of its lower left pixel */
   ink_value corner[2]; /* that pixel, where `covers` needs it */

   /* NULL, or whether the primitive covers places that are shifted from the corner's centre; none
    * in an idle lane's pixel is. It is asked as late as can be, when each lane holds a sample.
    */
   ink_value (*covers)(struct ink_builder *b, const void *primitive, const ink_value corner[2],
                       const ink_value shift[2]);
   const void *primitive;
};

/* A unit is as many of a block's pixels, row by row, as have their samples in one vector. The step
 * may change the unit's fragments. `number` counts the units.
 */
typedef void ink_unit_step(struct ink_builder *b, struct ink_fragment *unit,
                           const struct ink_pixels *pixels, ink_value number, void *data);

void ink_take_units(struct ink_builder *b, const struct ink_block *block,
                    const struct ink_fragment *fragment, ink_unit_step *step, void *data);

/* Whether it matters to the shader which samples are covered, or that it runs only where one is. */
bool ink_shader_sees_coverage(const struct ink_builder *b);

/* Shades the fragments and retires them. */
void ink_draw_block(struct ink_builder *b, const struct ink_block *block,
                    struct ink_fragment *fragment);

#endif
