/* SPDX-License-Identifier: MIT
 * The tile loop for smooth points.
 */
#ifndef INK_SMOOTH_POINTS_H
#define INK_SMOOTH_POINTS_H

#include "jit/ir/ink_builder.h"

/* Draws a chunk. */
void ink_draw_smooth_points(struct ink_builder *b, ink_value records, ink_value count);

#endif
