/* SPDX-License-Identifier: MIT
 * What the emitters for points share. Private to this folder.
 */
#ifndef INK_POINT_PRIVATE_H
#define INK_POINT_PRIVATE_H

#include "jit/point/ink_point.h"
#include "jit/raster/ink_raster.h"

/*
 * ink_point_size.c: the size that a point is drawn with
 */

/* The derived size, at least the fade threshold, and the factor for alpha. */
struct ink_point_size {
   ink_value width, fade;
};

struct ink_point_size ink_derive_point_size(struct ink_builder *b, ink_value written);

/*
 * ink_point_coverage.c: which part of each pixel a point covers
 */

/* Scalars, or a point in each lane. */
struct ink_point {
   ink_value center[2], size;
};

/* Covers a column of a smooth point in each lane: `width` pixels from `start`, up to a cell's, in
 * `rows` rows. Each row of `areas` has a cell of floats for each lane. A pixel that the disc does
 * not touch gets a NaN.
 */
void ink_cover_disc_columns(struct ink_builder *b, const struct ink_point *point,
                            const ink_value start[2], unsigned width, ink_value rows,
                            ink_value areas);

/* Whether a multisampled point, cut down to a box, covers places shifted from a pixel's centre. */
ink_value ink_point_covers(struct ink_builder *b, const struct ink_point *point,
                           const struct ink_range box[2], const ink_value pixel[2],
                           const ink_value shift[2]);

/*
 * ink_point_place.c: where points lie in a tile, found for a vector of them at a time
 */

/* Nothing but values. A point's blocks start at or before its first pixel. */
struct ink_point_place {
   ink_value start[2], offset;
   struct ink_range box[2];
};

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
                           ink_value index, struct ink_placed_point *placed);

/*
 * ink_point_blocks.c
 */

/* The column of blocks that is `right` pixels from the point's start. `areas` is NULL unless the
 * point is smooth, and `packing` unless the blocks go there.
 */
void ink_draw_point_column(struct ink_builder *b, const struct ink_placed_point *placed,
                           ink_value right, ink_value areas, struct ink_packing *packing);

#endif
