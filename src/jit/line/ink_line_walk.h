/* SPDX-License-Identifier: MIT
 * Aliased lines, as the loop over cells sees them.
 */
#ifndef INK_LINE_WALK_H
#define INK_LINE_WALK_H

#include "jit/fragment/ink_cells.h"

struct ink_shape_emitters ink_aliased_line_emitters(const struct ink_key *key);

#endif
