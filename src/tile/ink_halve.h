/* SPDX-License-Identifier: MIT
 * Halves a rectangle of pixels whose channels are bytes, as for the next mipmap level.
 */
#ifndef INK_HALVE_H
#define INK_HALVE_H

#include "tile/ink_copy.h"

struct ink_halving {
   struct ink_rows to, from;
   unsigned width, height; /* of the result */
   unsigned pixel_bytes;   /* 1, 2 or 4 */
   bool halves_x, halves_y;
};

void ink_halve(struct ink_pool *pool, struct ink_halving halving);

#endif
