/* SPDX-License-Identifier: MIT
 * Triangles, as the loop over cells sees them.
 */
#ifndef INK_TRIANGLE_CELLS_H
#define INK_TRIANGLE_CELLS_H

#include "jit/fragment/ink_cells.h"

struct ink_shape_emitters ink_triangle_emitters(const struct ink_key *key);

#endif
