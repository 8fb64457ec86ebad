/* SPDX-License-Identifier: MIT
 * Draws an aliased line's record in a tile.
 */
#ifndef INK_LINE_WALK_H
#define INK_LINE_WALK_H

#include "jit/line/ink_line.h"

void ink_draw_aliased_line(struct ink_builder *b, const ink_value *record);

/* Draws the live ones of an aliased line's columns k. */
void ink_draw_aliased_columns(struct ink_builder *b, const struct ink_line *line, ink_value k,
                              ink_value live);

#endif
