/* SPDX-License-Identifier: MIT
 * Chooses the vertices that a batch shades, so that a shared one is shaded about once.
 */
#include "geometry/vertex/ink_shade_vertices.h"

#include "geometry/batch/ink_batch.h"
#include "runtime/ink_cpu.h"
#include "runtime/ink_options.h"

static INK_VECTORIZED void
count_from(uint32_t *restrict list, uint32_t first, uint32_t count)
{
   for (uint32_t i = 0; i < count; i++)
      list[i] = first + i;
}

/* Where the indices are dense, shading all of their range beats looking each one up. Returns 0
 * where they are not.
 */
static INK_VECTORIZED uint32_t
share_by_range(const uint32_t *restrict elements, uint32_t count, uint32_t first_slot,
               uint32_t *restrict slots, uint32_t *restrict unique)
{
   uint32_t low = UINT32_MAX, high = 0;
   for (uint32_t i = 0; i < count; i++) {
      low = MIN2(low, elements[i]);
      high = MAX2(high, elements[i]);
   }
   if (high - low >= count)
      return 0;

   for (uint32_t i = 0; i < count; i++)
      slots[i] = elements[i] - low + first_slot;
   count_from(unique, low, high - low + 1);
   return high - low + 1;
}

/* The cache is never cleared: an entry is only a guess, which is checked against the list. */
static uint32_t
share_by_cache(const uint32_t *restrict elements, uint32_t count, uint32_t first_slot,
               uint32_t *restrict slots, uint32_t *restrict unique, uint16_t *restrict cache)
{
   uint32_t found = 0;
   for (uint32_t i = 0; i < count; i++) {
      uint16_t *entry = &cache[elements[i] % INK_VERTEX_CACHE_SIZE];
      unique[found] = elements[i];
      const uint32_t guess = MIN2(*entry, found);
      const uint32_t place = unique[guess] == elements[i] ? guess : found;
      found += place == found;
      *entry = (uint16_t)place;
      slots[i] = first_slot + place;
   }
   return found;
}

static const struct ink_vertex_stream *
streams_for_instance(const struct ink_vertex_input *input, uint32_t instance,
                     struct ink_vertex_stream *streams)
{
   if (!input->instanced)
      return input->streams;

   memcpy(streams, input->streams, input->count * sizeof(*streams));
   u_foreach_bit64(i, input->instanced) {
      assert(input->divisors[i] > 0);
      const uint32_t index = input->first_instance + instance / input->divisors[i];
      streams[i].base += (size_t)MIN2(index, streams[i].last_index) * streams[i].stride;
   }
   return streams;
}

/* Puts the vertices to shade in the call, and in `slots` the place where each element's vertex will
 * be. A range of indices may hold vertices that the draw does not name.
 */
static void
choose_vertices(const struct ink_batch *batch, const uint32_t *elements, uint32_t *slots,
                bool may_repeat, struct ink_vertex_call *call)
{
   struct ink_workspace *w = batch->workspace;
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   call->indices = may_repeat ? w->unique : elements;
   if (!may_repeat) {
      if (pipeline->class != INK_POINTS || pipeline->face_vertices || batch->patches.store)
         count_from(slots, batch->vertex_count, call->count);
      return;
   }

   uint32_t count = 0;
   if (!pipeline->has_side_effects && !(batch->draw->debug & INK_DEBUG_NO_INDEX_RANGE))
      count = share_by_range(elements, call->count, batch->vertex_count, slots, w->unique);
   if (count)
      ink_stats_count_paths(batch->draw->scene->stats, INK_DEBUG_NO_INDEX_RANGE);
   call->count = count ? count
                       : share_by_cache(elements, call->count, batch->vertex_count, slots,
                                        w->unique, w->vertex_cache);
}

bool
ink_call_vertex_function(struct ink_batch *batch, struct ink_vertex_stage stage,
                         struct ink_vertex_call *call)
{
   const struct ink_draw *draw = batch->draw;
   call->first = batch->vertex_count;
   call->vertices = stage.vertices;
   call->primitives = &batch->workspace->assembled;
   call->results = &batch->workspace->results;
   call->destination = draw->scene->workers[batch->worker].cursor.next;

   batch->vertex_count += call->count;
   assert(batch->vertex_count <= INK_MAX_VERTICES);
   ink_stats_add(draw->scene->stats, INK_COUNT_VERTICES, call->count);
   return ink_call_routine(stage.function, call, draw->constants, call->bindings->textures,
                           draw->constants->fragment.textures, draw->watch);
}

bool
ink_shade_group(struct ink_batch *batch, struct ink_vertex_stage stage,
                struct ink_vertex_group group)
{
   assert(group.first + group.count <= INK_VERTICES_ROOM);
   const struct ink_vertex_input *input = batch->draw->input;
   struct ink_workspace *w = batch->workspace;
   struct ink_vertex_stream streams[PIPE_MAX_ATTRIBS];
   struct ink_vertex_call call = {
      .streams = streams_for_instance(input, group.piece->instance, streams),
      .bindings = &input->bindings[PIPE_SHADER_VERTEX],
      .count = group.count,
      .instance = group.piece->instance,
      .base_vertex = group.piece->bias,
      .base_instance = input->first_instance,
      .draw_id = input->first_draw_id + group.piece->range * input->draw_id_step,
   };
   choose_vertices(batch, &w->elements[group.first], &w->slots[group.first], group.may_repeat,
                   &call);
   ink_add_statistic(batch, PIPE_STAT_QUERY_VS_INVOCATIONS, call.count);
   return ink_call_vertex_function(batch, stage, &call);
}

bool
ink_project_rows(struct ink_batch *batch)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   struct ink_workspace *w = batch->workspace;
   const struct ink_vertex_stream stream = {(const uint8_t *)batch->rows.words,
                                            batch->rows.stride * sizeof(uint32_t)};
   struct ink_vertex_call call = {
      .streams = &stream, .bindings = batch->draw->input->bindings, .count = batch->rows.listed};

   batch->vertex_count = 0;
   choose_vertices(batch, batch->rows.list, w->slots,
                   !pipeline->geometry.function && pipeline->class != INK_POINTS, &call);
   return ink_call_vertex_function(
      batch, (struct ink_vertex_stage){pipeline->vertices, &w->vertices}, &call);
}

bool
ink_shade_pieces(struct ink_batch *batch, struct ink_vertex_stage stage)
{
   const struct ink_elements *elements = &batch->draw->elements;
   const bool may_repeat = elements->indices && elements->mode != MESA_PRIM_POINTS;
   uint32_t listed = 0, group = 0, faces = 0;
   bool needs_clipping = false;

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      listed += ink_list_vertices(elements, piece, &batch->workspace->elements[listed]);
      faces += piece->faces;

      if (ink_ends_group(batch, piece)) {
         const struct ink_vertex_group vertices = {piece, group, listed - group, may_repeat};
         needs_clipping |= ink_shade_group(batch, stage, vertices);
         group = listed;
      }
   }

   ink_stats_add(batch->draw->scene->stats, INK_COUNT_PRIMITIVES, faces);
   return needs_clipping;
}
