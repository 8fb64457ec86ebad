/* SPDX-License-Identifier: MIT
 * Which part of each pixel a point covers.
 */
#ifndef INK_POINT_COVERAGE_H
#define INK_POINT_COVERAGE_H

#include "jit/fragment/ink_fields.h"
#include "jit/fragment/ink_fragment.h"

/* Scalars, or a point in each lane. */
struct ink_point {
   ink_value center[2], size;
};

/* Covers a column of a smooth point in each lane: `width` pixels from `start`, up to a cell's, in
 * `rows` rows. Each row of `areas` has a cell of floats for each lane. A pixel that the disc does
 * not touch gets a NaN.
 */
void ink_cover_disc_columns(struct ink_builder *b, const struct ink_point *point,
                            const ink_value start[2], unsigned width, ink_value rows,
                            ink_value areas);

/* Whether a multisampled point, cut down to a box, covers places shifted from a pixel's centre. */
ink_value ink_point_covers(struct ink_builder *b, const struct ink_point *point,
                           const struct ink_range box[2], const ink_value pixel[2],
                           const ink_value shift[2]);

#endif
