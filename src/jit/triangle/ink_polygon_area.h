/* SPDX-License-Identifier: MIT
 * The coverage of a smooth polygon.
 */
#ifndef INK_POLYGON_AREA_H
#define INK_POLYGON_AREA_H

#include "jit/ir/ink_builder.h"

/* The area that each lane's pixel shares with one struct ink_outline. */
ink_value ink_polygon_area(struct ink_builder *b, ink_value outline, ink_value x, ink_value y);

#endif
