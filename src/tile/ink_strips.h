/* SPDX-License-Identifier: MIT
 * Strips: the unit in which images are cleared, loaded and stored.
 *
 * A strip is 16 pixels of one row, which is a cache line of a four-byte format. A subtile is 32
 * strips above one another, so a set of a subtile's strips fits one word. Tiles consist of whole
 * subtiles. A band is a row of subtiles.
 *
 * As on a GPU, metadata can stand in for a strip's memory. Depth and stencil are cleared
 * separately, so each of these two aspects has its own flags; an aspect that a format lacks follows
 * the other.
 *  - fast_cleared: the aspect has the image's clear value, whatever the memory holds.
 *  - compressed: each pixel has equal samples, and the strip's memory starts with one value a
 *    pixel.
 *  - holds_clear: the aspect's memory holds the clear value already, so the same clear need not be
 *    written again in each frame.
 *
 * Invariant: a strip's picture is its memory, expanded if it is compressed, with the fast-cleared
 * aspects replaced. A compressed strip neither holds the clear nor is fast-cleared in both aspects.
 */
#ifndef INK_STRIPS_H
#define INK_STRIPS_H

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

#define INK_STRIP_WIDTH    16
#define INK_SUBTILE_HEIGHT 32

/* Of the largest tile. */
#define INK_TILE_COLUMNS 8
#define INK_TILE_BANDS   4

enum ink_aspect {
   INK_ASPECT_MAIN, /* colour or depth */
   INK_ASPECT_STENCIL,
   INK_ASPECTS,
};

#define INK_ALL_ASPECTS ((1u << INK_ASPECTS) - 1)

struct ink_strip_flags {
   uint32_t fast_cleared[INK_ASPECTS], compressed, holds_clear[INK_ASPECTS];
};

static inline bool
ink_strip_flags_are_valid(const struct ink_strip_flags *flags)
{
   const uint32_t cleared =
      (flags->fast_cleared[INK_ASPECT_MAIN] & flags->fast_cleared[INK_ASPECT_STENCIL]) |
      flags->holds_clear[INK_ASPECT_MAIN] | flags->holds_clear[INK_ASPECT_STENCIL];
   return !(flags->compressed & cleared);
}

/* Some of a tile's strips. */
struct ink_strip_set {
   uint32_t subtiles[INK_TILE_BANDS][INK_TILE_COLUMNS];
};

/* What a clear writes to the words of a sample. */
struct ink_clear_value {
   uint32_t words[4];
   uint32_t stencil_bits[4]; /* the stencil aspect; all the rest is the main one */
};

/* The bits of a word that belong to these aspects. */
static inline uint32_t
ink_aspect_bits(const struct ink_clear_value *value, unsigned aspects, unsigned word)
{
   return (aspects >> INK_ASPECT_MAIN & 1 ? ~value->stencil_bits[word] : 0) |
          (aspects >> INK_ASPECT_STENCIL & 1 ? value->stencil_bits[word] : 0);
}

/* Copies these aspects from a later clear value. */
static inline void
ink_merge_clear(struct ink_clear_value *value, const struct ink_clear_value *later,
                unsigned aspects)
{
   assert(aspects <= INK_ALL_ASPECTS);
   for (unsigned i = 0; i < 4; i++) {
      const uint32_t bits = ink_aspect_bits(later, aspects, i);
      value->words[i] = (value->words[i] & ~bits) | (later->words[i] & bits);
      value->stencil_bits[i] = later->stencil_bits[i];
   }
}

struct ink_clear {
   unsigned aspects;
   struct ink_clear_value value;
};

static inline void
ink_add_clear(struct ink_clear *clear, const struct ink_clear *later)
{
   ink_merge_clear(&clear->value, &later->value, later->aspects);
   clear->aspects |= later->aspects;
}

static inline unsigned
ink_fast_cleared_aspects(const struct ink_strip_flags *flags, unsigned row)
{
   assert(row < INK_SUBTILE_HEIGHT);
   return (flags->fast_cleared[INK_ASPECT_MAIN] >> row & 1) << INK_ASPECT_MAIN |
          (flags->fast_cleared[INK_ASPECT_STENCIL] >> row & 1) << INK_ASPECT_STENCIL;
}

/* A bit for each of a subtile's rows from `first` up to `end`. Both may lie outside it. */
static inline uint32_t
ink_subtile_rows(int first, int end)
{
   first = first < 0 ? 0 : first;
   end = end > INK_SUBTILE_HEIGHT ? INK_SUBTILE_HEIGHT : end;
   return first < end ? (uint32_t)((UINT64_C(1) << end) - (UINT64_C(1) << first)) : 0;
}

#endif
