/* SPDX-License-Identifier: MIT
 * What the tile loops of points, lines and triangles share.
 */
#ifndef INK_TILE_LOOP_H
#define INK_TILE_LOOP_H

#include "jit/ink_flow.h"
#include "jit/ink_fragment.h"

void ink_emit_tile_function(struct ink_builder *b);
void ink_emit_pixel_point_loop(struct ink_builder *b);
void ink_emit_bundle_loop(struct ink_builder *b);
void ink_draw_point(struct ink_builder *b, const ink_value *record);
void ink_draw_aliased_line(struct ink_builder *b, const ink_value *record);
void ink_draw_line_rectangle(struct ink_builder *b, const ink_value *record);
void ink_draw_triangle(struct ink_builder *b, const ink_value *record);

ink_value ink_record_at(struct ink_builder *b, ink_value index);

/* For a loop that takes a vector of records at a time, and is now at `first`. */
void ink_prefetch_vector(struct ink_builder *b, ink_value first);
/* Draws records one at a time. */
void ink_draw_records(struct ink_builder *b, ink_value first, ink_value end);

/* A record is an array of its words: scalars for one primitive, or vectors for one in each lane.
 * These give NULL where it has no such field.
 */
ink_value ink_int_field(struct ink_builder *b, const ink_value *record, enum ink_field field);
ink_value ink_float_field(struct ink_builder *b, const ink_value *record, enum ink_field field);

/* The unsigned low (0) or high (1) half of a field. */
ink_value ink_half_field(struct ink_builder *b, const ink_value *record, enum ink_field field,
                         unsigned half);

/* Pixels from `min` up to but not including `max`. */
struct ink_box {
   ink_value min[2], max[2];
};

/* Cuts the box down to the tile, and returns whether anything is left. */
ink_value ink_clip_to_tile(struct ink_builder *b, struct ink_box *box);

/* Where blocks start along an axis: quads sit on even pixels, whatever the tile. */
ink_value ink_first_block(struct ink_builder *b, const struct ink_block *block, ink_value min);

ink_value ink_within(struct ink_builder *b, ink_value x, ink_value min, ink_value max);

/* A primitive's varyings: their values at its first corner, and the steps to the others. */
struct ink_varyings {
   unsigned corners;
   ink_value first[INK_MAX_VARYING_WORDS];
   ink_value step[2][INK_MAX_VARYING_WORDS]; /* NULL for flat ones */
};

void ink_load_varyings(struct ink_builder *b, const ink_value *record, unsigned corners,
                       struct ink_varyings *varyings);

/* The shares of the second and third corners at one place in each pixel. */
struct ink_weights {
   ink_value linear[2], perspective[2];
};

void ink_interpolate(struct ink_builder *b, const struct ink_varyings *varyings,
                     const struct ink_weights *center, const struct ink_weights *centroid,
                     struct ink_fragment *fragment);

/* A sample's offset from its pixel's centre along an axis, in pixels. */
double ink_sample_shift(const struct ink_builder *b, unsigned sample, unsigned axis);

#endif
