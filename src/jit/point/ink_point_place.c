/* SPDX-License-Identifier: MIT
 * Cuts points' boxes down to the tile, and keeps each value of a chunk's places in an array.
 */
#include "jit/point/ink_point_private.h"

#define PLACE_VALUES (sizeof(struct ink_point_place) / sizeof(ink_value))

/* The CPU forwards a store to a later load only if the load lies within it. So blocks start on
 * multiples of their width, unless the point would then need one more.
 */
static ink_value
start_of_blocks(struct ink_builder *b, unsigned axis, struct ink_range box)
{
   if (ink_key(b)->fragment.needs_quads)
      return ink_and(b, box.first, ~1);
   if (axis || ink_is_smooth(&ink_key(b)->raster) || ink_key(b)->raster.samples > 1)
      return box.first;

   ink_value skipped = ink_and(b, box.first, INK_CELL - 1);
   ink_value spare = ink_and(b, ink_sub(b, box.first, box.end), INK_CELL - 1);
   return ink_select(b, ink_le(b, skipped, spare), ink_sub(b, box.first, skipped), box.first);
}

struct ink_point_place
ink_place_points(struct ink_builder *b, const ink_value *record)
{
   struct ink_point_place place;
   ink_value meets = ink_bool(b, true);
   for (unsigned axis = 0; axis < 2; axis++) {
      const struct ink_range whole = {
         ink_half_field(b, record, INK_FIELD_BOX_MIN, axis),
         ink_add(b, ink_half_field(b, record, INK_FIELD_BOX_MAX, axis), 1)};
      place.box[axis] = ink_intersect(b, whole, ink_tile_range(b, axis));
      meets = ink_and(b, meets, ink_lt(b, place.box[axis].first, place.box[axis].end));
   }
   for (unsigned axis = 0; axis < 2; axis++) {
      struct ink_range *box = &place.box[axis];
      ink_value corner = ink_tile_member(b, axis[axis].corner);
      *box = (struct ink_range){ink_select(b, meets, box->first, corner),
                                ink_select(b, meets, box->end, corner)};
      place.start[axis] = start_of_blocks(b, axis, *box);
   }
   place.offset = ink_pixel_offset(b, place.start[0], place.start[1]);
   return place;
}

ink_value
ink_make_places(struct ink_builder *b)
{
   return ink_stack_words(b, INK_POINT_CHUNK * PLACE_VALUES);
}

static ink_value
place_value(struct ink_builder *b, ink_value places, size_t value, ink_value index)
{
   return ink_address(b, ink_offset(b, places, sizeof(uint32_t) * INK_POINT_CHUNK * value), index,
                      4);
}

void
ink_store_places(struct ink_builder *b, ink_value places, ink_value first,
                 const struct ink_point_place *place)
{
   for (size_t value = 0; value < PLACE_VALUES; value++)
      ink_store(b, place_value(b, places, value, first), ((const ink_value *)place)[value]);
}

struct ink_point_place
ink_place_vector(struct ink_builder *b, ink_value records, ink_value first)
{
   const unsigned words = ink_layout(b)->words;
   ink_value record[INK_MAX_RECORD_WORDS];
   ink_prefetch_rows(b, records, ink_add(b, first, INK_POINT_CHUNK), words);
   ink_load_rows(b, ink_address(b, records, first, 4 * words), record, words);
   return ink_place_points(b, record);
}

struct ink_point
ink_open_point(struct ink_builder *b, const ink_value *record)
{
   return (struct ink_point){{ink_float_field(b, record, INK_FIELD_CENTER_X),
                              ink_float_field(b, record, INK_FIELD_CENTER_Y)},
                             ink_float_field(b, record, INK_FIELD_SIZE)};
}

ink_value
ink_point_record(struct ink_builder *b, ink_value records, ink_value index)
{
   return ink_address(b, records, ink_zero_extend(b, index, b->i64), 4 * ink_layout(b)->words);
}

void
ink_open_placed_point(struct ink_builder *b, ink_value record, ink_value places, ink_value index,
                      struct ink_placed_point *placed)
{
   for (size_t i = 0; i < ink_layout(b)->words; i++)
      placed->record[i] = ink_load(b, b->i32, ink_offset(b, record, 4 * i));
   for (size_t value = 0; value < PLACE_VALUES; value++)
      ((ink_value *)&placed->place)[value] =
         ink_load(b, b->i32, place_value(b, places, value, ink_zero_extend(b, index, b->i64)));
   placed->index = index;
   placed->point = ink_open_point(b, placed->record);
}
