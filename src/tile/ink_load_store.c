/* SPDX-License-Identifier: MIT
 * Moves strips between an image, where a sample's bytes lie together, and a tile, where each 32-bit
 * word of a sample has a plane of its own.
 *
 * Generated code does not tell what it has changed, so the store looks. The planes are in the
 * cache, which makes a look at a strip far cheaper than writing it to memory. A strip that still
 * has the cleared value stays owed, and the worker's next tile finds it blank and need not fill it.
 * A strip whose pixels each have equal samples is stored single.
 */
#include "tile/ink_load_store.h"

#include <string.h>

#include "abi/ink_abi.h"
#include "runtime/ink_cpu.h"
#include "tile/ink_region.h"
#include "util/bitscan.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#define VECTOR_WORDS 8

typedef uint32_t vector __attribute__((vector_size(4 * VECTOR_WORDS), aligned(4), may_alias));
typedef uint32_t half_vector __attribute__((vector_size(16), aligned(4), may_alias));
typedef uint64_t long_words __attribute__((vector_size(16)));

/* Constants in the copies of the loops for the usual formats. */
struct shape {
   size_t samples, bytes;
};

/* The word that a strip starts with in the first plane. */
static ALWAYS_INLINE uint32_t *
in_planes(const struct ink_tile_view *view, struct shape shape, size_t column, size_t y)
{
   return view->planes +
          (y * ink_tile_stride(shape.samples) + column * INK_STRIP_WIDTH) * shape.samples;
}

static ALWAYS_INLINE uint8_t *
in_memory(const struct ink_tile_view *view, struct shape shape, size_t column, size_t y)
{
   return view->memory + y * view->row_stride +
          column * INK_STRIP_WIDTH * shape.samples * shape.bytes;
}

static ALWAYS_INLINE size_t
words_of(struct shape shape)
{
   return DIV_ROUND_UP(shape.bytes, 4);
}

static ALWAYS_INLINE uint32_t
read_word(const uint8_t *memory, struct shape shape, size_t sample, size_t word)
{
   return shape.bytes == 1   ? memory[sample]
          : shape.bytes == 2 ? ((const uint16_t *)memory)[sample]
                             : ((const uint32_t *)memory)[sample * words_of(shape) + word];
}

static ALWAYS_INLINE void
write_word(uint8_t *memory, struct shape shape, size_t sample, size_t word, uint32_t value)
{
   if (shape.bytes == 1)
      memory[sample] = (uint8_t)value;
   else if (shape.bytes == 2)
      ((uint16_t *)memory)[sample] = (uint16_t)value;
   else
      ((uint32_t *)memory)[sample * words_of(shape) + word] = value;
}

static ALWAYS_INLINE void
fill_stack(const struct ink_tile_view *view, struct shape shape, unsigned column, unsigned band,
           uint32_t rows)
{
   for (size_t word = 0; word < words_of(shape); word++) {
      const vector value = (vector){0} + view->owed->words[word];
      u_foreach_bit(row, rows) {
         vector *strip = (vector *)(in_planes(view, shape, column, band * INK_STACK_HEIGHT + row) +
                                    word * ink_plane_words(shape.samples));
         for (size_t i = 0; i < INK_STRIP_WIDTH * shape.samples / VECTOR_WORDS; i++)
            strip[i] = value;
      }
   }
}

static ALWAYS_INLINE void
load_strip(const uint8_t *restrict memory, uint32_t *restrict planes, struct shape shape,
           size_t pixels, bool single, unsigned owed_parts, const struct ink_clear_value *owed)
{
   for (size_t word = 0; word < words_of(shape); word++) {
      uint32_t *plane = planes + word * ink_plane_words(shape.samples);
      const uint32_t kept = owed_parts ? ~ink_part_bits(owed, owed_parts, word) : UINT32_MAX;
      const uint32_t set = owed->words[word] & ~kept;

      if (shape.samples > 1 && single) {
         for (size_t x = 0; x < pixels; x++) {
            const half_vector value =
               (half_vector){0} + ((read_word(memory, shape, x, word) & kept) | set);
            for (size_t s = 0; s < shape.samples; s += 4)
               *(half_vector *)&plane[x * shape.samples + s] = value;
         }
      } else {
         for (size_t i = 0; i < pixels * shape.samples; i++)
            plane[i] = (read_word(memory, shape, i, word) & kept) | set;
      }
   }
}

static ALWAYS_INLINE void
load_row(const struct ink_tile_view *view, struct shape shape, const uint32_t *wanted,
         const struct ink_stack_flags *flags, unsigned y)
{
   const unsigned row = y % INK_STACK_HEIGHT;
   for (unsigned column = 0; column * INK_STRIP_WIDTH < view->width; column++) {
      if (!(wanted[column] >> row & 1))
         continue;

      const uint8_t *memory = in_memory(view, shape, column, y);
      uint32_t *planes = in_planes(view, shape, column, y);
      const unsigned pixels = view->width - column * INK_STRIP_WIDTH;
      const unsigned parts = ink_owed_parts(&flags[column], row);
      const bool single = flags[column].single >> row & 1;
      if (pixels >= INK_STRIP_WIDTH)
         load_strip(memory, planes, shape, INK_STRIP_WIDTH, single, parts, view->owed);
      else
         load_strip(memory, planes, shape, pixels, single, parts, view->owed);
   }
}

