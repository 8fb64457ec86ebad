/* SPDX-License-Identifier: MIT
 * What the tile loops of points, lines and triangles share: records, and the bounds of the tile.
 */
#ifndef INK_TILE_LOOP_H
#define INK_TILE_LOOP_H

#include "jit/fragment/ink_pixels.h"

ink_value ink_record_at(struct ink_builder *b, ink_value index);

/* For a loop that takes a vector of records at a time, and is now at `first`. */
void ink_prefetch_vector(struct ink_builder *b, ink_value first);
/* Draws records one at a time. */
typedef void (*ink_record_emitter)(struct ink_builder *b, const ink_value *record);
void ink_draw_records(struct ink_builder *b, ink_value first, ink_value end,
                      ink_record_emitter draw);

/* A record is an array of its words: scalars for one primitive, or vectors for one in each lane.
 * These give NULL where it has no such field.
 */
ink_value ink_int_field(struct ink_builder *b, const ink_value *record, enum ink_field field);
ink_value ink_float_field(struct ink_builder *b, const ink_value *record, enum ink_field field);

/* The unsigned low (0) or high (1) half of a field. */
ink_value ink_half_field(struct ink_builder *b, const ink_value *record, enum ink_field field,
                         unsigned half);

/* The batch's vertex at one of a primitive's corners, and where a scalar one's varyings are. */
ink_value ink_corner_index(struct ink_builder *b, const ink_value *record, unsigned corner);
ink_value ink_varyings_of(struct ink_builder *b, ink_value index);

/* Pixels from `min` up to but not including `max`. */
struct ink_box {
   ink_value min[2], max[2];
};

/* Cuts the box down to the tile, and returns whether anything is left. */
ink_value ink_clip_to_tile(struct ink_builder *b, struct ink_box *box);

/* Where blocks start along an axis: quads sit on even pixels, whatever the tile. */
ink_value ink_first_block(struct ink_builder *b, const struct ink_block *block, ink_value min);

ink_value ink_within(struct ink_builder *b, ink_value x, ink_value min, ink_value max);

/* A sample's offset from its pixel's centre along an axis, in pixels. */
double ink_sample_shift(const struct ink_builder *b, unsigned sample, unsigned axis);

#endif
