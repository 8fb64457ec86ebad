/* SPDX-License-Identifier: MIT
 * Fills rectangles of pixels, and writes out fast-cleared and compressed strips.
 */
#include "tile/ink_fill.h"

#include <string.h>

#include "runtime/ink_cpu.h"
#include "util/macros.h"

void
ink_fill_rect(struct ink_memory_rect rect, const uint32_t value[4])
{
   assert(rect.rows && rect.row_samples && rect.sample_bytes <= sizeof(uint32_t[4]));
   const size_t bytes = (size_t)rect.row_samples * rect.sample_bytes;
   memcpy(rect.first, value, rect.sample_bytes);
   for (size_t done = rect.sample_bytes; done < bytes; done *= 2)
      memcpy(rect.first + done, rect.first, MIN2(done, bytes - done));
   for (unsigned row = 1; row < rect.rows; row++)
      memcpy(rect.first + row * rect.row_stride, rect.first, bytes);
}

/* From the end, so that no value is overwritten before it is read. */
static ALWAYS_INLINE void
spread(struct ink_strip strip)
{
   for (size_t x = strip.pixels; x-- > 0;) {
      uint32_t value[4];
      memcpy(value, strip.memory + x * strip.sample_bytes, strip.sample_bytes);
      for (size_t s = 0; s < strip.samples; s++)
         memcpy(strip.memory + (x * strip.samples + s) * strip.sample_bytes, value,
                strip.sample_bytes);
   }
}

static ALWAYS_INLINE void
write_out(struct ink_strip strip, bool compressed, unsigned cleared_aspects,
          const struct ink_clear_value *shared)
{
   const struct ink_clear_value clear_value = *shared;
   const size_t count = (size_t)strip.pixels * strip.samples, words = strip.sample_bytes / 4;
   if (cleared_aspects == INK_ALL_ASPECTS) {
      for (size_t i = 0; i < count; i++)
         memcpy(strip.memory + i * strip.sample_bytes, clear_value.words, strip.sample_bytes);
      return;
   }

   if (compressed)
      spread(strip);

   /* A format that has both aspects consists of whole words. */
   for (size_t word = 0; cleared_aspects && word < words; word++) {
      const uint32_t bits = ink_aspect_bits(&clear_value, cleared_aspects, word);
      uint32_t *memory = (uint32_t *)strip.memory + word;
      for (size_t i = 0; i < count; i++)
         memory[i * words] = (memory[i * words] & ~bits) | (clear_value.words[word] & bits);
   }
}

static INK_VECTORIZED void
write_out_by_size(struct ink_strip strip, bool compressed, unsigned aspects,
                  const struct ink_clear_value *clear_value)
{
   const bool is_usual = strip.pixels == INK_STRIP_WIDTH && strip.sample_bytes == 4;
   uint8_t *memory = strip.memory;

   if (is_usual && strip.samples == 1)
      write_out((struct ink_strip){memory, INK_STRIP_WIDTH, 1, 4}, false, aspects, clear_value);
   else if (is_usual && strip.samples == 4)
      write_out((struct ink_strip){memory, INK_STRIP_WIDTH, 4, 4}, compressed, aspects,
                clear_value);
   else if (is_usual && strip.samples == 8)
      write_out((struct ink_strip){memory, INK_STRIP_WIDTH, 8, 4}, compressed, aspects,
                clear_value);
   else if (strip.sample_bytes == 1)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 1}, compressed, aspects,
                clear_value);
   else if (strip.sample_bytes == 2)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 2}, compressed, aspects,
                clear_value);
   else if (strip.sample_bytes == 4)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 4}, compressed, aspects,
                clear_value);
   else if (strip.sample_bytes == 8)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 8}, compressed, aspects,
                clear_value);
   else
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 16}, compressed, aspects,
                clear_value);
}

void
ink_write_out_strip(struct ink_strip strip, bool compressed, unsigned cleared_aspects,
                    const struct ink_clear_value *clear_value)
{
   assert(strip.pixels <= INK_STRIP_WIDTH);
   assert(!compressed || (strip.samples > 1 && cleared_aspects != INK_ALL_ASPECTS));

   write_out_by_size(strip, compressed, cleared_aspects, clear_value);
}
