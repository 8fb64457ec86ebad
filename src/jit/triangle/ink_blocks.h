/* SPDX-License-Identifier: MIT
 * Takes a block of one triangle through the stencil and depth tests.
 */
#ifndef INK_BLOCKS_H
#define INK_BLOCKS_H

#include "jit/fragment/ink_cells.h"
#include "jit/triangle/ink_edges.h"

/* A lane is a pixel of the block, row by row. Returns the samples that passed, as in
 * struct ink_block_list.
 */
ink_value ink_test_block(struct ink_builder *b, const struct ink_edges *edges,
                         const struct ink_fragment *block);

#endif
