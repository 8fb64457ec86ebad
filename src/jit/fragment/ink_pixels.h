/* SPDX-License-Identifier: MIT
 * The places in a tile that a vector of fragments or of samples reads and writes.
 */
#ifndef INK_PIXELS_H
#define INK_PIXELS_H

#include "jit/ir/ink_builder.h"

/* The lanes are `runs` runs of consecutive words, which do not overlap. */
struct ink_pixels {
   unsigned runs;
   ink_value
      offsets[INK_MAX_LANES]; /* scalars: where each starts, in pixels of the tile's memory */
   unsigned first_sample;     /* counted from that pixel's */
};

/* Scalars or vectors. */
ink_value ink_pixel_offset(struct ink_builder *b, ink_value x, ink_value y);

/* A pixel of the margin for an idle fragment to read and write. Fragments with different small
 * numbers get different ones, so that none waits for another's store.
 */
ink_value ink_idle_offset(struct ink_builder *b, ink_value number);

ink_value ink_pixels_read(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane);

/* `old` is what the plane held, if it has been read since the last write. */
void ink_pixels_write(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane,
                      ink_value value, ink_value mask, ink_value old);

#endif
