/* SPDX-License-Identifier: MIT
 * What the emitters for triangles share. Private to this folder.
 */
#ifndef INK_TRIANGLE_PRIVATE_H
#define INK_TRIANGLE_PRIVATE_H

#include "jit/triangle/ink_triangle.h"

/*
 * ink_triangle_setup.c
 */

/* The first and last pixel along an axis with a centre or sample between three corners. */
void ink_triangle_span(struct ink_builder *b, const ink_value corners[3], ink_value *min,
                       ink_value *max);

/*
 * ink_edges.c: which pixels and samples a triangle covers
 */

/* Inside where start + per_x * dx + per_y * dy >= 0, in whole pixels from the tile's middle. */
struct ink_edge {
   ink_value start, per_x, per_y;
   ink_value most_shift; /* of its samples; NULL without them */
};

struct ink_edges {
   struct ink_edge edge[3];
   ink_value sample_shifts[3][INK_MAX_SAMPLES];
};

/* From corner to corner, in fixed point, with the inside on its left. */
void ink_make_edge(struct ink_builder *b, const ink_value from[2], const ink_value to[2],
                   unsigned index, struct ink_edges *edges);

/* Makes everything inside it, in the lanes of the mask. */
void ink_waive_edge(struct ink_builder *b, struct ink_edge *edge, ink_value mask);

/* Narrows a range of pixels to those in row y whose centres are inside: exactly those. With
 * samples, it keeps those that no one edge rules out.
 */
struct ink_range ink_edges_span(struct ink_builder *b, const struct ink_edges *edges, ink_value y,
                                struct ink_range pixels);

/* At the pixels' centres. */
void ink_edge_values(struct ink_builder *b, const struct ink_edges *edges, ink_value x, ink_value y,
                     ink_value values[3]);

ink_value ink_edges_samples(struct ink_builder *b, const struct ink_edges *edges, ink_value x,
                            ink_value y);

/*
 * ink_polygon_area.c: the coverage of a smooth polygon
 */

/* The area that each lane's pixel shares with one struct ink_outline. */
ink_value ink_polygon_area(struct ink_builder *b, ink_value outline, ink_value x, ink_value y);

/*
 * ink_planes.c: the varyings, as plane equations
 */

struct ink_plane {
   ink_value at_origin, per_x, per_y;
};

struct ink_planes {
   ink_value origin;        /* a pixel, with its row in the high half */
   struct ink_plane weight; /* 1 / w, as a share of the corners' largest */
   ink_value largest_inverse_w;
   struct {
      struct ink_plane plane;
      ink_value base; /* added to it; all that a flat one has */
   } varyings[INK_MAX_VARYING_WORDS];
};

void ink_make_planes(struct ink_builder *b, const ink_value *record, struct ink_planes *planes);

/* Gives the fragments their varyings and 1 / w. `to_centroid` is the way there from each pixel's
 * centre, or NULL.
 */
void ink_evaluate_planes(struct ink_builder *b, const struct ink_planes *planes,
                         const ink_value *to_centroid, struct ink_fragment *fragment);

/*
 * ink_test_block.c and ink_hiz_test.c: the stencil and depth tests, with no shader
 */

/* A lane is a pixel of the block, row by row. Returns the samples that passed, as in
 * struct ink_block_list.
 */
ink_value ink_test_block(struct ink_builder *b, const struct ink_edges *edges,
                         const struct ink_fragment *block);

/* Whether hi-Z shows that nothing in a box can pass the depth test. Each lane has a box, cut down
 * to the tile, and the nearest depth in it as the target stores it.
 */
ink_value ink_fails_hiz(struct ink_builder *b, const struct ink_range box[2], ink_value nearest);

#endif
