/* SPDX-License-Identifier: MIT
 * Where points lie in a tile. They are placed a vector at a time, and then opened one by one.
 */
#ifndef INK_POINT_PLACE_H
#define INK_POINT_PLACE_H

#include "jit/fragment/ink_fields.h"
#include "jit/point/ink_point_coverage.h"

/* The points that are placed before any of them is drawn. */
#define INK_POINT_CHUNK 32

/* Nothing but values. A point's blocks start at or before its first pixel. */
struct ink_point_place {
   ink_value start[2], offset;
   struct ink_range box[2];
};

ink_value ink_point_record(struct ink_builder *b, ink_value records, ink_value index);
struct ink_point ink_open_point(struct ink_builder *b, const ink_value *record);

/* A point that misses the tile gets an empty box in its corner. The second loads the records. */
struct ink_point_place ink_place_points(struct ink_builder *b, const ink_value *record);
struct ink_point_place ink_place_vector(struct ink_builder *b, ink_value records, ink_value first);

/* Room for a chunk's places. */
ink_value ink_make_places(struct ink_builder *b);
void ink_store_places(struct ink_builder *b, ink_value places, ink_value first,
                      const struct ink_point_place *place);

/* One point, in scalars. */
struct ink_placed_point {
   ink_value record[INK_MAX_RECORD_WORDS];
   struct ink_point_place place;
   struct ink_point point;
   ink_value index; /* of its place */
};

void ink_open_placed_point(struct ink_builder *b, ink_value record, ink_value places,
                           ink_value index, struct ink_placed_point *d);

#endif
