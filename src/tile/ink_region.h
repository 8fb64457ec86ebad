/* SPDX-License-Identifier: MIT
 * Rectangles of an image's memory. There a sample's bytes lie together. In a tile each 32-bit word
 * of a sample has a plane of its own, so that generated code loads a vector with one instruction.
 */
#ifndef INK_REGION_H
#define INK_REGION_H

#include "abi/ink_abi.h"

#define INK_CACHE_LINE 64

/* A rectangle of an image's memory. */
struct ink_region {
   uint8_t *first;
   size_t row_stride;
   unsigned sample_bytes;
   unsigned row_samples, rows;
   bool streams; /* it is part of an image that would not stay in the cache anyway */
};

void ink_region_fill(struct ink_region region, const uint32_t value[4]);

/* Between a region and a tile's planes, which start at its first pixel. */
void ink_region_to_planes(struct ink_region region, uint32_t *planes, unsigned samples);
void ink_region_from_planes(struct ink_region region, const uint32_t *planes, unsigned samples);

#endif
