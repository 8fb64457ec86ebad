/* SPDX-License-Identifier: MIT
 * Points, as the loop over cells sees them.
 */
#ifndef INK_POINT_CELLS_H
#define INK_POINT_CELLS_H

#include "jit/fragment/ink_cells.h"

struct ink_shape_emitters ink_point_emitters(void);

#endif
