/* SPDX-License-Identifier: MIT
 * Runs the vertex function on a batch's vertices.
 */
#ifndef INK_SHADE_VERTICES_H
#define INK_SHADE_VERTICES_H

#include "geometry/ink_batch.h"

/* Shades the batch's vertices, and fills the workspace's slots. Returns whether any needs
 * clipping. Points are set up at the same time.
 */
bool ink_shade_vertices(struct ink_batch *batch);

/* The same for the rows that a geometry shader has emitted. */
bool ink_project_emitted(struct ink_batch *batch, const uint32_t *rows);

/* Some of the workspace's elements, all of one instance. */
struct ink_vertex_group {
   struct ink_routine *function;
   struct ink_vertices *vertices;
   uint32_t instance;
   uint32_t first, count;
   bool may_repeat;
};

bool ink_shade_group(struct ink_batch *batch, struct ink_vertex_group group);

#endif
