/* SPDX-License-Identifier: MIT
 * Moves strips between an image and a tile's planes.
 */
#ifndef INK_LOAD_STORE_H
#define INK_LOAD_STORE_H

#include <stddef.h>

#include "tile/ink_strips.h"

/* One attachment within one tile. Each pointer is to the tile's first pixel or subtile. */
struct ink_tile_view {
   uint8_t *memory;
   size_t row_stride;
   uint32_t *planes;
   unsigned width, samples, sample_bytes;

   struct ink_strip_flags *flags;
   unsigned flags_per_band;
   const struct ink_clear_value *clear_value;
   bool has_metadata; /* or else every strip is stored in full */
   bool streams;      /* stores go past the cache, which then need not read the old bytes */

   /* The blank strips: those of the planes that still hold the clear value from the worker's last
    * tile.
    */
   struct ink_strip_set *blank;

   bool leaves_stencil; /* nothing drawn writes to it */
};

/* Returns whether any memory was read. */
bool ink_load_strips(const struct ink_tile_view *view, const struct ink_strip_set *strips);

/* Clears strips that are loaded, in the planes. */
void ink_clear_strips(const struct ink_tile_view *view, const struct ink_strip_set *strips,
                      const struct ink_clear *clear);

void ink_store_strips(const struct ink_tile_view *view, const struct ink_strip_set *strips);

#endif
