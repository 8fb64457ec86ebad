/* SPDX-License-Identifier: MIT
 * Fills pieces of an image's memory, where a sample's bytes lie together.
 */
#ifndef INK_FILL_H
#define INK_FILL_H

#include <stddef.h>

#include "tile/ink_strips.h"

#define INK_CACHE_LINE 64

/* A guess at the time to write or copy this much, for the pool. */
static inline int64_t
ink_memory_nanoseconds(size_t bytes)
{
   return 1 + (int64_t)(bytes / 12);
}

struct ink_memory_rect {
   uint8_t *first;
   size_t row_stride;
   unsigned sample_bytes;
   unsigned row_samples, rows;
};

void ink_fill_rect(struct ink_memory_rect rect, const uint32_t value[4]);

struct ink_strip {
   uint8_t *memory;
   unsigned pixels; /* fewer than usual at an image's edge */
   unsigned samples, sample_bytes;
};

/* Makes the memory hold the picture that a strip with these flags has. */
void ink_write_out_strip(struct ink_strip strip, bool compressed, unsigned cleared_aspects,
                         const struct ink_clear_value *clear_value);

#endif
