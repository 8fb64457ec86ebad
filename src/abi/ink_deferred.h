/* SPDX-License-Identifier: MIT
 * What the two functions of a deferred draw exchange with the tile that calls them.
 * tile/ink_visibility.c has the idea.
 */
#ifndef INK_DEFERRED_H
#define INK_DEFERRED_H

#include <stdint.h>

/* The most records that share lists. A deferred draw's functions get no more in one call. */
#define INK_CHUNK_RECORDS 64

/* An entry in a list of rows, cells or blocks is a record's place in the chunk, a row, and a
 * column. Those two are counted from the tile's corner, the column from INK_ENTRY_X_BIAS before it.
 */
#define INK_ENTRY_X_BIAS       4
#define INK_ENTRY_Y_SHIFT      8
#define INK_ENTRY_RECORD_SHIFT 16
#define INK_ENTRY_AXIS_MASK    ((1u << INK_ENTRY_Y_SHIFT) - 1)

/* A block is 4x2 pixels, and starts at multiples of that. */
#define INK_BLOCK_WIDTH  4
#define INK_BLOCK_HEIGHT 2

/* The listing pass breaks off once there are enough; its last step may have added some more. */
#define INK_ENOUGH_BLOCKS 24576
#define INK_BLOCKS_ROOM   (INK_ENOUGH_BLOCKS + 1024)

struct ink_block_list {
   uint32_t count;
   uint32_t next_row; /* where the chunk is to be taken up again; 0 once it is done */
   uint32_t entries[INK_BLOCKS_ROOM];

   /* With one sample, bit 4 y + x is a pixel. With more, bit 32 (s / 4) + 8 x + 4 y + s % 4 is its
    * sample s. */
   uint64_t masks[INK_BLOCKS_ROOM];
};

#define INK_MOST_LISTED_CELLS 1024
#define INK_LIST_PADDING      16

/* After its last cell come INK_LIST_PADDING zeros, and all of `records` can be read. */
struct ink_cell_list {
   uint32_t count;
   uint32_t entries[INK_MOST_LISTED_CELLS + INK_LIST_PADDING];
   uint32_t samples[INK_MOST_LISTED_CELLS + INK_LIST_PADDING]; /* a byte for each fragment */
   const uint32_t *records[INK_CHUNK_RECORDS];
};

/* A square is 8x8 pixels, counted from the tile's first. At each level, an entry has the farthest
 * stored depth in a window of 2^level squares a side that starts there.
 */
#define INK_SQUARE           8
#define INK_SQUARES          16 /* along the largest tile */
#define INK_BOUND_LEVELS     4
#define INK_BOUNDS_PER_LEVEL (INK_SQUARES * (INK_SQUARES + 5))

struct ink_depth_bounds {
   int32_t farthest[INK_BOUND_LEVELS][INK_BOUNDS_PER_LEVEL];
   int32_t bottom; /* the tile's lowest row */
};

#endif
