/* SPDX-License-Identifier: MIT
 * The coverage of a smooth polygon.
 */
#ifndef INK_POLYGON_AREA_H
#define INK_POLYGON_AREA_H

#include "jit/fragment/ink_pixels.h"

/* The area that each pixel of the block at (x, y) shares with a struct ink_outline. */
ink_value ink_polygon_area(struct ink_builder *b, ink_value outline, const struct ink_block *block,
                           ink_value x, ink_value y);

#endif
