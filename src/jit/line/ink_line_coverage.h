/* SPDX-License-Identifier: MIT
 * Which part of each pixel a line's rectangle covers.
 */
#ifndef INK_LINE_COVERAGE_H
#define INK_LINE_COVERAGE_H

#include "jit/fragment/ink_fragment.h"

/* A rectangle in each lane. */
struct ink_rectangle {
   ink_value origin[2]; /* less half a pixel, so that a pixel's number stands for its centre */
   ink_value direction[2];
   ink_value length, half_width;
   ink_value phase; /* in pixels, or NULL without stipple */
};

/* A place in the rectangle's own frame. */
struct ink_place {
   ink_value along, across;
};

struct ink_place ink_place_in(struct ink_builder *b, const struct ink_rectangle *rectangle,
                              ink_value x, ink_value y);

/* For placed cells, whose fragments lie in a row. */
void ink_rectangle_areas(struct ink_builder *b, const struct ink_rectangle *rectangle,
                         struct ink_fragment *steps);
void ink_rectangle_samples(struct ink_builder *b, const struct ink_rectangle *rectangle,
                           struct ink_fragment *steps);

#endif
