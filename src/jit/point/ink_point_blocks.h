/* SPDX-License-Identifier: MIT
 * The tile loop for points.
 */
#ifndef INK_POINT_BLOCKS_H
#define INK_POINT_BLOCKS_H

#include "jit/ir/ink_builder.h"

/* Draws all the records of the call. */
void ink_draw_points(struct ink_builder *b);

#endif
