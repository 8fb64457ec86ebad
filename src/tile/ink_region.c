/* SPDX-License-Identifier: MIT
 * Fills rectangles of pixels, and writes out what flags stood in for.
 */
#include "tile/ink_region.h"

#include <string.h>

#include "runtime/ink_cpu.h"
#include "util/macros.h"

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
write_out(struct ink_strip strip, bool single, unsigned owed_parts,
          const struct ink_clear_value *shared)
{
   const struct ink_clear_value owed = *shared;
   const size_t count = (size_t)strip.pixels * strip.samples, words = strip.sample_bytes / 4;
   if (owed_parts == INK_ALL_PARTS) {
      for (size_t i = 0; i < count; i++)
         memcpy(strip.memory + i * strip.sample_bytes, owed.words, strip.sample_bytes);
      return;
   }

   if (single)
      spread(strip);

   /* A format that has both parts consists of whole words. */
   for (size_t word = 0; owed_parts && word < words; word++) {
      const uint32_t bits = ink_part_bits(&owed, owed_parts, word);
      uint32_t *memory = (uint32_t *)strip.memory + word;
      for (size_t i = 0; i < count; i++)
         memory[i * words] = (memory[i * words] & ~bits) | (owed.words[word] & bits);
   }
}

static INK_VECTORIZED void
write_out_by_size(struct ink_strip strip, bool single, unsigned parts,
                  const struct ink_clear_value *owed)
{
   const bool is_usual = strip.pixels == INK_STRIP_WIDTH && strip.sample_bytes == 4;
   uint8_t *memory = strip.memory;

   if (is_usual && strip.samples == 1)
      write_out((struct ink_strip){memory, INK_STRIP_WIDTH, 1, 4}, false, parts, owed);
   else if (is_usual && strip.samples == 4)
      write_out((struct ink_strip){memory, INK_STRIP_WIDTH, 4, 4}, single, parts, owed);
   else if (is_usual && strip.samples == 8)
      write_out((struct ink_strip){memory, INK_STRIP_WIDTH, 8, 4}, single, parts, owed);
   else if (strip.sample_bytes == 1)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 1}, single, parts, owed);
   else if (strip.sample_bytes == 2)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 2}, single, parts, owed);
   else if (strip.sample_bytes == 4)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 4}, single, parts, owed);
   else if (strip.sample_bytes == 8)
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 8}, single, parts, owed);
   else
      write_out((struct ink_strip){memory, strip.pixels, strip.samples, 16}, single, parts, owed);
}

void
ink_write_out_strip(struct ink_strip strip, bool single, unsigned owed_parts,
                    const struct ink_clear_value *owed)
{
   write_out_by_size(strip, single, owed_parts, owed);
}
