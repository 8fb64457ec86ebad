/* SPDX-License-Identifier: MIT
 * Makes primitives of shaded vertices: assembly, clipping, polygon modes and viewport arrays.
 */
#ifndef INK_PRIMITIVE_H
#define INK_PRIMITIVE_H

#include "geometry/bin/ink_bin.h"

/*
 * Primitive assembly
 */

/* Fills the workspace's list of assembled primitives. */
void ink_assemble(struct ink_batch *batch);

/* The same, behind the primitives that are there. */
void ink_assemble_more(struct ink_batch *batch);

/*
 * The scalar clipper, for the few primitives that cross the guard band or a plane
 */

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

/*
 * Polygon modes and POLYGON_SMOOTH
 */

/* Queues the batch's faces as glPolygonMode asks. */
void ink_outline_faces(struct ink_batch *batch, bool needs_clipping);

/* `area` has the polygon's sign: positive if it runs counter-clockwise. */
void ink_enqueue_smooth(struct ink_batch *batch, const uint32_t *polygon, uint32_t count,
                        int64_t area, struct ink_queued shared);

/*
 * Feedback, selection and the raster position
 */

/* Gives the faces of the batch's pieces and rows to the draw's sink. */
void ink_hand_faces_to_sink(struct ink_batch *batch);

/*
 * Viewport arrays. Each viewport has constants of its own, and later stages see one at a time.
 */

/* Cuts the batch's pieces and rows into runs of one viewport. During each call of `consume`, the
 * batch holds one run, and its draw has that viewport's constants.
 */
void ink_split_by_viewport(struct ink_batch *batch, void (*consume)(struct ink_batch *));

#endif
