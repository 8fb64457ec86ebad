/* SPDX-License-Identifier: MIT
 * Pieces of an image's memory, where a sample's bytes lie together.
 */
#ifndef INK_REGION_H
#define INK_REGION_H

#include <stddef.h>

#include "tile/ink_strips.h"

#define INK_CACHE_LINE 64

/* A guess at the time to write or copy this much, for the pool. */
static inline int64_t
ink_memory_nanoseconds(size_t bytes)
{
   return 1 + (int64_t)(bytes / 12);
}

/* A rectangle. */
struct ink_region {
   uint8_t *first;
   size_t row_stride;
   unsigned sample_bytes;
   unsigned row_samples, rows;
};

void ink_region_fill(struct ink_region region, const uint32_t value[4]);

struct ink_strip {
   uint8_t *memory;
   unsigned pixels; /* fewer than usual at an image's edge */
   unsigned samples, sample_bytes;
};

/* Makes the memory hold the picture that a strip with these flags has. */
void ink_write_out_strip(struct ink_strip strip, bool single, unsigned owed_parts,
                         const struct ink_clear_value *owed);

#endif
