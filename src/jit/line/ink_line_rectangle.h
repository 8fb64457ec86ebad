/* SPDX-License-Identifier: MIT
 * Draws a smooth or multisampled line's record in a tile.
 */
#ifndef INK_LINE_RECTANGLE_H
#define INK_LINE_RECTANGLE_H

#include "jit/ir/ink_builder.h"

void ink_draw_line_rectangle(struct ink_builder *b, const ink_value *record);

#endif
