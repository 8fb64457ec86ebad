/* SPDX-License-Identifier: MIT
 * What aliased lines and rectangles share: the data of their fragments.
 */
#ifndef INK_LINE_H
#define INK_LINE_H

#include "jit/fragment/ink_fields.h"
#include "jit/line/ink_line_varyings.h"

/* Where the centres of a cell's pixels project to, from 0 at the line's start to 1 at its end, and
 * how that changes from pixel to pixel along x and y.
 */
struct ink_projection {
   ink_value t[INK_CELL];
   ink_value per_pixel[2];
};

/* Gives the cells' fragments all but their pixels and coverage.
 *
 * `kept` is NULL unless the shader needs quads. Then it picks one fragment of each cell, and the
 * others become its helpers. It is found with its whole cell, so that it is rounded as ever.
 */
void ink_fill_line_cells(struct ink_builder *b, const ink_value *record,
                         struct ink_projection *projection, ink_value kept,
                         struct ink_fragment steps[INK_CELL]);

#endif
