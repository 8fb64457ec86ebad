/* SPDX-License-Identifier: MIT
 * The scalar clipper, for the few primitives that cross the guard band or a plane.
 */
#ifndef INK_CLIP_H
#define INK_CLIP_H

#include "geometry/ink_emit.h"

/* Beside a polygon's vertex: the edge that starts there is not drawn. */
#define INK_HIDDEN_EDGE (1u << 31)

/* enum ink_clip_code, with the user planes above it. */
static inline uint32_t
ink_clip_codes(const struct ink_vertices *vertices, uint32_t index)
{
   const struct ink_window_vertex *vertex = &vertices->window[index];
   return (vertex->x & 0xff) | (vertex->y & 0xff) << 8;
}

/* Clips the workspace's first polygon in place, and returns its new number of vertices. */
uint32_t ink_clip_polygon(struct ink_batch *batch, uint32_t count);

/* Queues a polygon as a fan of triangles. */
void ink_enqueue_fan(struct ink_batch *batch, const uint32_t *polygon, uint32_t count,
                     struct ink_queued shared);

/* Queues the assembled primitives, clipped. */
void ink_clip_assembled(struct ink_batch *batch);

#endif
