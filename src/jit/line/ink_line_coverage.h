/* SPDX-License-Identifier: MIT
 * Which part of each pixel a line's rectangle covers.
 */
#ifndef INK_LINE_COVERAGE_H
#define INK_LINE_COVERAGE_H

#include "jit/ir/ink_builder.h"

/* A pixel's centre in a rectangle's own frame, and that frame. */
struct ink_rectangle {
   ink_value along, across;
   ink_value direction_u, direction_v;
   ink_value length, half_width;
   ink_value phase; /* in pixels, or NULL without stipple */
};

ink_value ink_rectangle_area(struct ink_builder *b, const struct ink_rectangle *rectangle);
ink_value ink_rectangle_samples(struct ink_builder *b, const struct ink_rectangle *rectangle,
                                ink_value y_major);

#endif
