/* SPDX-License-Identifier: MIT
 * What the loops of aliased lines and of rectangles share. The lanes are successive columns of a
 * line. Where the shader needs quads, each column takes four.
 */
#ifndef INK_LINE_H
#define INK_LINE_H

#include "jit/fragment/ink_tile_loop.h"
#include "jit/line/ink_line_varyings.h"

struct ink_line_axis {
   ink_value min, max, step; /* as in struct ink_tile_axis */
};

struct ink_line {
   const ink_value *record;
   ink_value flags, y_major;
   ink_value first_column, columns, slope;
   struct ink_line_axis u, v;
   struct ink_varyings varyings;
   bool is_bundle; /* the values are vectors, of each lane's own line */
};

static inline unsigned
ink_columns_per_vector(const struct ink_builder *b)
{
   return ink_key(b)->fragment.needs_quads ? b->lanes / 4 : b->lanes;
}

/* Of each lane, from the vector's first. */
ink_value ink_lane_column(struct ink_builder *b);

/* Fills in all but the varyings. */
void ink_open_line(struct ink_builder *b, const ink_value *record, struct ink_line *line);

/* The columns, counted from the line's first, that pass through the tile or beside it. */
void ink_columns_across_tile(struct ink_builder *b, const struct ink_line *line, ink_value *first,
                             ink_value *end);

/* Those of them that may be in it. In column k the line's
 * pixels are between low + k * slope and high + k * slope along v.
 */
void ink_columns_in_tile(struct ink_builder *b, const struct ink_line *line, ink_value low,
                         ink_value high, ink_value *first, ink_value *end);

/* Of a quad, only the first lane is a fragment. */
ink_value ink_without_helpers(struct ink_builder *b, ink_value mask);

/* Moves idle lanes' rows out of any tile, so that a loop over rows need carry no mask. */
ink_value ink_rows_if_live(struct ink_builder *b, ink_value live, ink_value v);

/* Fills in the fragments at (u, v), whose centres project to t. It changes by t_per_u and t_per_v
 * from pixel to pixel.
 */
void ink_line_fragments(struct ink_builder *b, const struct ink_line *line, ink_value u,
                        ink_value v, ink_value t, ink_value t_per_u, ink_value t_per_v,
                        struct ink_fragment *fragment);

struct ink_pixels ink_line_pixels(struct ink_builder *b, const struct ink_line *line, ink_value u,
                                  ink_value v);

#endif
