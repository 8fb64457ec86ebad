/* SPDX-License-Identifier: MIT
 * Which part of each pixel a point covers.
 */
#ifndef INK_POINT_COVERAGE_H
#define INK_POINT_COVERAGE_H

#include "jit/fragment/ink_fields.h"
#include "jit/fragment/ink_fragment.h"

/* A point in each lane. */
struct ink_point {
   ink_value center[2], size;
};

/* The pixels that a disc may touch in the row of cells at y. */
struct ink_range ink_disc_chord(struct ink_builder *b, const struct ink_point *point, ink_value y);

/* Narrows the masks of placed cells, and sets their samples or their factor for alpha. */
void ink_cover_point(struct ink_builder *b, const struct ink_point *point,
                     struct ink_fragment steps[INK_CELL]);

#endif
