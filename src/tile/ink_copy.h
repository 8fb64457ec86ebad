/* SPDX-License-Identifier: MIT
 * Copies, resolves and halves rectangles of pixels, on the pool.
 */
#ifndef INK_COPY_H
#define INK_COPY_H

#include <stddef.h>

#include "tile/ink_image.h"

/* Rows in memory. They may run downwards. */
struct ink_rows {
   uint8_t *first;
   ptrdiff_t stride;
};

void ink_copy_rows(struct ink_pool *pool, struct ink_rows to, struct ink_rows from, size_t bytes,
                   unsigned rows);

/* From an image to memory that has one sample a pixel, of the same size. */
struct ink_pixel_copy {
   struct ink_image *source;
   unsigned level, layer, x, y, width, height;
   struct ink_rows destination;

   /* For colours of four bytes. Without `averages`, the first sample is taken. */
   bool averages, swaps_red_and_blue, sets_alpha;

   uint32_t kept_bits[2]; /* of the destination; only for formats of one or two words */
};

/* Waits for the scenes that write the source, and leaves its flags as they are. */
void ink_copy_pixels(struct ink_pool *pool, const struct ink_pixel_copy *copy);

/* For pixels whose channels are bytes, as in making the next mipmap level. */
struct ink_halving {
   struct ink_rows to, from;
   unsigned width, height; /* of the result */
   unsigned pixel_bytes;   /* 1, 2 or 4 */
   bool halves_x, halves_y;
};

void ink_halve(struct ink_pool *pool, struct ink_halving halving);

#endif
