/* SPDX-License-Identifier: MIT
 * Smooth and multisampled lines, as the loop over cells sees them.
 */
#ifndef INK_LINE_RECTANGLE_H
#define INK_LINE_RECTANGLE_H

#include "jit/fragment/ink_cells.h"

struct ink_shape_emitters ink_rectangle_emitters(void);

#endif
