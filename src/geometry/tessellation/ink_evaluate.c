/* SPDX-License-Identifier: MIT
 * Lays patterns end to end, so that the evaluation shader's lanes are full however small they are.
 */
#include "geometry/tessellation/ink_patches.h"

#include "geometry/batch/ink_batch.h"
#include "geometry/vertex/ink_faces.h"
#include "geometry/vertex/ink_shade_vertices.h"
#include "runtime/ink_cpu.h"

/* Leaves the clipper room, and holds the points of any one pattern. */
#define MAX_POINTS (INK_MAX_VERTICES / 2)

struct lister {
   struct ink_batch *batch;
   void (*consume)(struct ink_batch *);
   unsigned corners;
   uint32_t room; /* in primitives, when empty */
   uint32_t primitives, points;
};

struct span {
   uint32_t first, count;
};

static void
hand_over(struct lister *lister)
{
   struct ink_batch *batch = lister->batch;
   if (!lister->primitives)
      return;

   struct ink_piece *piece = &batch->workspace->faces->tessellated;
   *piece = (struct ink_piece){.length = lister->primitives * lister->corners,
                               .faces = lister->primitives};
   batch->mode = batch->draw->pipeline->tessellation.domain.mode;
   batch->pieces = piece;
   batch->piece_count = 1;
   batch->workspace->faces->domain_points = lister->points;
   lister->consume(batch);
   lister->primitives = lister->points = 0;
}

/* Patterns go from ring to ring, so neighbouring primitives have their points close together. */
static struct span
points_of(const struct ink_pattern *pattern, unsigned corners, struct span primitives)
{
   if (corners == 1)
      return primitives;
   if (primitives.count == pattern->primitives)
      return (struct span){0, pattern->points};

   uint32_t low = UINT32_MAX, high = 0;
   for (uint32_t i = primitives.first * corners;
        i < (primitives.first + primitives.count) * corners; i++) {
      low = MIN2(low, pattern->corners[i]);
      high = MAX2(high, pattern->corners[i]);
   }
   return (struct span){low, high - low + 1};
}

static INK_VECTORIZED void
append(struct lister *lister, const struct ink_pattern *pattern, uint32_t record,
       struct span primitives, struct span points)
{
   struct ink_workspace *w = lister->batch->workspace;
   const size_t at = lister->points, corners = lister->corners;
   assert(at + points.count <= MAX_POINTS);
   assert(points.first + points.count <= pattern->points);
   assert(lister->primitives + primitives.count <= lister->room);
   for (size_t i = 0; i < points.count; i++) {
      w->unique[at + i] = record;
      w->faces->u[at + i] = pattern->u[points.first + i];
      w->faces->v[at + i] = pattern->v[points.first + i];
   }

   uint32_t *restrict slots = &w->slots[lister->primitives * corners];
   const uint16_t *from = &pattern->corners[primitives.first * corners];
   if (corners == 1) {
      for (size_t i = 0; i < primitives.count; i++)
         slots[i] = at + i;
   } else {
      for (size_t i = 0; i < primitives.count * corners; i++)
         slots[i] = from[i] - points.first + at;
   }

   const uint32_t id = lister->batch->patches.store->records[record + INK_PATCH_ID];
   for (size_t i = 0; lister->batch->draw->pipeline->geometry.function && i < primitives.count; i++)
      w->faces->ids[lister->primitives + i] = id;
   lister->points += points.count;
   lister->primitives += primitives.count;
}

static bool
has_stopped(const struct ink_batch *batch)
{
   return batch->failed || ink_is_abandoned(batch->draw->watch);
}

static void
list_patch(struct lister *lister, const struct ink_pattern *pattern, uint32_t record)
{
   const struct ink_patch_range *range = &lister->batch->patches;
   const uint32_t end = pattern->primitives * (range->part + 1) / range->parts;

   for (uint32_t first = pattern->primitives * range->part / range->parts;
        first < end && !has_stopped(lister->batch);) {
      const struct span primitives = {first, MIN2(end - first, lister->room)};
      const struct span points = points_of(pattern, lister->corners, primitives);
      if (lister->primitives + primitives.count > lister->room ||
          lister->points + points.count > MAX_POINTS)
         hand_over(lister);
      append(lister, pattern, record, primitives, points);
      first += primitives.count;
   }
}

void
ink_tessellate(struct ink_batch *batch, void (*consume)(struct ink_batch *))
{
   const struct ink_domain *domain = &batch->draw->pipeline->tessellation.domain;
   const struct ink_patch_store *store = batch->patches.store;
   struct ink_pattern_cache **cache = &batch->workspace->patterns;
   if (!*cache)
      *cache = ink_pattern_cache_create();
   batch->failed |= !*cache;

   const unsigned corners = mesa_vertices_per_prim(domain->mode);
   struct lister lister = {batch, consume, corners, store->budget / corners};
   assert(lister.room > 0 && batch->patches.part < batch->patches.parts);
   const struct ink_pattern *pattern = NULL;
   const uint32_t *previous = NULL;

   for (uint32_t i = 0; i < batch->patches.count && !has_stopped(batch); i++) {
      const uint32_t record = (batch->patches.first + i) * store->record_words;
      float levels[6];
      if (!previous || memcmp(previous, &store->records[record], sizeof(levels)) != 0) {
         previous = &store->records[record];
         pattern = ink_find_pattern(*cache, domain, memcpy(levels, previous, sizeof(levels)));
      }
      if (pattern)
         list_patch(&lister, pattern, record);
      batch->failed |= !pattern;
   }
   if (!has_stopped(batch))
      hand_over(&lister);
}

bool
ink_evaluate_vertices(struct ink_batch *batch)
{
   const struct ink_patch_store *store = batch->patches.store;
   const struct ink_face_workspace *faces = batch->workspace->faces;
   struct ink_vertex_call call = {
      .bindings = &batch->draw->input->bindings[PIPE_SHADER_TESS_EVAL],
      .indices = batch->workspace->unique,
      .count = faces->domain_points,
      .domain = {store->records, faces->u, faces->v, store->vertices},
   };
   ink_add_statistic(batch, PIPE_STAT_QUERY_DS_INVOCATIONS, call.count);
   ink_stats_add(batch->draw->scene->stats, INK_COUNT_PRIMITIVES, batch->pieces->faces);
   batch->vertex_count = 0;
   return ink_call_vertex_function(batch, ink_first_stage(batch), &call);
}
