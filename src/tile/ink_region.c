/* SPDX-License-Identifier: MIT
 * Fills rectangles of pixels, and moves them to and from a tile's planes.
 */
#include "tile/ink_region.h"

#include <string.h>

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

void
ink_region_fill(struct ink_region region, const uint32_t value[4])
{
   const size_t bytes = (size_t)region.row_samples * region.sample_bytes;
   memcpy(region.first, value, region.sample_bytes);
   for (size_t done = region.sample_bytes; done < bytes; done *= 2)
      memcpy(region.first + done, region.first, MIN2(done, bytes - done));
   for (unsigned row = 1; row < region.rows; row++)
      memcpy(region.first + row * region.row_stride, region.first, bytes);
}

static void
row_to_planes(const uint8_t *row, unsigned bytes, size_t count, uint32_t *planes,
              size_t plane_words)
{
   if (bytes == 4) {
      memcpy(planes, row, count * 4);
   } else if (bytes == 1) {
      for (size_t i = 0; i < count; i++)
         planes[i] = row[i];
   } else if (bytes == 2) {
      for (size_t i = 0; i < count; i++)
         planes[i] = ((const uint16_t *)row)[i];
   } else {
      for (size_t word = 0; word < bytes / 4; word++) {
         for (size_t i = 0; i < count; i++)
            planes[word * plane_words + i] = ((const uint32_t *)row)[i * (bytes / 4) + word];
      }
   }
}

static void
row_from_planes(uint8_t *row, unsigned bytes, size_t count, const uint32_t *planes,
                size_t plane_words)
{
   if (bytes == 4) {
      memcpy(row, planes, count * 4);
   } else if (bytes == 1) {
      for (size_t i = 0; i < count; i++)
         row[i] = (uint8_t)planes[i];
   } else if (bytes == 2) {
      for (size_t i = 0; i < count; i++)
         ((uint16_t *)row)[i] = (uint16_t)planes[i];
   } else {
      for (size_t word = 0; word < bytes / 4; word++) {
         for (size_t i = 0; i < count; i++)
            ((uint32_t *)row)[i * (bytes / 4) + word] = planes[word * plane_words + i];
      }
   }
}

void
ink_region_to_planes(struct ink_region region, uint32_t *planes, unsigned samples)
{
   for (size_t row = 0; row < region.rows; row++) {
      row_to_planes(region.first + row * region.row_stride, region.sample_bytes, region.row_samples,
                    planes + row * ink_tile_stride(samples) * samples, ink_plane_words(samples));
   }
}

/* Stores past the cache, which then need not read the old bytes first. False where it cannot. */
static bool
stream_from_planes(struct ink_region region, const uint32_t *planes, unsigned samples)
{
#if defined(__SSE2__)
   if (region.sample_bytes != 4 || region.row_samples % 4 ||
       ((uintptr_t)region.first | region.row_stride) % INK_CACHE_LINE)
      return false;
   for (size_t row = 0; row < region.rows; row++) {
      const __m128i *from = (const __m128i *)(planes + row * ink_tile_stride(samples) * samples);
      __m128i *to = (__m128i *)(region.first + row * region.row_stride);
      for (size_t i = 0; i < region.row_samples / 4; i++)
         _mm_stream_si128(to + i, _mm_loadu_si128(from + i));
   }
   _mm_sfence();
   return true;
#else
   return false;
#endif
}

void
ink_region_from_planes(struct ink_region region, const uint32_t *planes, unsigned samples)
{
   if (region.streams && stream_from_planes(region, planes, samples))
      return;
   for (size_t row = 0; row < region.rows; row++) {
      row_from_planes(region.first + row * region.row_stride, region.sample_bytes,
                      region.row_samples, planes + row * ink_tile_stride(samples) * samples,
                      ink_plane_words(samples));
   }
}
