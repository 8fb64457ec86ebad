/* SPDX-License-Identifier: MIT
 * What a tile function is given: records, their varyings, and the tile's bounds.
 */
#ifndef INK_FIELDS_H
#define INK_FIELDS_H

#include "jit/function/ink_function.h"

#define ink_tile_member(b, member) ink_member(b, ink_fn(b)->call, struct ink_tile_call, member)

/* A record is an array of its words: scalars for one primitive, or vectors for one in each lane.
 * These give NULL where it has no such field.
 */
ink_value ink_int_field(struct ink_builder *b, const ink_value *record, enum ink_field field);
ink_value ink_float_field(struct ink_builder *b, const ink_value *record, enum ink_field field);

/* The unsigned low (0) or high (1) half of a field. */
ink_value ink_half_field(struct ink_builder *b, const ink_value *record, enum ink_field field,
                         unsigned half);

/* The batch's vertex at one of a primitive's corners. */
ink_value ink_corner_index(struct ink_builder *b, const ink_value *record, unsigned corner);

/* The varyings of the vertex that each lane names, as floats. */
void ink_gather_varyings(struct ink_builder *b, ink_value index, ink_value *varyings);

/* Pixels from `first` up to but not including `end`. */
struct ink_range {
   ink_value first, end;
};

/* The part of the tile that is within the scissor. */
struct ink_range ink_tile_range(struct ink_builder *b, unsigned axis);
struct ink_range ink_intersect(struct ink_builder *b, struct ink_range one, struct ink_range other);
ink_value ink_within(struct ink_builder *b, ink_value x, ink_value min, ink_value max);

/* A sample's offset from its pixel's centre along an axis, in pixels. The first takes the sample's
 * number from C, and the second from generated code.
 */
double ink_sample_shift(const struct ink_builder *b, unsigned sample, unsigned axis);
ink_value ink_shift_of_sample(struct ink_builder *b, ink_value sample, unsigned axis);

/* All samples' offsets in sixteenths, four bits each from the top down. */
uint32_t ink_sample_pattern(const struct ink_builder *b, unsigned axis);

#endif
