/* SPDX-License-Identifier: MIT
 * Tells from a tile's coarse depths that nothing in a box can pass the depth test.
 */
#ifndef INK_HIDDEN_H
#define INK_HIDDEN_H

#include "jit/fragment/ink_fields.h"

/* A box in each lane, cut down to the tile, and the nearest depth in it as the target stores it. */
ink_value ink_is_hidden(struct ink_builder *b, const struct ink_range box[2], ink_value nearest);

#endif
