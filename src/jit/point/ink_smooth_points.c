/* SPDX-License-Identifier: MIT
 * Lists the columns of blocks of a chunk of points, and finds their areas with a column in each
 * lane, whichever points they belong to. Each column is then drawn like that of any other point.
 */
#include "jit/point/ink_point_private.h"

#include "jit/ir/ink_list.h"

/* An entry has a point's number above a column's distance from its start. */
#define POINT_SHIFT 16

static ink_value
list_columns(struct ink_builder *b, ink_value records, ink_value count, ink_value entries)
{
   const unsigned width = ink_block_shape(b).width;
   const struct ink_list list = {entries, .length = ink_variable(b, ink_int(b, 0))};
   INK_FOR(b, i, 0, count, b->lanes) {
      const struct ink_point_place place = ink_place_vector(b, records, i);
      ink_value pixels = ink_sub(b, place.box[0].end, place.start[0]);
      ink_value columns = ink_shr(b, ink_add(b, pixels, width - 1), util_logbase2(width));
      ink_append_runs(b, &list, ink_shl(b, ink_add(b, i, ink_lane_index(b)), POINT_SHIFT), NULL,
                      ink_select(b, ink_lanes_before(b, i, count), columns, 0), width);
   }
   ink_value length = ink_get(b, list.length);
   ink_store(b, ink_address(b, entries, length, 4), ink_splat(b, ink_int(b, 0)));
   return length;
}

static ink_value
record_of_entry(struct ink_builder *b, ink_value records, ink_value entries, ink_value index)
{
   ink_value entry = ink_load(b, b->i32, ink_address(b, entries, index, 4));
   return ink_point_record(b, records, ink_ushr(b, entry, POINT_SHIFT));
}

static void
cover_columns(struct ink_builder *b, ink_value records, ink_value entries, ink_value places,
              ink_value areas)
{
   ink_value addresses[INK_MAX_LANES], record[INK_MAX_RECORD_WORDS];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      addresses[lane] = record_of_entry(b, records, entries, ink_int(b, lane));
   ink_gather_rows(b, addresses, record, ink_layout(b)->words);

   struct ink_point_place place = ink_place_points(b, record);
   ink_value right = ink_and(b, ink_load_ints(b, entries), BITFIELD_MASK(POINT_SHIFT));
   place.start[0] = ink_add(b, place.start[0], right);
   place.offset = ink_add(b, place.offset, right);
   ink_store_places(b, places, ink_int(b, 0), &place);

   const struct ink_point point = ink_open_point(b, record);
   ink_value heights = ink_sub(b, place.box[1].end, place.start[1]);
   ink_cover_disc_columns(b, &point, place.start, ink_block_shape(b).width,
                          ink_greatest_lane(b, heights), areas);
}

void
ink_draw_smooth_points(struct ink_builder *b, ink_value records, ink_value count)
{
   ink_value places = ink_make_places(b);
   const unsigned most = (1 << ink_max_tile_shift(1)) + INK_TILE_MARGIN;
   ink_value list =
      ink_stack_words(b, INK_POINT_CHUNK * most / ink_block_shape(b).width + 2 * b->lanes);
   ink_value areas = ink_stack_words(b, most * INK_CELL * b->lanes);

   ink_value columns = list_columns(b, records, count, list);
   INK_FOR(b, first, 0, columns, b->lanes) {
      ink_value entries = ink_address(b, list, first, 4);
      cover_columns(b, records, entries, places, areas);
      INK_FOR(b, i, 0, ink_min(b, ink_sub(b, columns, first), b->lanes), 1) {
         struct ink_placed_point placed;
         ink_open_placed_point(b, record_of_entry(b, records, entries, i), places, i, &placed);
         ink_draw_point_column(b, &placed, ink_int(b, 0), ink_address(b, areas, i, 4 * INK_CELL),
                               NULL);
      }
   }
}
