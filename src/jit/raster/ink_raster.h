/* SPDX-License-Identifier: MIT
 * The loops that bring a shape's fragments to the shader and the output merger. Lines and triangles
 * are cut into cells, and points into blocks.
 */
#ifndef INK_RASTER_H
#define INK_RASTER_H

#include "jit/raster/ink_fragment_queue.h"

/*
 * ink_cells.c: the loop that draws lines and triangles, and what a shape must tell it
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

/* `primitive` is a record, or what prepare() has made of one. An idle lane holds one of the
 * primitives, at row 0, in the cell before the corner.
 */
struct ink_shape_emitters {
   /* Optional: works out once for each record what its rows and cells share. */
   void (*prepare)(struct ink_builder *b, const ink_value *record, ink_value *primitive);
   unsigned values; /* that it fills in or leaves NULL */

   /* NULL if each primitive has row 0 alone. */
   struct ink_range (*rows)(struct ink_builder *b, const ink_value *primitive);
   struct ink_range (*span)(struct ink_builder *b, const ink_value *primitive, ink_value y,
                            ink_value *note);

   /* A shape has one of these. The first works on whole cells, and the second on any pixels. It
    * gets scalars for `primitive` where all lanes have the same.
    */
   void (*cover_cells)(struct ink_builder *b, const ink_value *primitive, struct ink_cells cells,
                       struct ink_fragment steps[INK_CELL]);
   void (*cover_pixels)(struct ink_builder *b, const ink_value *primitive, ink_value note,
                        struct ink_fragment *fragment);

   /* For the routes that only test. Returns the block's samples that passed. */
   ink_value (*test_block)(struct ink_builder *b, const ink_value *primitive, ink_value note,
                           struct ink_fragment *block);
   bool needs_scalars; /* for cover_pixels(), so primitives are taken one at a time */
};

/* Draws all the records of the call. */
void ink_draw_cells(struct ink_builder *b, const struct ink_shape_emitters *shape);

/*
 * ink_cell_grid.c: between pixels and cells, for shapes whose rows are the window's
 */

/* The corner that rows (1) or spans (0) are counted from. */
ink_value ink_grid_corner(struct ink_builder *b, unsigned axis);

/* Cuts a range of pixels down to the tile, and counts it from the corner. */
struct ink_range ink_grid_range(struct ink_builder *b, unsigned axis, struct ink_range pixels);

/* Gives the fragments of the cells at (x, y) their pixels, and a mask for those in the tile. */
void ink_place_cells(struct ink_builder *b, ink_value x, ink_value y,
                     struct ink_fragment steps[INK_CELL]);

/*
 * ink_block.c. A block is a vector of one primitive's fragments that fill a small rectangle.
 */

/* The lanes go row by row, or quad by quad if the shader needs derivatives. */
struct ink_block_shape {
   unsigned width, height;
   int right[INK_MAX_LANES], up[INK_MAX_LANES]; /* each lane's pixel */
};

struct ink_block_shape ink_block_shape(const struct ink_builder *b);

struct ink_block {
   ink_value offset;                  /* a scalar, of its lower left pixel */
   struct ink_late_coverage coverage; /* optional; it must leave out the pixels of idle lanes */
};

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
   ink_value list;
   ink_value fragments, blocks; /* variables: how many are waiting */
   bool lists_depth;

   /* A vector's worth of primitives. */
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

/* The area of a pixel between its centre and a straight edge at a signed distance. The edge's
 * normal has the components `major` and `minor`, with major >= minor >= 0.
 */
ink_value ink_area_up_to_edge(struct ink_builder *b, ink_value distance, ink_value major,
                              ink_value minor);

#endif
