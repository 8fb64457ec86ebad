/* SPDX-License-Identifier: MIT
 * Draws points' records in a tile.
 */
#ifndef INK_POINT_LOOP_H
#define INK_POINT_LOOP_H

#include "jit/ir/ink_builder.h"

void ink_draw_point(struct ink_builder *b, const ink_value *record);

/* All the records of the call. */
void ink_emit_pixel_point_loop(struct ink_builder *b);

#endif
