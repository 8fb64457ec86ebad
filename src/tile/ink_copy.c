/* SPDX-License-Identifier: MIT
 * Copies in bands of rows. A source is read through its metadata, so a resolve reads no sample of a
 * fast-cleared strip, and one for each pixel of a compressed strip.
 */
#include "tile/ink_copy.h"

#include <string.h>

#include "runtime/ink_cpu.h"
#include "tile/ink_fill.h"

#define ROWS_PER_ITEM 32

/* A row that needs more than a copy passes through the cache in pieces of this many pixels. */
#define PIECE 512

struct row_copy {
   struct ink_rows to, from;
   size_t bytes;
   unsigned rows;
};

static bool
copy_band_of_rows(void *data, unsigned band, unsigned worker)
{
   const struct row_copy *copy = data;
   const unsigned end = MIN2((band + 1) * ROWS_PER_ITEM, copy->rows);
   for (unsigned y = band * ROWS_PER_ITEM; y < end; y++)
      memmove(copy->to.first + y * copy->to.stride, copy->from.first + y * copy->from.stride,
              copy->bytes);
   return true;
}

void
ink_copy_rows(struct ink_pool *pool, struct ink_rows to, struct ink_rows from, size_t bytes,
              unsigned rows)
{
   struct row_copy copy = {to, from, bytes, rows};
   struct ink_job job = {copy_band_of_rows, &copy, DIV_ROUND_UP(rows, ROWS_PER_ITEM),
                         ink_memory_nanoseconds(bytes * rows)};
   ink_pool_run(pool, &job);
}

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

/* Pixels from `first` on, of a strip or of several that have no flags. */
static ALWAYS_INLINE void
read_pixels(const struct ink_pixel_copy *copy, const uint8_t *restrict memory, size_t first,
            size_t count, size_t samples, size_t bytes, uint8_t *restrict out)
{
   memory += first * samples * bytes;
   if (samples == 1) {
      memcpy(out, memory, count * bytes);
   } else if (bytes == 4 && copy->averages) {
      average((const uint32_t *)memory, (uint32_t *)out, count, samples);
   } else {
      for (size_t x = 0; x < count; x++)
         memcpy(out + x * bytes, memory + x * samples * bytes, bytes);
   }
}

static ALWAYS_INLINE void
read_strip(const struct ink_pixel_copy *copy, const struct ink_strip_flags *flags, unsigned row,
           const uint8_t *strip, size_t first, size_t count, size_t samples, size_t bytes,
           uint8_t *restrict out)
{
   const struct ink_clear_value *clear_value = &copy->source->metadata.clear_value;
   const unsigned aspects = ink_fast_cleared_aspects(flags, row);
   if (aspects == INK_ALL_ASPECTS) {
      for (size_t x = 0; x < count; x++)
         memcpy(out + x * bytes, clear_value->words, bytes);
      return;
   }

   if (flags->compressed >> row & 1)
      read_pixels(copy, strip, first, count, 1, bytes, out);
   else
      read_pixels(copy, strip, first, count, samples, bytes, out);

   for (size_t word = 0; aspects && word < bytes / 4; word++) {
      const uint32_t bits = ink_aspect_bits(clear_value, aspects, word),
                     set = clear_value->words[word] & bits;
      uint32_t *words = (uint32_t *)out + word;
      for (size_t x = 0; x < count; x++)
         words[x * (bytes / 4)] = (words[x * (bytes / 4)] & ~bits) | set;
   }
}

static ALWAYS_INLINE void
read_span(const struct ink_pixel_copy *copy, unsigned x, unsigned y, unsigned count, size_t samples,
          size_t bytes, uint8_t *out)
{
   const struct ink_image *image = copy->source;
   const struct ink_level *level = &image->levels[copy->level];
   const uint8_t *memory =
      image->data + level->offset + copy->layer * level->layer_stride + y * level->row_stride;
   if (!image->metadata.has_flags) {
      read_pixels(copy, memory, x, count, samples, bytes, out);
      return;
   }

   const struct ink_strip_flags *flags = ink_subtile_at(&image->metadata, x, y);
   for (const unsigned end = x + count; x < end; flags++) {
      const unsigned first = x % INK_STRIP_WIDTH, pixels = MIN2(INK_STRIP_WIDTH - first, end - x);
      const uint8_t *strip = memory + (x - first) * samples * bytes;
      const unsigned row = y % INK_SUBTILE_HEIGHT;
      if (pixels == INK_STRIP_WIDTH)
         read_strip(copy, flags, row, strip, 0, INK_STRIP_WIDTH, samples, bytes, out);
      else
         read_strip(copy, flags, row, strip, first, pixels, samples, bytes, out);
      x += pixels;
      out += pixels * bytes;
   }
}