static ALWAYS_INLINE bool
load(const struct ink_tile_view *shared, const struct ink_strip_set *strips, struct shape shape)
{
   /* A copy, which stores to the planes cannot change. */
   const struct ink_tile_view view = *shared;
   bool reads = false;

   for (unsigned band = 0; band < INK_TILE_BANDS; band++) {
      uint32_t from_memory[INK_TILE_COLUMNS] = {0}, rows = 0;
      for (unsigned column = 0; column < INK_TILE_COLUMNS; column++) {
         const uint32_t wanted = strips->stacks[band][column];
         if (!wanted)
            continue;

         const struct ink_stack_flags *flags = &view.flags[band * view.flags_per_band + column];
         const uint32_t owed = flags->owed[INK_PART_MAIN] & flags->owed[INK_PART_STENCIL];
         uint32_t *blank = &view.blank->stacks[band][column];
         fill_stack(&view, shape, column, band, wanted & owed & ~*blank);
         *blank = (*blank & ~wanted) | (wanted & owed);
         rows |= from_memory[column] = wanted & ~owed;
      }
      u_foreach_bit(row, rows)
         load_row(&view, shape, from_memory, &view.flags[(size_t)band * view.flags_per_band],
                  band * INK_STACK_HEIGHT + row);
      reads |= rows != 0;
   }
   return reads;
}

/* The bits that are set in any word. */
static ALWAYS_INLINE uint32_t
fold(const vector *words)
{
   const long_words halves = (long_words)(__builtin_shufflevector(*words, *words, 0, 1, 2, 3) |
                                          __builtin_shufflevector(*words, *words, 4, 5, 6, 7));
   const uint64_t pair = halves[0] | halves[1];
   return (uint32_t)(pair | pair >> 32);
}

/* The parts that have the owed value throughout a strip. Beyond an image's edge the planes may hold
 * anything, which can only make this and the next test fail.
 */
static ALWAYS_INLINE unsigned
blank_parts(const uint32_t *planes, struct shape shape, const struct ink_clear_value *owed)
{
   uint32_t main = 0, stencil = 0, has_stencil = 0;
   for (size_t word = 0; word < words_of(shape); word++) {
      const vector *strip = (const vector *)(planes + word * ink_plane_words(shape.samples));
      vector differ = {0};
      for (size_t i = 0; i < INK_STRIP_WIDTH * shape.samples / VECTOR_WORDS; i++)
         differ |= strip[i] ^ owed->words[word];

      const uint32_t bits = fold(&differ);
      main |= bits & ~owed->stencil_bits[word];
      stencil |= bits & owed->stencil_bits[word];
      has_stencil |= owed->stencil_bits[word];
   }
   return !main << INK_PART_MAIN | !(has_stencil ? stencil : main) << INK_PART_STENCIL;
}

static ALWAYS_INLINE bool
has_equal_samples(const uint32_t *planes, struct shape shape)
{
   vector differ = {0};
   for (size_t word = 0; word < words_of(shape); word++) {
      const vector *strip = (const vector *)(planes + word * ink_plane_words(shape.samples));
      for (size_t i = 0; i < INK_STRIP_WIDTH * shape.samples / VECTOR_WORDS; i++) {
         if (shape.samples == 4)
            differ |=
               strip[i] ^ __builtin_shufflevector(strip[i], strip[i], 0, 0, 0, 0, 4, 4, 4, 4);
         else
            differ |= strip[i] ^ strip[i][0];
      }
   }
   return !fold(&differ);
}

/* Every `step`th sample of a strip of four-byte ones, to whole cache lines. */
static ALWAYS_INLINE void
store_lines(uint8_t *memory, const uint32_t *plane, size_t count, size_t step, bool streams)
{
   half_vector *to = (half_vector *)memory;
   for (size_t i = 0; i < count / 4; i++, plane += 4 * step) {
      const half_vector words =
         step == 1 ? *(const half_vector *)plane
                   : (half_vector){plane[0], plane[step], plane[2 * step], plane[3 * step]};
#if defined(__SSE2__)
      if (streams) {
         _mm_stream_si128((__m128i *)&to[i], (__m128i)words);
         continue;
      }
#endif
      to[i] = words;
   }
}

static ALWAYS_INLINE void
store_samples(uint8_t *restrict memory, const uint32_t *restrict planes, struct shape shape,
              size_t count, size_t step)
{
   for (size_t i = 0; i < count; i++) {
      for (size_t word = 0; word < words_of(shape); word++)
         write_word(memory, shape, i, word,
                    planes[word * ink_plane_words(shape.samples) + i * step]);
   }
}

