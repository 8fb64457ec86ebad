/* SPDX-License-Identifier: MIT
 * The resolve of a multisampled image, in bands of rows on the pool.
 */
#include "tile/ink_resolve.h"

#include "runtime/ink_cpu.h"
#include "util/macros.h"

#define ROWS_PER_ITEM 32

/* Two bytes of a pixel at a time, each with room for its sum. Halves round up. */
static ALWAYS_INLINE void
average(const uint32_t *restrict samples, uint32_t *restrict pixels, size_t width, unsigned count)
{
   const uint32_t alternate = 0x00ff00ff;
   for (size_t x = 0; x < width; x++) {
      uint32_t even = count / 2 * 0x00010001, odd = even;
      for (size_t s = 0; s < count; s++) {
         even += samples[x * count + s] & alternate;
         odd += samples[x * count + s] >> 8 & alternate;
      }
      pixels[x] = (even / count & alternate) | (odd / count & alternate) << 8;
   }
}

static INK_VECTORIZED void
average_row(const void *samples, void *pixels, size_t width, unsigned count)
{
   if (count == 4)
      average(samples, pixels, width, 4);
   else
      average(samples, pixels, width, 8);
}

static bool
resolve_band(void *data, unsigned band, unsigned worker)
{
   const struct ink_resolve *r = data;
   for (unsigned y = band * ROWS_PER_ITEM; y < MIN2((band + 1) * ROWS_PER_ITEM, r->height); y++) {
      average_row(r->source + y * r->source_stride, r->destination + y * r->destination_stride,
                  r->width, r->samples);
   }
   return true;
}

void
ink_resolve_bytes(struct ink_pool *pool, struct ink_resolve resolve)
{
   struct ink_job job = {
      .run = resolve_band, .data = &resolve, .items = DIV_ROUND_UP(resolve.height, ROWS_PER_ITEM)};
   ink_pool_run(pool, &job);
}
