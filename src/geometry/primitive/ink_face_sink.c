/* SPDX-License-Identifier: MIT
 * Hands a batch's faces to the state tracker, which clips them and reports them for GL_FEEDBACK,
 * GL_SELECT or the raster position.
 */
#include "geometry/primitive/ink_primitive.h"

/* A polygon too long for one batch comes as fans around its first vertex. */
static void
hand_polygon(struct pipe_face_sink *sink, const struct ink_piece *piece, const uint32_t *rows,
             struct pipe_face face)
{
   face.corners = rows;
   face.count = ink_piece_vertices(MESA_PRIM_POLYGON, piece);
   face.continues = piece->first_face > 0;
   face.unfinished = piece->first_face + face.count < piece->length;
   sink->take(sink, &face, 1, face.count);
}

static unsigned
provoking_corner(const struct ink_face *face)
{
   unsigned corner = 0;
   while (face->corner[corner] != face->provoking)
      corner++;
   return corner;
}

/* Each face is turned so that it has its provoking vertex where the first has it. */
static void
list_corners(const struct ink_batch *batch, const struct ink_piece *piece, const uint32_t *rows,
             unsigned provoking, uint32_t *list)
{
   for (uint32_t i = 0; i < piece->faces; i++) {
      const struct ink_face face =
         ink_face_at(batch->mode, piece, i, batch->draw->pipeline->provoking_first);
      const unsigned turn = face.corner[provoking] == face.provoking
                               ? 0
                               : provoking_corner(&face) + face.count - provoking;
      for (unsigned c = 0; c < face.count; c++)
         *list++ = rows[face.corner[turn ? (c + turn) % face.count : c]];
   }
}

/* In these modes, a face's corners follow each other in the piece's list. */
static bool
lists_faces_in_order(enum mesa_prim mode)
{
   return mode <= MESA_PRIM_TRIANGLES || mode == MESA_PRIM_QUADS ||
          mode == MESA_PRIM_LINE_STRIP_ADJACENCY;
}

static void
hand_piece(const struct ink_batch *batch, const struct ink_piece *piece, const uint32_t *rows,
           struct pipe_face face)
{
   struct pipe_face_sink *sink = batch->draw->face_sink;
   const struct ink_piece start = {.faces = 1};
   const struct ink_face first =
      ink_face_at(batch->mode, &start, 0, batch->draw->pipeline->provoking_first);
   face.count = first.count;
   face.provoking = provoking_corner(&first);
   face.continues = ink_is_connected(batch->mode) && piece->first_face > 0;

   if (lists_faces_in_order(batch->mode)) {
      face.corners = &rows[first.corner[0]];
      sink->take(sink, &face, piece->faces, ink_topology_of(batch->mode).step);
      return;
   }

   assert((size_t)piece->faces * face.count <= ARRAY_SIZE(batch->workspace->elements));
   list_corners(batch, piece, rows, face.provoking, batch->workspace->elements);
   face.corners = batch->workspace->elements;
   sink->take(sink, &face, piece->faces, face.count);
}

void
ink_hand_faces_to_sink(struct ink_batch *batch)
{
   const struct ink_draw *draw = batch->draw;
   const struct pipe_face face = {.layout = &draw->pipeline->face_layout,
                                  .vertices = batch->rows.words,
                                  .stride = batch->rows.stride,
                                  .has_edge_flags = ink_has_edge_flags(draw->elements.mode)};
   const uint32_t *rows = batch->rows.list;
   assert(draw->face_sink && !draw->pipeline->rasterizes);

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      if (batch->mode == MESA_PRIM_POLYGON)
         hand_polygon(draw->face_sink, piece, rows, face);
      else
         hand_piece(batch, piece, rows, face);
      rows += ink_piece_vertices(batch->mode, piece);
   }
}
