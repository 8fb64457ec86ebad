/* SPDX-License-Identifier: MIT
 * Lists a batch's faces, and runs the geometry shader on them.
 */
#include "geometry/ink_faces.h"

#include "geometry/ink_shade_vertices.h"
#include "util/os_memory.h"

unsigned
ink_order_face(struct ink_face face, bool provoking_first, uint32_t places[6])
{
   if (face.count < 3) {
      memcpy(places, face.corner, face.count * sizeof(*places));
      return face.count;
   }

   unsigned provoking = 0;
   while (face.corner[provoking] != face.provoking)
      provoking++;

   for (unsigned triangle = 0; triangle < face.count - 2; triangle++) {
      uint32_t *out = &places[3 * (size_t)triangle];
      out[provoking_first ? 0 : 2] = face.provoking;
      for (unsigned c = 0; c < 2; c++)
         out[provoking_first + c] = face.corner[(provoking + 1 + triangle + c) % face.count];
   }
   return 3 * (face.count - 2);
}

/* OpenGL 4.6, table 10.1. Places are from the start of the run. */
static void
order_strip_with_adjacency(const struct ink_piece *piece, uint32_t face, uint32_t places[6])
{
   const uint32_t v = 2 * face, inner = v + 3;
   const uint32_t before = face ? v - 2 : v + 1, after = v + 7 < piece->length ? v + 6 : v + 5;
   const uint32_t even[] = {v, before, v + 2, after, v + 4, inner};
   const uint32_t odd[] = {v + 2, before, v, inner, v + 4, after};
   memcpy(places, face % 2 ? odd : even, sizeof(even));
}

/* Writes a face's places from the start of its run, and returns how many. */
static unsigned
places_in_run(const struct ink_draw *draw, const struct ink_piece *piece, uint32_t i,
              uint32_t places[6])
{
   const enum mesa_prim mode = draw->elements.mode;
   const struct ink_topology topology = ink_topology_of(mode);
   const uint32_t skipped = piece->first_face * topology.step;

   if (draw->pipeline->geometry.function && mode >= MESA_PRIM_LINES_ADJACENCY) {
      for (unsigned c = 0; c < topology.first; c++)
         places[c] = skipped + i * topology.step + c;
      if (mode == MESA_PRIM_TRIANGLE_STRIP_ADJACENCY)
         order_strip_with_adjacency(piece, piece->first_face + i, places);
      return topology.first;
   }

   const bool first = draw->pipeline->provoking_first;
   const unsigned count = ink_order_face(ink_face_at(mode, piece, i, first), first, places);
   for (unsigned c = 0; c < count; c++) {
      const bool is_start =
         (topology.has_hub && !places[c]) || skipped + places[c] == piece->length;
      places[c] = is_start ? 0 : skipped + places[c];
   }
   return count;
}

static uint32_t
list_piece(const struct ink_batch *batch, const struct ink_piece *piece, uint32_t *elements,
           uint32_t *ids)
{
   uint32_t listed = 0;
   for (uint32_t i = 0; i < piece->faces; i++) {
      uint32_t places[6];
      const unsigned count = places_in_run(batch->draw, piece, i, places);
      for (unsigned c = 0; c < count; c++)
         elements[listed++] = ink_vertex_at(&batch->draw->elements, piece, places[c]);
      ids[i] = piece->first_id + i;
   }
   return listed;
}

struct ink_faces
ink_shade_faces(struct ink_batch *batch)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   struct ink_workspace *w = batch->workspace;
   if (!w->faces)
      w->faces = os_malloc_aligned(sizeof(*w->faces), 64);
   if (!w->faces) {
      batch->failed = true;
      return (struct ink_faces){0};
   }

   uint32_t listed = 0, group = 0, faces = 0;
   batch->vertex_count = 0;
   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      listed += list_piece(batch, piece, &w->elements[listed], &w->faces->ids[faces]);
      faces += piece->faces;

      if (i + 1 == batch->piece_count || piece[1].instance != piece->instance) {
         const struct ink_vertex_group vertices = {pipeline->face_vertices, &w->faces->inputs,
                                                   piece->instance,         group,
                                                   listed - group,          true};
         ink_shade_group(batch, vertices);
         group = listed;
      }
   }

   if (ink_is_abandoned(batch->draw->watch))
      return (struct ink_faces){0};

   const unsigned corners = pipeline->face_corners;
   return (struct ink_faces){(const uint32_t *)w->faces->inputs.varyings, pipeline->face_stride,
                             memcpy(w->faces->corners, w->slots, listed * sizeof(uint32_t)),
                             corners, listed / corners};
}

/* A strip too short for one primitive is dropped. */
static void
list_strips(struct ink_batch *batch, uint32_t faces)
{
   const struct ink_geometry_stage *stage = &batch->draw->pipeline->geometry;
   struct ink_face_workspace *w = batch->workspace->faces;
   uint32_t *elements = batch->workspace->elements, listed = 0;
   const uint32_t *starts_strip = &w->rows[stage->stride - 1];

   batch->mode = stage->mode;
   batch->pieces = w->strips;
   batch->piece_count = 0;

   for (uint32_t face = 0; face < faces; face++) {
      const uint32_t end = face * stage->max_vertices + w->emitted[face];
      for (uint32_t row = face * stage->max_vertices; row < end;) {
         uint32_t length = 0;
         do {
            elements[listed + length++] = row++;
         } while (row < end && !starts_strip[(size_t)row * stage->stride]);

         const uint32_t count = ink_count_faces(stage->mode, length);
         w->strips[batch->piece_count] = (struct ink_piece){.length = length, .faces = count};
         batch->piece_count += count > 0;
         listed += count ? length : 0;
      }
   }
   batch->listed_rows = listed;
}

void
ink_run_geometry_shader(struct ink_batch *batch, void (*consume)(struct ink_batch *, void *),
                        void *data)
{
   const struct ink_draw *draw = batch->draw;
   const struct ink_geometry_stage *stage = &draw->pipeline->geometry;
   const struct ink_faces faces = ink_shade_faces(batch);
   const uint32_t at_once = INK_MAX_EMITTED / MAX2(stage->max_vertices, 1);

   for (uint32_t first = 0; first < faces.count && !batch->failed; first += at_once) {
      struct ink_face_workspace *w = batch->workspace->faces;
      const struct ink_geometry_call call = {
         .bindings = &draw->input->geometry_bindings,
         .inputs = faces.rows,
         .corners = &faces.list[(size_t)first * faces.corners],
         .ids = &w->ids[first],
         .count = MIN2(at_once, faces.count - first),
         .rows = w->rows,
         .emitted = w->emitted,
      };
      ink_call_routine(stage->function, &call, draw->constants, call.bindings->textures, NULL,
                       draw->watch);
      if (ink_is_abandoned(draw->watch))
         return;

      list_strips(batch, call.count);
      if (batch->piece_count)
         consume(batch, data);
   }
}
