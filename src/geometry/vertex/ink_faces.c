/* SPDX-License-Identifier: MIT
 * Lists a batch's faces, and runs the geometry shader on them.
 */
#include "geometry/vertex/ink_faces.h"

#include "geometry/batch/ink_batch.h"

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

   if (mode >= MESA_PRIM_LINES_ADJACENCY) {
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

uint32_t
ink_shade_faces(struct ink_batch *batch)
{
   struct ink_workspace *w = batch->workspace;
   const unsigned corners = batch->draw->pipeline->face_corners;
   uint32_t listed = 0, group = 0, faces = 0;
   batch->vertex_count = 0;

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      listed += list_piece(batch, piece, &w->elements[listed], &w->faces->ids[faces]);
      faces += piece->faces;

      if (ink_ends_group(batch, piece)) {
         ink_shade_group(batch, ink_first_stage(batch),
                         (struct ink_vertex_group){piece, group, listed - group, true});
         group = listed;
      }
   }
   assert(listed % corners == 0);
   return listed / corners;
}

/* A strip too short for one primitive is dropped. Only points can go to several streams. */
static void
list_strips(struct ink_batch *batch, uint32_t invocations, unsigned stream)
{
   const struct ink_geometry_stage *stage = &batch->draw->pipeline->geometry;
   struct ink_face_workspace *w = batch->workspace->faces;
   const uint32_t *marks = &w->rows[stage->stride - 1];
   const uint32_t continues = stream * 2 * INK_STARTS_STRIP;
   uint32_t listed = 0, strips = 0;

   for (uint32_t i = 0; i < invocations; i++) {
      const size_t end = i * stage->max_vertices + w->emitted[i];
      assert(w->emitted[i] <= stage->max_vertices);
      for (size_t row = (size_t)i * stage->max_vertices; row < end;) {
         if ((marks[row * stage->stride] & ~INK_STARTS_STRIP) != continues) {
            row++;
            continue;
         }

         uint32_t length = 0;
         do {
            w->strip_rows[listed + length++] = row++;
         } while (row < end && marks[row * stage->stride] == continues);

         const uint32_t count = ink_count_faces(stage->mode, length);
         w->strips[strips] = (struct ink_piece){.length = length, .faces = count};
         strips += count > 0;
         listed += count ? length : 0;
      }
   }

   batch->mode = stage->mode;
   batch->pieces = w->strips;
   batch->piece_count = strips;
   batch->rows = (struct ink_output_rows){w->rows, stage->stride, w->strip_rows, listed};
}

void
ink_run_geometry_shader(struct ink_batch *batch, uint32_t faces,
                        void (*consume)(struct ink_batch *, unsigned stream))
{
   const struct ink_draw *draw = batch->draw;
   const struct ink_geometry_stage *stage = &draw->pipeline->geometry;
   struct ink_face_workspace *w = batch->workspace->faces;
   const uint32_t at_once = INK_MAX_EMITTED / MAX2(stage->max_vertices, 1);
   const uint32_t invocations = faces * stage->invocations;
   assert(at_once > 0 && stage->stride <= INK_MAX_ROW_WORDS);
   struct ink_geometry_call call = {
      .bindings = &draw->input->bindings[PIPE_SHADER_GEOMETRY],
      .inputs = (const uint32_t *)w->inputs.varyings,
      .corners = memcpy(w->corners, batch->workspace->slots,
                        sizeof(uint32_t) * faces * draw->pipeline->face_corners),
      .ids = w->ids,
      .rows = w->rows,
      .emitted = w->emitted,
   };

   ink_add_statistic(batch, PIPE_STAT_QUERY_GS_INVOCATIONS, invocations);
   for (; call.first < invocations && !batch->failed; call.first += at_once) {
      call.count = MIN2(at_once, invocations - call.first);
      ink_call_routine(stage->function, &call, draw->constants, call.bindings->textures, NULL,
                       draw->watch);
      if (ink_is_abandoned(draw->watch))
         return;

      u_foreach_bit(stream, stage->streams) {
         list_strips(batch, call.count, stream);
         if (batch->piece_count)
            consume(batch, stream);
      }
   }
}
