/* SPDX-License-Identifier: MIT
 * A batch as whole faces with their vertices in order, as a geometry shader and transform feedback
 * see it, and what the geometry shader makes of them.
 */
#ifndef INK_FACES_H
#define INK_FACES_H

#include "geometry/ink_batch.h"

/* In vertices; a face lists up to three times what it costs. */
#define INK_FACES_BUDGET 2048

struct ink_face_workspace {
   uint32_t corners[INK_VERTICES_ROOM];
   uint32_t ids[INK_VERTICES_ROOM];
   uint32_t emitted[INK_MAX_EMITTED + INK_MAX_LANES];
   struct ink_piece strips[INK_MAX_EMITTED];
   uint32_t rows[(INK_MAX_EMITTED + 1) * INK_MAX_ROW_WORDS];
   struct ink_vertices inputs;
};

/* Each face is `corners` rows, by the numbers in `list`. */
struct ink_faces {
   const uint32_t *rows;
   unsigned stride;
   const uint32_t *list;
   unsigned corners;
   uint32_t count;
};

/* Runs the vertex shader. Quads become triangles, and adjacent vertices are kept only for a
 * geometry shader. Sets `failed` when memory runs out.
 */
struct ink_faces ink_shade_faces(struct ink_batch *batch);

/* Runs the geometry shader on some faces at a time. During each call of `consume`, the batch's
 * mode and pieces are the strips that were emitted, and the workspace's elements are their rows.
 */
void ink_run_geometry_shader(struct ink_batch *batch, void (*consume)(struct ink_batch *, void *),
                             void *data);

/* Writes the places of a face's vertices in its piece's list, as triangles where it is a quad, and
 * returns how many. Each primitive has its provoking vertex where the convention looks for it.
 */
unsigned ink_order_face(struct ink_face face, bool provoking_first, uint32_t places[6]);

#endif
