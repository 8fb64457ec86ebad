/* SPDX-License-Identifier: MIT
 * The loops that bring a shape's fragments to the shader and the output merger. Lines and triangles
 * are cut into cells, and points into blocks.
 */
#ifndef INK_RASTER_H
#define INK_RASTER_H

#include "jit/ir/ink_table.h"
#include "jit/raster/ink_fragment_queue.h"

/*
 * The loops that draw lines and triangles, and what a shape must tell them
 */

/* Rows and spans are counted from a corner that the shape chooses, and end before this. A span may
 * start up to a cell before that corner.
 */
#define INK_MOST_ROWS 256

/* Cells, one in each lane. */
struct ink_cells {
   ink_value x, y;
   ink_value note; /* the word that span() left for all of its cells, if any */
};

/* `primitive` is what prepare() has made of a record. An idle lane holds one of the
 * primitives, at row 0, in the cell before the corner.
 */
struct ink_shape_emitters {
   /* Works out once for each record what its rows and cells share. */
   void (*prepare)(struct ink_builder *b, const ink_value *record, ink_value *primitive);
   unsigned values; /* that it fills in or leaves NULL */

   /* NULL if each primitive has row 0 alone. */
   struct ink_range (*rows)(struct ink_builder *b, const ink_value *primitive);
   struct ink_range (*span)(struct ink_builder *b, const ink_value *primitive, ink_value y,
                            ink_value *note);

   /* False for a cell that is sure to have no fragment. Only for a key that skips gaps. */
   ink_value (*may_cover)(struct ink_builder *b, const ink_value *primitive,
                          struct ink_cells cells);

   /* The first works on whole cells, and is optional. The second has a pixel in each lane, and
    * gets scalars for `primitive` on the large routes, and no note if all are in their span.
    */
   void (*cover_cells)(struct ink_builder *b, const ink_value *primitive, struct ink_cells cells,
                       struct ink_fragment steps[INK_CELL]);
   void (*cover_pixels)(struct ink_builder *b, const ink_value *primitive, ink_value note,
                        struct ink_fragment *fragment);

   /* For the routes that only test. Returns the block's samples that passed. */
   ink_value (*test_block)(struct ink_builder *b, const ink_value *primitive, ink_value note,
                           struct ink_fragment *block);
};

/* Each draws all the records of the call: ink_cells.c side by side, and ink_large.c one by one. */
void ink_draw_cells(struct ink_builder *b, const struct ink_shape_emitters *shape);
void ink_draw_large(struct ink_builder *b, const struct ink_shape_emitters *shape);

/*
 * ink_primitive_table.c
 */

/* What prepare() has made of some of the call's records. */
struct ink_primitive_table {
   const struct ink_shape_emitters *shape;
   unsigned size;
   struct ink_table rows;
   ink_type *types;   /* of the prepared values; INK_VOID for those left out */
   ink_value *values; /* room for one primitive's, and then for its words */
};

void ink_primitive_table_init(struct ink_builder *b, struct ink_primitive_table *table,
                              const struct ink_shape_emitters *shape, unsigned size);

/* Both put a vector of primitives in the table from row `first` on, and return them. The first
 * loads their records. What any of these functions returns lasts until the next call.
 */
const ink_value *ink_take_primitives(struct ink_builder *b, struct ink_primitive_table *table,
                                     ink_value records, ink_value first, ink_value live);
const ink_value *ink_prepare_primitives(struct ink_builder *b, struct ink_primitive_table *table,
                                        ink_value *record, ink_value first, ink_value live);

/* One primitive in scalars, at a place counted in `unit` bytes; and one for each lane. */
const ink_value *ink_primitive_at(struct ink_builder *b, const struct ink_primitive_table *table,
                                  ink_value place, unsigned unit);
const ink_value *ink_primitives_at(struct ink_builder *b, const struct ink_primitive_table *table,
                                   const struct ink_table_places *places);

void ink_prefetch_varyings(struct ink_builder *b, ink_value records, ink_value count);

/*
 * ink_cell_grid.c: between pixels and cells, for shapes whose rows are the window's
 */

/* The corner that rows (1) or spans (0) are counted from. */
ink_value ink_grid_corner(struct ink_builder *b, unsigned axis);

