/* SPDX-License-Identifier: MIT
 * Reads a tile function's arguments: records, varyings, and the tile's pixels and samples.
 */
#include "jit/fragment/ink_fragment.h"

ink_value
ink_int_field(struct ink_builder *b, const ink_value *record, enum ink_field field)
{
   return ink_layout(b)->word[field] < 0 ? NULL : record[ink_layout(b)->word[field]];
}

ink_value
ink_float_field(struct ink_builder *b, const ink_value *record, enum ink_field field)
{
   ink_value word = ink_int_field(b, record, field);
   return word ? ink_as_float(b, word) : NULL;
}

ink_value
ink_half_field(struct ink_builder *b, const ink_value *record, enum ink_field field, unsigned half)
{
   ink_value word = ink_int_field(b, record, field);
   return !word ? NULL : half ? ink_ushr(b, word, 16) : ink_and(b, word, 0xffff);
}

ink_value
ink_corner_index(struct ink_builder *b, const ink_value *record, unsigned corner)
{
   return corner < 2 ? ink_half_field(b, record, INK_FIELD_VERTICES, corner)
                     : ink_half_field(b, record, INK_FIELD_PROVOKING, 1);
}

ink_value
ink_within(struct ink_builder *b, ink_value x, ink_value min, ink_value max)
{
   return ink_and(b, ink_ge(b, x, min), ink_lt(b, x, max));
}

struct ink_biased_range
ink_bias_range(struct ink_builder *b, ink_value first, ink_value length)
{
   return (struct ink_biased_range){ink_sub(b, INT32_MIN, first), ink_add(b, length, INT32_MIN)};
}

ink_value
ink_in_range(struct ink_builder *b, struct ink_biased_range range, ink_value x)
{
   return ink_lt(b, ink_add(b, x, range.bias), range.limit);
}

ink_value
ink_pixel_offset(struct ink_builder *b, ink_value x, ink_value y)
{
   return ink_add(b, ink_mad(b, y, ink_tile_member(b, axis[1].step), ink_tile_member(b, origin)),
                  x);
}

/* In the margin's second row, so that a quad fits whichever way is up. */
ink_value
ink_idle_offset(struct ink_builder *b, ink_value number)
{
   return ink_add(b, ink_and(b, number, 63), ink_tile_stride(ink_key(b)->raster.samples));
}

double
ink_sample_shift(const struct ink_builder *b, unsigned sample, unsigned axis)
{
   return ink_sample_offset(ink_key(b)->raster.samples, sample)[axis] / 16.0;
}

uint32_t
ink_sample_pattern(const struct ink_builder *b, unsigned axis)
{
   uint32_t nibbles = 0;
   for (unsigned s = 0; s < ink_key(b)->raster.samples; s++)
      nibbles |= (ink_sample_offset(ink_key(b)->raster.samples, s)[axis] & 15u) << (28 - 4 * s);
   return nibbles;
}

ink_value
ink_shift_of_sample(struct ink_builder *b, ink_value sample, unsigned axis)
{
   ink_value sixteenths =
      ink_shr(b, ink_shl(b, ink_sample_pattern(b, axis), ink_mul(b, sample, 4)), 28);
   return ink_mul(b, ink_to_float(b, sixteenths), 1.0 / 16);
}

void
ink_gather_varyings(struct ink_builder *b, ink_value index, ink_value *varyings)
{
   const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);
   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(b, ink_tile_member(b, varyings), ink_mul(b, index, 4 * stride), 1, addresses);
   ink_gather_rows(b, addresses, varyings, stride);
   for (unsigned i = 0; i < stride; i++)
      varyings[i] = ink_as_float(b, varyings[i]);
}

struct ink_range
ink_tile_range(struct ink_builder *b, unsigned axis)
{
   return (struct ink_range){ink_tile_member(b, axis[axis].min),
                             ink_tile_member(b, axis[axis].max)};
}

struct ink_range
ink_intersect(struct ink_builder *b, struct ink_range one, struct ink_range other)
{
   return (struct ink_range){ink_max(b, one.first, other.first), ink_min(b, one.end, other.end)};
}
