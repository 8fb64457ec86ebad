/* SPDX-License-Identifier: MIT
 * Averages each two by two pixels, in bands of rows on the pool.
 */
#include "tile/ink_copy.h"

#include "runtime/ink_cpu.h"
#include "tile/ink_fill.h"

#define ROWS_PER_ITEM 16

static ALWAYS_INLINE uint32_t
pixel_at(const uint8_t *row, size_t x, size_t bytes)
{
   return bytes == 1   ? row[x]
          : bytes == 2 ? ((const uint16_t *)row)[x]
                       : ((const uint32_t *)row)[x];
}

/* Two bytes of a pixel at a time, each with room for its sum. Halves round up, as they do in a
 * linear filter.
 */
static ALWAYS_INLINE uint32_t
average(const uint32_t four[4], unsigned shift)
{
   const uint32_t alternate = 0x00ff00ff, halves = 0x00020002;
   uint32_t sum = 0;
   for (unsigned i = 0; i < 4; i++)
      sum += four[i] >> shift & alternate;
   return ((sum + halves) >> 2 & alternate) << shift;
}

static ALWAYS_INLINE void
halve_row(uint8_t *restrict out, const uint8_t *restrict low, const uint8_t *restrict high,
          size_t width, size_t step, size_t bytes)
{
   for (size_t x = 0; x < width; x++) {
      const size_t left = x * step, right = left + step - 1;
      const uint32_t four[] = {pixel_at(low, left, bytes), pixel_at(low, right, bytes),
                               pixel_at(high, left, bytes), pixel_at(high, right, bytes)};
      const uint32_t result = average(four, 0) | average(four, 8);
      if (bytes == 1)
         out[x] = (uint8_t)result;
      else if (bytes == 2)
         ((uint16_t *)out)[x] = (uint16_t)result;
      else
         ((uint32_t *)out)[x] = result;
   }
}

static INK_VECTORIZED void
halve_row_by_size(const struct ink_halving *h, unsigned y)
{
   uint8_t *out = h->to.first + y * h->to.stride;
   const uint8_t *low = h->from.first + (y << h->halves_y) * h->from.stride;
   const uint8_t *high = low + (h->halves_y ? h->from.stride : 0);

   if (!h->halves_x)
      halve_row(out, low, high, (size_t)h->width * h->pixel_bytes, 1, 1);
   else if (h->pixel_bytes == 1)
      halve_row(out, low, high, h->width, 2, 1);
   else if (h->pixel_bytes == 2)
      halve_row(out, low, high, h->width, 2, 2);
   else
      halve_row(out, low, high, h->width, 2, 4);
}

static bool
halve_band(void *data, unsigned band, unsigned worker)
{
   const struct ink_halving *halving = data;
   const unsigned end = MIN2((band + 1) * ROWS_PER_ITEM, halving->height);
   for (unsigned y = band * ROWS_PER_ITEM; y < end; y++)
      halve_row_by_size(halving, y);
   return true;
}

void
ink_halve(struct ink_pool *pool, struct ink_halving halving)
{
   assert(halving.pixel_bytes == 1 || halving.pixel_bytes == 2 || halving.pixel_bytes == 4);
   const size_t bytes = (size_t)4 * halving.width * halving.height * halving.pixel_bytes;
   struct ink_job job = {halve_band, &halving, DIV_ROUND_UP(halving.height, ROWS_PER_ITEM),
                         ink_memory_nanoseconds(bytes)};
   ink_pool_run(pool, &job);
}
