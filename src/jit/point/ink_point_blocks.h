/* SPDX-License-Identifier: MIT
 * The tile loop for points with sharp edges, and its part that smooth points share.
 */
#ifndef INK_POINT_BLOCKS_H
#define INK_POINT_BLOCKS_H

#include "jit/fragment/ink_packing.h"
#include "jit/point/ink_point_place.h"

/* Draws a chunk. */
void ink_draw_sharp_points(struct ink_builder *b, ink_value records, ink_value count);

/* The column of blocks that is `right` pixels from the point's start. `areas` is NULL unless the
 * point is smooth, and `packing` unless the blocks go there.
 */
void ink_draw_point_column(struct ink_builder *b, const struct ink_placed_point *d, ink_value right,
                           ink_value areas, struct ink_packing *packing);

#endif
