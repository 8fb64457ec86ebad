/* SPDX-License-Identifier: MIT
 * Strips: the unit in which images are cleared, loaded and stored.
 *
 * A strip is 16 pixels of one row, which is a cache line of a four-byte format. A stack is 32
 * strips above one another, so a set of a stack's strips is one word. Tiles consist of whole
 * stacks. A band is a row of stacks.
 *
 * Flags can stand in for a strip's memory:
 *  - owed: a clear has not been written yet. Depth and stencil are cleared apart, so each of these
 *    two parts has a flag. A part that a format lacks is flagged with the other.
 *  - single: each pixel has equal samples, and the strip's memory starts with one value a pixel.
 * One more flag for each part saves writing the same clear again, frame after frame:
 *  - paid: that part of the memory holds the value of the last clear. A single strip is never paid.
 * Invariant: a strip's picture is its memory, spread out if it is single, with the owed parts
 * replaced. A strip that is owed both parts is not single.
 */
#ifndef INK_STRIPS_H
#define INK_STRIPS_H

#include <stdbool.h>
#include <stdint.h>

#define INK_STRIP_WIDTH  16
#define INK_STACK_HEIGHT 32

/* Of the largest tile. */
#define INK_TILE_COLUMNS 8
#define INK_TILE_BANDS   4

enum ink_part {
   INK_PART_MAIN, /* colour or depth */
   INK_PART_STENCIL,
   INK_PARTS,
};

#define INK_ALL_PARTS ((1u << INK_PARTS) - 1)

struct ink_stack_flags {
   uint32_t owed[INK_PARTS], single, paid[INK_PARTS];
};

/* Some of a tile's strips. */
struct ink_strip_set {
   uint32_t stacks[INK_TILE_BANDS][INK_TILE_COLUMNS];
};

/* What a clear writes to the words of a sample. */
struct ink_clear_value {
   uint32_t words[4];
   uint32_t stencil_bits[4]; /* the stencil part; all the rest is the main one */
};

/* The bits of a word that belong to these parts. */
static inline uint32_t
ink_part_bits(const struct ink_clear_value *value, unsigned parts, unsigned word)
{
   return (parts >> INK_PART_MAIN & 1 ? ~value->stencil_bits[word] : 0) |
          (parts >> INK_PART_STENCIL & 1 ? value->stencil_bits[word] : 0);
}

/* Takes over these parts of another value. */
static inline void
ink_merge_clear(struct ink_clear_value *value, const struct ink_clear_value *later, unsigned parts)
{
   for (unsigned i = 0; i < 4; i++) {
      const uint32_t bits = ink_part_bits(later, parts, i);
      value->words[i] = (value->words[i] & ~bits) | (later->words[i] & bits);
      value->stencil_bits[i] = later->stencil_bits[i];
   }
}

static inline unsigned
ink_owed_parts(const struct ink_stack_flags *flags, unsigned row)
{
   return (flags->owed[INK_PART_MAIN] >> row & 1) << INK_PART_MAIN |
          (flags->owed[INK_PART_STENCIL] >> row & 1) << INK_PART_STENCIL;
}

/* A stack's strips from one row up to another, which may both lie outside it. */
static inline uint32_t
ink_stack_rows(int first, int end)
{
   first = first < 0 ? 0 : first;
   end = end > INK_STACK_HEIGHT ? INK_STACK_HEIGHT : end;
   return first < end ? (uint32_t)((UINT64_C(1) << end) - (UINT64_C(1) << first)) : 0;
}

#endif
