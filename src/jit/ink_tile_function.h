/* SPDX-License-Identifier: MIT
 * The body of INK_FUNCTION_TILE.
 */
#ifndef INK_TILE_FUNCTION_H
#define INK_TILE_FUNCTION_H

#include "jit/ir/ink_builder.h"

void ink_emit_tile_function(struct ink_builder *b);

#endif