static INK_VECTORIZED void
read_span_by_shape(const struct ink_pixel_copy *copy, unsigned x, unsigned y, unsigned count,
                   void *out)
{
   const size_t samples = copy->source->samples, bytes = copy->source->sample_bytes;
   if (bytes == 4 && samples == 1)
      read_span(copy, x, y, count, 1, 4, out);
   else if (bytes == 4 && samples == 4)
      read_span(copy, x, y, count, 4, 4, out);
   else if (bytes == 4)
      read_span(copy, x, y, count, 8, 4, out);
   else if (bytes == 1)
      read_span(copy, x, y, count, samples, 1, out);
   else if (bytes == 2)
      read_span(copy, x, y, count, samples, 2, out);
   else if (bytes == 8)
      read_span(copy, x, y, count, samples, 8, out);
   else
      read_span(copy, x, y, count, samples, 16, out);
}

static INK_VECTORIZED void
finish_piece(const struct ink_pixel_copy *copy, const uint32_t *restrict from,
             uint32_t *restrict to, size_t words)
{
   const uint32_t alpha = copy->sets_alpha ? 0xff000000 : 0;
   if (copy->swaps_red_and_blue) {
      for (size_t i = 0; i < words; i++)
         to[i] = (from[i] & 0xff00ff00) | (from[i] & 0xff) << 16 | (from[i] >> 16 & 0xff) | alpha;
   } else if (copy->sets_alpha) {
      for (size_t i = 0; i < words; i++)
         to[i] = from[i] | alpha;
   } else {
      const uint32_t even = copy->kept_bits[0];
      const uint32_t odd = copy->kept_bits[copy->source->sample_bytes > 4];
      for (size_t i = 0; i < words; i++) {
         const uint32_t kept = (uint32_t)i % 2 ? odd : even;
         to[i] = (to[i] & kept) | (from[i] & ~kept);
      }
   }
}

static void
copy_row_of_pixels(const struct ink_pixel_copy *copy, unsigned row)
{
   const size_t bytes = copy->source->sample_bytes;
   uint8_t *out = copy->destination.first + row * copy->destination.stride;
   if (!copy->swaps_red_and_blue && !copy->sets_alpha && !copy->kept_bits[0] &&
       !copy->kept_bits[1]) {
      read_span_by_shape(copy, copy->x, copy->y + row, copy->width, out);
      return;
   }

   uint32_t piece[2 * PIECE] = {0};
   for (unsigned x = 0; x < copy->width; x += PIECE) {
      const unsigned count = MIN2(PIECE, copy->width - x);
      read_span_by_shape(copy, copy->x + x, copy->y + row, count, piece);
      finish_piece(copy, piece, (uint32_t *)(out + x * bytes), count * bytes / 4);
   }
}

static bool
copy_band_of_pixels(void *data, unsigned band, unsigned worker)
{
   const struct ink_pixel_copy *copy = data;
   const unsigned end = MIN2((band + 1) * ROWS_PER_ITEM, copy->height);
   for (unsigned row = band * ROWS_PER_ITEM; row < end; row++)
      copy_row_of_pixels(copy, row);
   return true;
}

void
ink_copy_pixels(struct ink_pool *pool, const struct ink_pixel_copy *copy)
{
   assert(copy->x + copy->width <= copy->source->width);
   assert(copy->y + copy->height <= copy->source->height);
   assert(copy->source->sample_bytes == 4 ||
          !(copy->averages || copy->swaps_red_and_blue || copy->sets_alpha));
   assert(copy->source->sample_bytes <= 8 || !(copy->kept_bits[0] | copy->kept_bits[1]));

   struct ink_image *image = copy->source;
   const size_t bytes = (size_t)copy->width * copy->height * image->sample_bytes * image->samples;
   struct ink_job job = {copy_band_of_pixels, (void *)copy,
                         DIV_ROUND_UP(copy->height, ROWS_PER_ITEM), ink_memory_nanoseconds(bytes)};

   pthread_mutex_lock(&image->lock);
   ink_pool_wait(pool, image->last_write);
   ink_pool_run(pool, &job);
   pthread_mutex_unlock(&image->lock);
}
