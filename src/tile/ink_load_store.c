/* SPDX-License-Identifier: MIT
 * Moves strips between an image, where a sample's bytes lie together, and a tile, where each 32-bit
 * word of a sample has a plane of its own.
 *
 * Generated code does not report what it has changed, so the store examines the planes. They are in
 * the cache, so examining a strip is cheaper than writing it to memory. A strip that still has the
 * clear value is blank: it stays fast-cleared, and the worker's next tile need not fill it again. A
 * strip whose pixels each have equal samples is stored compressed. Dense drawing leaves neither
 * kind, so a few rows of each subtile are probed first, and the rest is examined only if they have
 * some.
 */
#include "tile/ink_load_store.h"

#include <string.h>

#include "abi/ink_abi.h"
#include "runtime/ink_cpu.h"
#include "tile/ink_fill.h"
#include "util/bitscan.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#define VECTOR_WORDS 8

#define PROBED_ROWS     0xffu
#define MIN_PROBED_HITS 4

typedef uint32_t vector __attribute__((vector_size(4 * VECTOR_WORDS), aligned(4), may_alias));
typedef uint32_t half_vector __attribute__((vector_size(16), aligned(4), may_alias));
typedef uint64_t long_words __attribute__((vector_size(16)));

/* The loops are compiled once for each usual format, with these as constants. */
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

/* The bits that are set in any word. */
static ALWAYS_INLINE uint32_t
fold(const vector *words)
{
   const long_words halves = (long_words)(__builtin_shufflevector(*words, *words, 0, 1, 2, 3) |
                                          __builtin_shufflevector(*words, *words, 4, 5, 6, 7));
   const uint64_t pair = halves[0] | halves[1];
   return (uint32_t)(pair | pair >> 32);
}

/* A bit for each of a band's subtiles that has this row. */
static ALWAYS_INLINE unsigned
columns_in_row(const uint32_t subtiles[INK_TILE_COLUMNS], unsigned row)
{
#if defined(__SSE2__)
   const half_vector *halves = (const half_vector *)subtiles;
   return _mm_movemask_ps((__m128)(halves[0] << (31 - row))) |
          _mm_movemask_ps((__m128)(halves[1] << (31 - row))) << 4;
#else
   unsigned columns = 0;
   for (unsigned i = 0; i < INK_TILE_COLUMNS; i++)
      columns |= (subtiles[i] >> row & 1) << i;
   return columns;
#endif
}

/* A bit for each of a band's subtiles that has any row. */
static ALWAYS_INLINE unsigned
used_columns(const uint32_t subtiles[INK_TILE_COLUMNS])
{
   const half_vector *halves = (const half_vector *)subtiles;
   const half_vector used[] = {(half_vector)(halves[0] != 0), (half_vector)(halves[1] != 0)};
   return columns_in_row((const uint32_t *)used, 31);
}

static ALWAYS_INLINE void
fill_subtile(const struct ink_tile_view *view, struct shape shape, unsigned column, unsigned band,
             uint32_t rows)
{
   for (size_t word = 0; word < words_of(shape); word++) {
      const vector value = (vector){0} + view->clear_value->words[word];
      u_foreach_bit64(row, rows) {
         vector *strip =
            (vector *)(in_planes(view, shape, column, band * INK_SUBTILE_HEIGHT + row) +
                       word * ink_plane_words(shape.samples));
         for (size_t i = 0; i < INK_STRIP_WIDTH * shape.samples / VECTOR_WORDS; i++)
            strip[i] = value;
      }
   }
}

/* Between four samples of two or four words, and four words of each plane. */
static ALWAYS_INLINE void
transpose(half_vector rows[4], size_t words, bool to_planes)
{
   const half_vector x = rows[0], y = rows[1];
   if (words == 2) {
      rows[0] = to_planes ? __builtin_shufflevector(x, y, 0, 2, 4, 6)
                          : __builtin_shufflevector(x, y, 0, 4, 1, 5);
      rows[1] = to_planes ? __builtin_shufflevector(x, y, 1, 3, 5, 7)
                          : __builtin_shufflevector(x, y, 2, 6, 3, 7);
      return;
   }

   const half_vector low[] = {__builtin_shufflevector(x, y, 0, 4, 1, 5),
                              __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5)};
   const half_vector high[] = {__builtin_shufflevector(x, y, 2, 6, 3, 7),
                               __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7)};
   rows[0] = __builtin_shufflevector(low[0], low[1], 0, 1, 4, 5);
   rows[1] = __builtin_shufflevector(low[0], low[1], 2, 3, 6, 7);
   rows[2] = __builtin_shufflevector(high[0], high[1], 0, 1, 4, 5);
   rows[3] = __builtin_shufflevector(high[0], high[1], 2, 3, 6, 7);
}