/* `step` is 1, or the number of samples for a single strip. */
static ALWAYS_INLINE void
store_strip(const struct ink_tile_view *view, struct shape shape, unsigned column, unsigned y,
            size_t step)
{
   uint8_t *memory = in_memory(view, shape, column, y);
   const uint32_t *planes = in_planes(view, shape, column, y);
   const size_t pixels = view->width - column * INK_STRIP_WIDTH;
   const size_t count = INK_STRIP_WIDTH * shape.samples / step;

   if (pixels < INK_STRIP_WIDTH)
      store_samples(memory, planes, shape, pixels * shape.samples / step, step);
   else if (shape.bytes != 4)
      store_samples(memory, planes, shape, count, step);
   else if (view->streams)
      store_lines(memory, planes, count, step, true);
   else
      store_lines(memory, planes, count, step, false);
}

/* Adds the row's flags to `found`. */
static ALWAYS_INLINE void
store_row(const struct ink_tile_view *view, struct shape shape, const uint32_t *wanted,
          struct ink_stack_flags *found, unsigned y)
{
   const unsigned row = y % INK_STACK_HEIGHT;
   for (unsigned column = 0; column * INK_STRIP_WIDTH < view->width; column++) {
      if (!(wanted[column] >> row & 1))
         continue;
      if (!view->keeps_flags) {
         store_strip(view, shape, column, y, 1);
         continue;
      }

      const uint32_t *planes = in_planes(view, shape, column, y);
      const unsigned parts = blank_parts(planes, shape, view->owed);
      found[column].owed[INK_PART_MAIN] |= (parts >> INK_PART_MAIN & 1) << row;
      found[column].owed[INK_PART_STENCIL] |= (parts >> INK_PART_STENCIL & 1) << row;
      if (parts == INK_ALL_PARTS)
         continue;

      if (shape.samples > 1 && has_equal_samples(planes, shape)) {
         found[column].single |= 1u << row;
         store_strip(view, shape, column, y, shape.samples);
      } else {
         store_strip(view, shape, column, y, 1);
      }
   }
}

static void
note_flags(const struct ink_tile_view *view, unsigned band, unsigned column, uint32_t stored,
           const struct ink_stack_flags *found)
{
   uint32_t *blank = &view->blank->stacks[band][column];
   *blank = (*blank & ~stored) | (found->owed[INK_PART_MAIN] & found->owed[INK_PART_STENCIL]);
   if (!view->keeps_flags)
      return;

   struct ink_stack_flags *flags = &view->flags[band * view->flags_per_band + column];
   for (unsigned part = 0; part < INK_PARTS; part++)
      flags->owed[part] = (flags->owed[part] & ~stored) | found->owed[part];
   flags->single = (flags->single & ~stored) | found->single;
}

static ALWAYS_INLINE void
store(const struct ink_tile_view *shared, const struct ink_strip_set *strips, struct shape shape)
{
   const struct ink_clear_value owed = *shared->owed;
   struct ink_tile_view view = *shared;
   view.owed = &owed;
   view.streams &= ((uintptr_t)view.memory | view.row_stride) % INK_CACHE_LINE == 0;

   for (unsigned band = 0; band < INK_TILE_BANDS; band++) {
      const uint32_t *wanted = strips->stacks[band];
      struct ink_stack_flags found[INK_TILE_COLUMNS] = {0};
      uint32_t rows = 0;
      for (unsigned column = 0; column < INK_TILE_COLUMNS; column++)
         rows |= wanted[column];

      u_foreach_bit(row, rows)
         store_row(&view, shape, wanted, found, band * INK_STACK_HEIGHT + row);
      for (unsigned column = 0; column < INK_TILE_COLUMNS; column++) {
         if (wanted[column])
            note_flags(&view, band, column, wanted[column], &found[column]);
      }
   }
#if defined(__SSE2__)
   if (view.streams)
      _mm_sfence();
#endif
}

/* Calls a copy of the function that is made for the view's shape. */
#define BY_SHAPE(function, view, strips)                                                           \
   ((view)->sample_bytes == 4                                                                      \
       ? ((view)->samples == 1   ? function(view, strips, (struct shape){1, 4})                    \
          : (view)->samples == 4 ? function(view, strips, (struct shape){4, 4})                    \
                                 : function(view, strips, (struct shape){8, 4}))                   \
    : (view)->sample_bytes == 1 ? function(view, strips, (struct shape){(view)->samples, 1})       \
    : (view)->sample_bytes == 2 ? function(view, strips, (struct shape){(view)->samples, 2})       \
    : (view)->sample_bytes == 8 ? function(view, strips, (struct shape){(view)->samples, 8})       \
                                : function(view, strips, (struct shape){(view)->samples, 16}))

static INK_VECTORIZED bool
load_by_shape(const struct ink_tile_view *view, const struct ink_strip_set *strips)
{
   return BY_SHAPE(load, view, strips);
}

static INK_VECTORIZED void
store_by_shape(const struct ink_tile_view *view, const struct ink_strip_set *strips)
{
   BY_SHAPE(store, view, strips);
}

bool
ink_load_strips(const struct ink_tile_view *view, const struct ink_strip_set *strips)
{
   return load_by_shape(view, strips);
}

void
ink_store_strips(const struct ink_tile_view *view, const struct ink_strip_set *strips)
{
   store_by_shape(view, strips);
}
