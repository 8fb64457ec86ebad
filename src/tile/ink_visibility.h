/* SPDX-License-Identifier: MIT
 * Puts off the shading of a tile's fragments until it is known which of them are seen.
 */
#ifndef INK_VISIBILITY_H
#define INK_VISIBILITY_H

#include "tile/ink_scene.h"

#define INK_MOST_CHUNKS 512

/* The largest tile's, with a row for the blocks that hang over its edges. */
#define INK_BLOCK_COLUMNS (128 / INK_BLOCK_WIDTH)
#define INK_BLOCK_ROWS    (128 / INK_BLOCK_HEIGHT + 1)

/* Records that went through the listing pass together, and where their blocks are in the list. */
struct ink_chunk {
   const struct ink_source *source;
   const uint32_t *records;
   struct ink_tile_axis axis[2];
   int32_t origin;
   uint32_t first, end;
};

struct ink_visibility {
   uint32_t *planes;
   unsigned samples;
   unsigned chunk_count;
   bool is_uncovered; /* `covered` has been zeroed */

   struct ink_chunk chunks[INK_MOST_CHUNKS];
   struct ink_block_list blocks;
   struct ink_cell_list cells;
   uint64_t covered[INK_BLOCK_ROWS * INK_BLOCK_COLUMNS];
};

void ink_visibility_init(struct ink_visibility *visibility, uint32_t *planes, unsigned samples);

/* Tests the call's records now, and leaves their shading for later. Returns the number of blocks
 * that passed. */
unsigned ink_defer(struct ink_visibility *visibility, const struct ink_source *source,
                   const struct ink_tile_call *call);

/* Must come before anything else reads or writes the tile's colours. */
void ink_shade_deferred(struct ink_visibility *visibility);

#endif
