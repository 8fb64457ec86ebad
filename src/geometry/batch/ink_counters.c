/* SPDX-License-Identifier: MIT
 * Counts a batch's vertices and primitives (OpenGL 4.6, sections 10.11, 13.4 and 13.7.2).
 */
#include "geometry/batch/ink_batch.h"

uint32_t
ink_count_primitives(const struct ink_batch *batch)
{
   uint32_t faces = 0;
   for (unsigned i = 0; i < batch->piece_count; i++)
      faces += batch->pieces[i].faces;
   return faces * ink_primitives_per_face(batch->mode);
}

/* Each vertex counts with the first face that has it. */
void
ink_count_submitted(const struct ink_batch *batch)
{
   const struct ink_topology topology = ink_topology_of_draw(&batch->draw->elements);
   uint32_t vertices = 0, faces = 0;

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      const uint32_t shared = topology.first - topology.step;
      const uint32_t start = piece->first_face ? shared + piece->first_face * topology.step : 0;
      const uint32_t end = shared + (piece->first_face + piece->faces) * topology.step;
      vertices += MIN2(end, piece->length) - start;
      faces += batch->mode == MESA_PRIM_POLYGON ? !piece->first_face : piece->faces;
   }
   ink_add_statistic(batch, PIPE_STAT_QUERY_IA_VERTICES, vertices);
   ink_add_statistic(batch, PIPE_STAT_QUERY_IA_PRIMITIVES, faces);
}

/* The specification lets clipping count a primitive once, whatever becomes of it. */
void
ink_count_generated(const struct ink_batch *batch, unsigned stream)
{
   assert(batch->draw->counters && stream < PIPE_MAX_VERTEX_STREAMS);
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const uint32_t primitives = ink_count_primitives(batch);
   batch->draw->counters->generated[stream] += primitives;

   if (pipeline->geometry.function)
      ink_add_statistic(batch, PIPE_STAT_QUERY_GS_PRIMITIVES, primitives);
   if (stream == 0 && pipeline->rasterizes) {
      ink_add_statistic(batch, PIPE_STAT_QUERY_C_INVOCATIONS, primitives);
      ink_add_statistic(batch, PIPE_STAT_QUERY_C_PRIMITIVES, primitives);
   }
}