static ALWAYS_INLINE void
load_wide_samples(const half_vector *restrict memory, uint32_t *restrict planes, struct shape shape)
{
   for (size_t i = 0; i < INK_STRIP_WIDTH * shape.samples; i += 4, memory += words_of(shape)) {
      half_vector rows[4];
#pragma GCC unroll 4
      for (size_t word = 0; word < words_of(shape); word++)
         rows[word] = memory[word];
      transpose(rows, words_of(shape), true);
#pragma GCC unroll 4
      for (size_t word = 0; word < words_of(shape); word++)
         *(half_vector *)&planes[word * ink_plane_words(shape.samples) + i] = rows[word];
   }
}

static ALWAYS_INLINE void
load_strip(const uint8_t *restrict memory, uint32_t *restrict planes, struct shape shape,
           size_t pixels, bool compressed, unsigned cleared_aspects,
           const struct ink_clear_value *clear_value)
{
   if (shape.bytes > 4 && pixels == INK_STRIP_WIDTH && !compressed && !cleared_aspects) {
      load_wide_samples((const half_vector *)memory, planes, shape);
      return;
   }

   for (size_t word = 0; word < words_of(shape); word++) {
      uint32_t *plane = planes + word * ink_plane_words(shape.samples);
      const uint32_t kept =
         cleared_aspects ? ~ink_aspect_bits(clear_value, cleared_aspects, word) : UINT32_MAX;
      const uint32_t set = clear_value->words[word] & ~kept;

      if (shape.samples > 1 && compressed) {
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
         const struct ink_strip_flags *flags, unsigned y)
{
   const unsigned row = y % INK_SUBTILE_HEIGHT;
   u_foreach_bit64(column, columns_in_row(wanted, row)) {
      const uint8_t *memory = in_memory(view, shape, column, y);
      uint32_t *planes = in_planes(view, shape, column, y);
      const unsigned pixels = view->width - column * INK_STRIP_WIDTH;
      const unsigned aspects = ink_fast_cleared_aspects(&flags[column], row);
      const bool compressed = flags[column].compressed >> row & 1;
      if (pixels >= INK_STRIP_WIDTH)
         load_strip(memory, planes, shape, INK_STRIP_WIDTH, compressed, aspects, view->clear_value);
      else
         load_strip(memory, planes, shape, pixels, compressed, aspects, view->clear_value);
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
      u_foreach_bit64(column, used_columns(strips->subtiles[band])) {
         const uint32_t wanted = strips->subtiles[band][column];
         const struct ink_strip_flags *flags = &view.flags[band * view.flags_per_band + column];
         const uint32_t cleared =
            flags->fast_cleared[INK_ASPECT_MAIN] & flags->fast_cleared[INK_ASPECT_STENCIL];
         uint32_t *blank = &view.blank->subtiles[band][column];
         fill_subtile(&view, shape, column, band, wanted & cleared & ~*blank);
         *blank = (*blank & ~wanted) | (wanted & cleared);
         rows |= from_memory[column] = wanted & ~cleared;
      }
      u_foreach_bit64(row, rows)
         load_row(&view, shape, from_memory, &view.flags[(size_t)band * view.flags_per_band],
                  band * INK_SUBTILE_HEIGHT + row);
      reads |= rows != 0;
   }
   return reads;
}

/* Lane i of the result has the bits that are set in any word of vector i. */
static ALWAYS_INLINE void
fold_each(const vector in[VECTOR_WORDS], vector *out)
{
   vector pairs[4], quads[2];
   for (size_t i = 0; i < 4; i++)
      pairs[i] = __builtin_shufflevector(in[2 * i], in[2 * i + 1], 0, 8, 1, 9, 4, 12, 5, 13) |
                 __builtin_shufflevector(in[2 * i], in[2 * i + 1], 2, 10, 3, 11, 6, 14, 7, 15);
   for (size_t i = 0; i < 2; i++)
      quads[i] =
         __builtin_shufflevector(pairs[2 * i], pairs[2 * i + 1], 0, 1, 8, 9, 4, 5, 12, 13) |
         __builtin_shufflevector(pairs[2 * i], pairs[2 * i + 1], 2, 3, 10, 11, 6, 7, 14, 15);
   *out = __builtin_shufflevector(quads[0], quads[1], 0, 1, 2, 3, 8, 9, 10, 11) |
          __builtin_shufflevector(quads[0], quads[1], 4, 5, 6, 7, 12, 13, 14, 15);
}

/* Lane i of the result has the bits in which strip i from this one up differs from the value. */
static ALWAYS_INLINE void
compare_strips(const uint32_t *plane, struct shape shape, uint32_t value, vector *out)
{
   vector differ[VECTOR_WORDS];
#pragma GCC unroll 8
   for (size_t row = 0; row < VECTOR_WORDS; row++) {
      const vector *strip =
         (const vector *)(plane + row * ink_tile_stride(shape.samples) * shape.samples);
      differ[row] = strip[0] ^ value;
      for (size_t i = 1; i < INK_STRIP_WIDTH * shape.samples / VECTOR_WORDS; i++)
         differ[row] |= strip[i] ^ value;
   }
   fold_each(differ, out);
}

/* Finds the aspects that have the clear value throughout a strip. Beyond an image's edge the planes
 * may hold anything, which at worst makes this test and the next miss a saving.
 */
static ALWAYS_INLINE void
find_blanks(const uint32_t *subtile, struct shape shape, uint32_t wanted,
            const struct ink_clear_value *clear_value, struct ink_strip_flags *found)
{
   vector main = {0}, stencil = {0};
   for (size_t row = 0; row < INK_SUBTILE_HEIGHT; row += VECTOR_WORDS) {
      const vector row_bits = (vector){1, 2, 4, 8, 16, 32, 64, 128} << row;
      for (size_t word = 0; (wanted >> row & 0xff) && word < words_of(shape); word++) {
         vector differ;
         compare_strips(subtile + row * ink_tile_stride(shape.samples) * shape.samples +
                           word * ink_plane_words(shape.samples),
                        shape, clear_value->words[word], &differ);
         main |= row_bits & ~(vector)((differ & ~clear_value->stencil_bits[word]) == 0);
         stencil |= row_bits & ~(vector)((differ & clear_value->stencil_bits[word]) == 0);
      }
   }

   const bool has_stencil = clear_value->stencil_bits[0] | clear_value->stencil_bits[1];
   found->fast_cleared[INK_ASPECT_MAIN] = wanted & ~fold(&main);
   found->fast_cleared[INK_ASPECT_STENCIL] = wanted & ~fold(has_stencil ? &stencil : &main);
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

/* Four of the samples that are `step` apart. */
static ALWAYS_INLINE half_vector
pick(const uint32_t *plane, size_t step)
{
   const half_vector *at = (const half_vector *)plane;
   if (step == 1)
      return *at;
   return __builtin_shufflevector(
      __builtin_shufflevector(at[0], at[step / 4], 0, 4, 1, 5),
      __builtin_shufflevector(at[step / 2], at[step / 4 * 3], 0, 4, 1, 5), 0, 1, 4, 5);
}

static ALWAYS_INLINE void
store_four_words(half_vector *to, half_vector words, bool streams)
{
#if defined(__SSE2__)
   if (streams) {
      _mm_stream_si128((__m128i *)to, (__m128i)words);
      return;
   }
#endif
   *to = words;
}

/* Samples of whole words, to whole cache lines. */
static ALWAYS_INLINE void
store_lines(uint8_t *memory, const uint32_t *planes, struct shape shape, size_t count, size_t step,
            bool streams)
{
   half_vector *to = (half_vector *)memory;
   for (size_t i = 0; i < count; i += 4) {
      half_vector rows[4];
#pragma GCC unroll 4
      for (size_t word = 0; word < words_of(shape); word++)
         rows[word] = pick(planes + word * ink_plane_words(shape.samples) + step * i, step);
      if (words_of(shape) > 1)
         transpose(rows, words_of(shape), false);
#pragma GCC unroll 4
      for (size_t word = 0; word < words_of(shape); word++)
         store_four_words(to++, rows[word], streams);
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

/* `step` is 1, or the number of samples for a compressed strip. */
static ALWAYS_INLINE void
store_strip(const struct ink_tile_view *view, struct shape shape, unsigned column, unsigned y,
            size_t step)
{
   assert(column * INK_STRIP_WIDTH < view->width);
   assert(step == 1 || step == shape.samples);

   uint8_t *memory = in_memory(view, shape, column, y);
   const uint32_t *planes = in_planes(view, shape, column, y);
   const size_t pixels = view->width - column * INK_STRIP_WIDTH;
   const size_t count = INK_STRIP_WIDTH * shape.samples / step;

   if (pixels < INK_STRIP_WIDTH)
      store_samples(memory, planes, shape, pixels * shape.samples / step, step);
   else if (shape.bytes < 4)
      store_samples(memory, planes, shape, count, step);
   else if (view->streams)
      store_lines(memory, planes, shape, count, step, true);
   else
      store_lines(memory, planes, shape, count, step, false);
}

static ALWAYS_INLINE uint32_t
blank_strips(const struct ink_strip_flags *flags)
{
   return flags->fast_cleared[INK_ASPECT_MAIN] & flags->fast_cleared[INK_ASPECT_STENCIL];
}

/* The flags that these strips of a subtile can have. */
static ALWAYS_INLINE struct ink_strip_flags
examine(const uint32_t *subtile, struct shape shape, uint32_t strips,
        const struct ink_clear_value *clear_value)
{
   struct ink_strip_flags found = {0};
   find_blanks(subtile, shape, strips, clear_value, &found);
   for (uint32_t left = shape.samples > 1 ? strips & ~blank_strips(&found) : 0; left;
        left &= left - 1) {
      const size_t row = __builtin_ctz(left);
      if (has_equal_samples(subtile + row * ink_tile_stride(shape.samples) * shape.samples, shape))
         found.compressed |= left & -left;
   }
   return found;
}

/* Sets the flags of a subtile's strips. Returns those that have to be written. */
static ALWAYS_INLINE uint32_t
classify(const struct ink_tile_view *view, struct shape shape, unsigned band, unsigned column,
         uint32_t wanted, uint32_t *compressed)
{
   uint32_t *blank = &view->blank->subtiles[band][column];
   *blank &= ~wanted;
   if (!view->has_metadata)
      return wanted;

   struct ink_strip_flags *flags = &view->flags[band * view->flags_per_band + column];
   const uint32_t *subtile = in_planes(view, shape, column, (size_t)band * INK_SUBTILE_HEIGHT);
   const uint32_t probed = wanted & PROBED_ROWS, rest = wanted & ~PROBED_ROWS;
   const struct ink_strip_flags probe = examine(subtile, shape, probed, view->clear_value);

   /* A stencil that is neither cleared nor written need not be loaded again once it is found blank.
    */
   const uint32_t old_stencil = flags->fast_cleared[INK_ASPECT_STENCIL];
   const bool learns =
      view->leaves_stencil && (probe.fast_cleared[INK_ASPECT_STENCIL] & ~old_stencil);
   struct ink_strip_flags others = {.fast_cleared[INK_ASPECT_STENCIL] =
                                       view->leaves_stencil ? old_stencil & rest : 0};
   if (learns || util_bitcount(blank_strips(&probe) | probe.compressed) >= MIN_PROBED_HITS)
      others = examine(subtile, shape, rest, view->clear_value);

   for (unsigned aspect = 0; aspect < INK_ASPECTS; aspect++)
      flags->fast_cleared[aspect] = (flags->fast_cleared[aspect] & ~wanted) |
                                    probe.fast_cleared[aspect] | others.fast_cleared[aspect];
   *compressed = probe.compressed | others.compressed;
   flags->compressed = (flags->compressed & ~wanted) | *compressed;
   *blank |= wanted & blank_strips(flags);

   const uint32_t written = wanted & ~blank_strips(flags);
   for (unsigned aspect = 0; aspect < INK_ASPECTS; aspect++)
      flags->holds_clear[aspect] = (flags->holds_clear[aspect] & ~written) |
                                   (flags->fast_cleared[aspect] & written & ~*compressed);
   assert(ink_strip_flags_are_valid(flags));
   return written;
}

static ALWAYS_INLINE void
store_band(const struct ink_tile_view *view, struct shape shape, const uint32_t *wanted,
           unsigned band)
{
   uint32_t full[INK_TILE_COLUMNS] = {0}, compressed[INK_TILE_COLUMNS] = {0}, rows = 0;
   u_foreach_bit64(column, used_columns(wanted)) {
      const uint32_t written =
         classify(view, shape, band, column, wanted[column], &compressed[column]);
      full[column] = written & ~compressed[column];
      rows |= written;
   }

   u_foreach_bit64(row, rows) {
      const unsigned y = band * INK_SUBTILE_HEIGHT + row;
      u_foreach_bit64(column, columns_in_row(full, row))
         store_strip(view, shape, column, y, 1);
      u_foreach_bit64(column, shape.samples > 1 ? columns_in_row(compressed, row) : 0)
         store_strip(view, shape, column, y, shape.samples);
   }
}

static ALWAYS_INLINE void
store(const struct ink_tile_view *shared, const struct ink_strip_set *strips, struct shape shape)
{
   const struct ink_clear_value clear_value = *shared->clear_value;
   struct ink_tile_view view = *shared;
   view.clear_value = &clear_value;
   view.leaves_stencil &= clear_value.stencil_bits[0] || clear_value.stencil_bits[1];
   view.streams &= ((uintptr_t)view.memory | view.row_stride) % INK_CACHE_LINE == 0;

   for (unsigned band = 0; band < INK_TILE_BANDS; band++)
      store_band(&view, shape, strips->subtiles[band], band);
#if defined(__SSE2__)
   if (view.streams)
      _mm_sfence();
#endif
}

static inline bool
is_valid_view(const struct ink_tile_view *view)
{
   return (view->samples == 1 || view->samples == 4 || view->samples == 8) &&
          util_is_power_of_two_nonzero(view->sample_bytes) && view->sample_bytes <= 16 &&
          view->width <= INK_TILE_COLUMNS * INK_STRIP_WIDTH;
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
   assert(is_valid_view(view));
   return load_by_shape(view, strips);
}

static INK_VECTORIZED void
clear_plane(uint32_t *plane, size_t samples, const struct ink_strip_set *strips, uint32_t bits,
            uint32_t value)
{
   for (size_t band = 0; band < INK_TILE_BANDS; band++) {
      u_foreach_bit64(column, used_columns(strips->subtiles[band])) {
         u_foreach_bit64(row, strips->subtiles[band][column]) {
            const size_t y = band * INK_SUBTILE_HEIGHT + row;
            vector *strip =
               (vector
                   *)&plane[(y * ink_tile_stride(samples) + column * INK_STRIP_WIDTH) * samples];
            for (size_t i = 0; i < INK_STRIP_WIDTH * samples / VECTOR_WORDS; i++)
               strip[i] = (strip[i] & ~bits) | (value & bits);
         }
      }
   }
}

void
ink_clear_strips(const struct ink_tile_view *view, const struct ink_strip_set *strips,
                 const struct ink_clear *clear)
{
   assert(is_valid_view(view));
   for (size_t word = 0; word < DIV_ROUND_UP(view->sample_bytes, 4); word++)
      clear_plane(view->planes + word * ink_plane_words(view->samples), view->samples, strips,
                  ink_aspect_bits(&clear->value, clear->aspects, word), clear->value.words[word]);
}

void
ink_store_strips(const struct ink_tile_view *view, const struct ink_strip_set *strips)
{
   assert(is_valid_view(view));
   store_by_shape(view, strips);
}
