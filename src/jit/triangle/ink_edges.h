/* SPDX-License-Identifier: MIT
 * Which pixels and samples a triangle covers.
 */
#ifndef INK_EDGES_H
#define INK_EDGES_H

#include "jit/fragment/ink_fields.h"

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

#endif
