/* SPDX-License-Identifier: MIT
 * Chooses the vertices that a batch shades, so that a shared one is shaded about once.
 */
#include "geometry/ink_shade_vertices.h"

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

/* The cache is never cleared: an entry counts only if the list bears it out. */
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
   u_foreach_bit(i, input->instanced) {
      const uint32_t index = input->first_instance + instance / input->divisors[i];
      streams[i].base += (size_t)MIN2(index, streams[i].last_index) * streams[i].stride;
   }
   return streams;
}

/* Lists the vertices that differ, and returns how many. */
static uint32_t
share_vertices(const struct ink_batch *batch, struct ink_vertex_group group)
{
   struct ink_workspace *w = batch->workspace;
   const uint32_t *elements = &w->elements[group.first];
   uint32_t *slots = &w->slots[group.first], count = 0;

   if (!(batch->draw->debug & INK_DEBUG_NO_INDEX_RANGE))
      count = share_by_range(elements, group.count, batch->vertex_count, slots, w->unique);
   return count ? count
                : share_by_cache(elements, group.count, batch->vertex_count, slots, w->unique,
                                 w->vertex_cache);
}

static bool
call_vertex_function(struct ink_batch *batch, struct ink_vertex_group group,
                     const struct ink_vertex_stream *streams)
{
   const struct ink_draw *draw = batch->draw;
   struct ink_workspace *w = batch->workspace;
   struct ink_vertex_call call = {
      .streams = streams,
      .bindings = &draw->input->bindings,
      .indices = group.may_repeat ? w->unique : &w->elements[group.first],
      .count = group.may_repeat ? share_vertices(batch, group) : group.count,
      .instance = group.instance,
      .first = batch->vertex_count,
      .vertices = group.vertices,
      .primitives = &w->assembled,
      .results = &w->results,
      .destination = draw->scene->workers[batch->worker].cursor.next,
   };
   if (!group.may_repeat && draw->pipeline->class != INK_POINTS)
      count_from(&w->slots[group.first], call.first, group.count);

   batch->vertex_count += call.count;
   ink_stats_add(draw->scene->stats, INK_COUNT_VERTICES, call.count);
   return ink_call_routine(group.function, &call, draw->constants, call.bindings->textures,
                           draw->constants->fragment.textures, draw->watch);
}

bool
ink_shade_group(struct ink_batch *batch, struct ink_vertex_group group)
{
   struct ink_vertex_stream streams[PIPE_MAX_ATTRIBS];
   return call_vertex_function(batch, group,
                               streams_for_instance(batch->draw->input, group.instance, streams));
}

bool
ink_project_emitted(struct ink_batch *batch, const uint32_t *rows)
{
   const struct ink_vertex_stream stream = {.base = (const uint8_t *)rows};
   const struct ink_vertex_group all = {batch->draw->pipeline->vertices,
                                        &batch->workspace->vertices, .count = batch->listed_rows};
   batch->vertex_count = 0;
   return call_vertex_function(batch, all, &stream);
}

bool
ink_shade_vertices(struct ink_batch *batch)
{
   const struct ink_elements *elements = &batch->draw->elements;
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   uint32_t listed = 0, group = 0, faces = 0;
   bool needs_clipping = false;
   batch->vertex_count = 0;

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      ink_list_vertices(elements, piece, &batch->workspace->elements[listed]);
      listed += ink_piece_vertices(elements->mode, piece);
      faces += piece->faces;

      if (i + 1 == batch->piece_count || piece[1].instance != piece->instance) {
         const struct ink_vertex_group vertices = {
            pipeline->vertices, &batch->workspace->vertices,
            piece->instance,    group,
            listed - group,     elements->indices && pipeline->class != INK_POINTS};
         needs_clipping |= ink_shade_group(batch, vertices);
         group = listed;
      }
   }

   ink_stats_add(batch->draw->scene->stats, INK_COUNT_PRIMITIVES, faces);
   return needs_clipping;
}