/* Cuts a range of pixels down to the tile, and counts it from the corner. */
struct ink_range ink_grid_range(struct ink_builder *b, unsigned axis, struct ink_range pixels);

/* How many steps reach from a range's first pixel to its end; none in an idle lane. */
ink_value ink_count_steps(struct ink_builder *b, struct ink_range range, unsigned step,
                          ink_value live);

/* The column and the row in an entry of a list, counted from the corner. */
ink_value ink_entry_x(struct ink_builder *b, ink_value entry);
ink_value ink_entry_y(struct ink_builder *b, ink_value entry);

/* Gives the fragments of the cells at (x, y) their pixels, and a mask for those in the tile. */
void ink_place_cells(struct ink_builder *b, ink_value x, ink_value y,
                     struct ink_fragment steps[INK_CELL]);

/*
 * ink_block.c. A block is a vector of one primitive's fragments, in runs along x.
 */

/* A block that fills a small rectangle, as a point's do. Its lanes go row by row, or quad by quad
 * if the shader needs derivatives.
 */
struct ink_block_shape {
   unsigned width, height;
   int right[INK_MAX_LANES], up[INK_MAX_LANES]; /* each lane's pixel */
};

struct ink_block_shape ink_block_shape(const struct ink_builder *b);

/* With quads, runs come in pairs, one above the other, as in that rectangle. */
struct ink_block {
   unsigned run_length;
   ink_value offsets[INK_MAX_LANES / 2]; /* scalars: where each run starts */
   struct ink_late_coverage coverage;    /* optional; it must leave out the pixels of idle lanes */
};

/* The rectangle whose lower left pixel is at this offset. */
struct ink_block ink_block_at(struct ink_builder *b, ink_value offset);

void ink_block_group(struct ink_builder *b, const struct ink_block *block,
                     const struct ink_fragment *fragment, struct ink_group *group);

/* Shades the fragments and merges them. */
void ink_draw_block(struct ink_builder *b, struct ink_block block, struct ink_fragment *fragment);

/*
 * ink_packing.c: shades the fragments of many blocks together, with no lane idle
 */

/* Adds all else to fragments that have only their pixels. `owners` is for ink_permute(). */
typedef void ink_describe(struct ink_builder *b, const void *primitives, ink_value owners,
                          struct ink_fragment *fragment);

struct ink_packing {
   struct ink_fragment_queue queue;
   ink_value list, masks;
   ink_value fragments, blocks; /* variables: how many are waiting */
   bool lists_depth;

   /* A vector's worth of primitives; or NULL, and each block is shaded by itself. */
   ink_describe *describe;
   const void *primitives;
};

/* Starts empty. Up to `blocks_at_once` may be added between two calls of ink_packing_has_room(). */
void ink_packing_init(struct ink_builder *b, struct ink_packing *packing, unsigned blocks_at_once);
ink_value ink_packing_has_room(struct ink_builder *b, const struct ink_packing *packing);

/* In place of ink_draw_block(), for the primitive in lane `owner`. All of the fragments must have
 * the same depth.
 */
void ink_pack_block(struct ink_builder *b, struct ink_packing *packing, struct ink_block block,
                    ink_value owner, struct ink_fragment *fragment);

/* Shades and merges all that was packed. */
void ink_draw_packed(struct ink_builder *b, struct ink_packing *packing);

/*
 * ink_edge_area.c
 */

/* How a straight edge lies in the grid. It meets a pixel's corners at these distances from the
 * pixel's centre.
 */
struct ink_slant {
   ink_value near, far;
   ink_value per_major, bend;
};

/* The edge's normal has the components `major` and `minor`, with major >= minor >= 0. */
struct ink_slant ink_make_slant(struct ink_builder *b, ink_value major, ink_value minor);

/* The area of a pixel between its centre and a straight edge at a signed distance. */
ink_value ink_area_up_to_edge(struct ink_builder *b, const struct ink_slant *slant,
                              ink_value distance);

/* The area of a pixel between two such edges, whose middle is at a signed distance. */
ink_value ink_area_between_edges(struct ink_builder *b, const struct ink_slant *slant,
                                 ink_value distance, ink_value half_width);

#endif
