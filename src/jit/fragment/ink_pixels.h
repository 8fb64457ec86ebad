/* SPDX-License-Identifier: MIT
 * The places in a tile that a vector of fragments reads and writes.
 */
#ifndef INK_PIXELS_H
#define INK_PIXELS_H

#include "jit/function/ink_function.h"

#define ink_tile_member(b, member) ink_member(b, ink_fn(b)->call, struct ink_tile_call, member)

/* The lanes as neighbouring pixels: in rows, or in 2x2 quads where derivatives are needed. */
struct ink_block {
   unsigned width, height;
   bool quads;
   ink_value x, y;    /* of each lane within the block */
   ink_value is_flat; /* NULL, or whether it is twice as wide and half as high for now */
};

struct ink_block ink_block_shape(struct ink_builder *b);

/* For a shape that such blocks cover with fewer idle lanes. */
void ink_flatten_block_if(struct ink_builder *b, struct ink_block *block, ink_value condition);

struct ink_pixels {
   ink_value offsets; /* of each lane, in pixels of the tile's memory */

   /* A block is read by rows. Otherwise the lanes lie anywhere. */
   const struct ink_block *block;
   ink_value corner;
   bool may_collide;  /* two lanes may be on one pixel; the lower one was drawn first */
   ink_value in_tile; /* the scattered lanes that may be read; NULL for the fragments' mask */

   /* Set by ink_pixels_open(): the vector is `runs` runs of consecutive words. */
   unsigned runs;
   ink_value sources[INK_MAX_LANES], destinations[INK_MAX_LANES];
};

/* Scalars or vectors. */
ink_value ink_pixel_offset(struct ink_builder *b, ink_value x, ink_value y);

struct ink_pixels ink_block_pixels(struct ink_builder *b, const struct ink_block *block,
                                   ink_value x, ink_value y);

/* For a single-sampled target. */
void ink_pixels_open(struct ink_builder *b, struct ink_pixels *pixels, ink_value mask);

/* Where each lane's pixel starts, in words, on the stack; and the runs from a few of those on. */
struct ink_parked_pixels {
   ink_value sources, destinations;
};

struct ink_parked_pixels ink_park_pixels(struct ink_builder *b, const struct ink_pixels *pixels,
                                         ink_value mask);
struct ink_pixels ink_parked_runs(struct ink_builder *b, struct ink_parked_pixels parked,
                                  ink_value first, unsigned runs);

/* Of one pixel of a single-sampled target, by its scalar offset. */
ink_value ink_word_address(struct ink_builder *b, ink_value offset, unsigned plane);

ink_value ink_pixels_read(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane);

/* `old` is what the plane held, if it has been read since the last write. */
void ink_pixels_write(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane,
                      ink_value value, ink_value mask, ink_value old);

#endif
