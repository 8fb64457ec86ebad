/* SPDX-License-Identifier: MIT
 * For shapes whose rows are the window's: between their pixels and the cells of the tile.
 */
#ifndef INK_CELL_GRID_H
#define INK_CELL_GRID_H

#include "jit/fragment/ink_fields.h"
#include "jit/fragment/ink_fragment.h"

/* The corner that rows (1) or spans (0) are counted from. */
ink_value ink_grid_corner(struct ink_builder *b, unsigned axis);

/* Cuts a range of pixels down to the tile, and counts it from the corner.  */
struct ink_range ink_grid_range(struct ink_builder *b, unsigned axis, struct ink_range pixels);

/* Gives the fragments of the cells at (x, y) their pixels, and a mask for those in the tile. */
void ink_place_cells(struct ink_builder *b, ink_value x, ink_value y,
                     struct ink_fragment steps[INK_CELL]);

#endif
