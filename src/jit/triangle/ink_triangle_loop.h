/* SPDX-License-Identifier: MIT
 * Draws a triangle's record in a tile.
 */
#ifndef INK_TRIANGLE_LOOP_H
#define INK_TRIANGLE_LOOP_H

#include "jit/ir/ink_builder.h"

void ink_draw_triangle(struct ink_builder *b, const ink_value *record);

#endif
