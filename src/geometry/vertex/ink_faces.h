/* SPDX-License-Identifier: MIT
 * A batch as whole faces with their vertices in order, as a geometry shader sees it, and what the
 * geometry shader makes of them.
 */
#ifndef INK_FACES_H
#define INK_FACES_H

#include "geometry/vertex/ink_shade_vertices.h"

/* In vertices; a face lists up to three times what it costs. */
#define INK_FACES_BUDGET 2048

/* For the stages that need more than the plain workspace. */
struct ink_face_workspace {
   uint32_t corners[INK_VERTICES_ROOM]; /* rows of `inputs` */
   uint32_t ids[INK_VERTICES_ROOM];     /* of faces or patches */

   uint8_t viewports[INK_VERTICES_ROOM]; /* of faces */

   struct ink_piece tessellated;
   uint32_t domain_points;
   float u[INK_VERTICES_ROOM], v[INK_VERTICES_ROOM];

   uint32_t emitted[INK_MAX_EMITTED + INK_MAX_LANES];
   uint32_t strip_rows[INK_MAX_EMITTED + INK_MAX_LANES];
   struct ink_piece strips[INK_MAX_EMITTED];
   uint32_t rows[(INK_MAX_EMITTED + 1) * INK_MAX_ROW_WORDS]; /* or a control shader's records */

   struct ink_vertices inputs;
};

/* The function that the vertex or evaluation shader runs in. */
static inline struct ink_vertex_stage
ink_first_stage(const struct ink_batch *batch)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   return pipeline->face_vertices
             ? (struct ink_vertex_stage){pipeline->face_vertices, &batch->workspace->faces->inputs}
             : (struct ink_vertex_stage){pipeline->vertices, &batch->workspace->vertices};
}

/* Runs the vertex shader for a geometry shader. Fills the workspace's slots with the corners of
 * each face, and its ids, and returns the number of faces.
 */
uint32_t ink_shade_faces(struct ink_batch *batch);

/* Runs the geometry shader on some of those faces at a time. During each call of `consume`, the
 * batch's mode, pieces and rows are the strips that were emitted to the stream.
 */
void ink_run_geometry_shader(struct ink_batch *batch, uint32_t faces,
                             void (*consume)(struct ink_batch *, unsigned stream));

#endif
