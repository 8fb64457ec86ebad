/* SPDX-License-Identifier: MIT
 * Which part of each pixel a point covers.
 */
#ifndef INK_POINT_COVERAGE_H
#define INK_POINT_COVERAGE_H

#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_tile_loop.h"

struct ink_point {
   struct ink_box box; /* within the tile */
   ink_value center[2], size;

   /* For a small smooth point: its tables along each axis, from this pixel on. */
   ink_value table_start[2];
   ink_value edges[2], areas[2];
};

/* Once for each point. */
void ink_prepare_point_coverage(struct ink_builder *b, const struct ink_block *block,
                                struct ink_point *point);

/* Narrows the mask of the block at (x, y), and sets its samples or its factor for alpha. */
void ink_cover_point(struct ink_builder *b, const struct ink_block *block,
                     const struct ink_point *point, ink_value x, ink_value y,
                     struct ink_fragment *fragment);

#endif
