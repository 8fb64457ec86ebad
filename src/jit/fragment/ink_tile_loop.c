/* SPDX-License-Identifier: MIT
 * Loads and prefetches records, and cuts boxes down to the tile.
 */
#include "jit/fragment/ink_tile_loop.h"

#include "jit/ir/ink_flow.h"

ink_value
ink_record_at(struct ink_builder *b, ink_value index)
{
   return ink_address(b, ink_tile_member(b, records), index, 4 * ink_layout(b)->words);
}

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
ink_varyings_of(struct ink_builder *b, ink_value index)
{
   return ink_address(b, ink_tile_member(b, varyings), index,
                      4 * ink_varying_stride(&ink_key(b)->varyings));
}

ink_value
ink_clip_to_tile(struct ink_builder *b, struct ink_box *box)
{
   box->min[0] = ink_max(b, box->min[0], ink_tile_member(b, axis[0].min));
   box->min[1] = ink_max(b, box->min[1], ink_tile_member(b, axis[1].min));
   box->max[0] = ink_min(b, box->max[0], ink_tile_member(b, axis[0].max));
   box->max[1] = ink_min(b, box->max[1], ink_tile_member(b, axis[1].max));
   return ink_and(b, ink_lt(b, box->min[0], box->max[0]), ink_lt(b, box->min[1], box->max[1]));
}

ink_value
ink_first_block(struct ink_builder *b, const struct ink_block *block, ink_value min)
{
   return block->quads ? ink_and(b, min, ~1) : min;
}

ink_value
ink_within(struct ink_builder *b, ink_value x, ink_value min, ink_value max)
{
   return ink_and(b, ink_ge(b, x, min), ink_lt(b, x, max));
}

double
ink_sample_shift(const struct ink_builder *b, unsigned sample, unsigned axis)
{
   return ink_sample_offset(ink_key(b)->raster.samples, sample)[axis] / 16.0;
}

static void
load_record(struct ink_builder *b, ink_value index, ink_value *record)
{
   ink_value address = ink_record_at(b, index);
   for (size_t i = 0; i < ink_layout(b)->words; i++)
      record[i] = ink_load_fixed(b, b->i32, ink_offset(b, address, 4 * i));
}

static void
prefetch_vertex(struct ink_builder *b, const ink_value *record)
{
   ink_value index = ink_corner_index(b, record, 0);
   if (index)
      ink_prefetch(b, ink_varyings_of(b, index));
}

void
ink_prefetch_vector(struct ink_builder *b, ink_value first)
{
   const unsigned records_ahead = 48;
   ink_prefetch_rows(b, ink_tile_member(b, records), ink_add(b, first, records_ahead),
                     ink_layout(b)->words);
   for (unsigned i = 0; ink_key(b)->raster.has_smooth_varyings &&
                        ink_is_line(ink_key(b)->raster.shape) && i < b->lanes;
        i += 2) {
      ink_value record[INK_MAX_RECORD_WORDS];
      load_record(b, ink_add(b, first, b->lanes + i), record);
      prefetch_vertex(b, record);
   }
}

void
ink_draw_records(struct ink_builder *b, ink_value first, ink_value end, ink_record_emitter draw)
{
   INK_FOR(b, i, first, end, 1) {
      ink_value record[INK_MAX_RECORD_WORDS];
      load_record(b, ink_add(b, i, INK_PREFETCH_DISTANCE), record);
      prefetch_vertex(b, record);
      load_record(b, i, record);
      draw(b, record);
   }
}
