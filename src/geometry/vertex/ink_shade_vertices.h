/* SPDX-License-Identifier: MIT
 * Runs a vertex function on a batch's vertices.
 */
#ifndef INK_SHADE_VERTICES_H
#define INK_SHADE_VERTICES_H

#include "geometry/batch/ink_batch.h"

/* A vertex function, and where it writes. */
struct ink_vertex_stage {
   struct ink_routine *function;
   struct ink_vertices *vertices;
};

/* Shades the vertices of the draw's pieces, and fills the workspace's slots. Returns whether any
 * needs clipping. The function for points sets them up at the same time.
 */
bool ink_shade_pieces(struct ink_batch *batch, struct ink_vertex_stage stage);

/* The same for the batch's rows. */
bool ink_project_rows(struct ink_batch *batch);

/* Some of the workspace's elements, which share all inputs but their attributes. */
struct ink_vertex_group {
   const struct ink_piece *piece; /* any of theirs */
   uint32_t first, count;
   bool may_repeat;
};

/* Whether the next piece, if there is one, needs a group of its own. */
static inline bool
ink_ends_group(const struct ink_batch *batch, const struct ink_piece *piece)
{
   return piece + 1 == batch->pieces + batch->piece_count || piece[1].instance != piece->instance ||
          (piece[1].range != piece->range && batch->draw->pipeline->reads_draw_parameters);
}

bool ink_shade_group(struct ink_batch *batch, struct ink_vertex_stage stage,
                     struct ink_vertex_group group);

/* Fills in the rest of the call and makes it. Its vertices are appended to the batch's. */
bool ink_call_vertex_function(struct ink_batch *batch, struct ink_vertex_stage stage,
                              struct ink_vertex_call *call);

#endif
