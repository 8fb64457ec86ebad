/* SPDX-License-Identifier: MIT
 * Runs a draw's batches on the pool, a round at a time, until it ends or its scene is full.
 */
#include "geometry/ink_draw.h"

#include "geometry/batch/ink_batch.h"
#include "geometry/bin/ink_bin.h"
#include "geometry/ink_run_batch.h"
#include "geometry/ink_small_draws.h"
#include "geometry/primitive/ink_capture.h"
#include "geometry/tessellation/ink_patches.h"
#include "geometry/vertex/ink_faces.h"
#include "runtime/ink_alloc.h"

#define BATCHES_PER_ROUND 1024
#define PIECES_PER_ROUND  (16 * INK_MAX_PIECES_PER_BATCH)

/* In vertices. A larger batch outgrows the cache, and leaves the clipper no room. */
#define MAX_BUDGET (INK_MAX_VERTICES / 2)

/* A draw of up to so many vertices, that takes no longer than this, is a small one. */
#define SMALL_DRAW             (4 * INK_MIN_BUDGET)
#define SMALL_DRAW_NANOSECONDS 120000

/* The words of varyings, or of points' records, in a batch. */
#define MAX_BATCH_WORDS (INK_RECORD_SPACE / 2)

/* Bounds what one batch of a geometry shader can add to a scene. */
#define MAX_EMITTED_PER_BATCH 16384

struct ink_front_end {
   struct ink_pool *pool;
   struct ink_stats *stats;
   const struct ink_draw *draw;
   struct ink_splitter splitter;
   struct ink_patch_store *patches; /* made when first needed */
   uint32_t stipple_phase;
   struct ink_small_draws *small_draws;
   bool is_small; /* the draw, until it turns out that it cannot be put off */

   /* The round. Batches before `done` have run. */
   unsigned count, done;
   uint32_t first_sequence;
   struct ink_batch batches[BATCHES_PER_ROUND];
   struct ink_piece pieces[PIECES_PER_ROUND];

   struct ink_workspace *workspaces[];
};

struct ink_front_end *
ink_front_end_create(struct ink_pool *pool, struct ink_stats *stats)
{
   struct ink_front_end *front =
      calloc(1, sizeof(*front) + ink_pool_size(pool) * sizeof(struct ink_workspace *));
   if (!front)
      return NULL;

   front->pool = pool;
   front->stats = stats;
   front->small_draws = ink_small_draws_create(pool, stats, front->workspaces);
   if (front->small_draws)
      return front;
   free(front);
   return NULL;
}

void
ink_front_end_destroy(struct ink_front_end *front)
{
   for (unsigned i = 0; front && i < ink_pool_size(front->pool); i++) {
      if (front->workspaces[i]) {
         ink_pages_free(front->workspaces[i]->faces, sizeof(struct ink_face_workspace));
         ink_pattern_cache_destroy(front->workspaces[i]->patterns);
      }
      ink_pages_free(front->workspaces[i], sizeof(struct ink_workspace));
   }
   if (front) {
      ink_pages_free(front->patches, sizeof(*front->patches));
      ink_small_draws_destroy(front->small_draws);
   }
   free(front);
}

static bool
is_tessellated(const struct ink_draw *draw)
{
   return draw->elements.mode == MESA_PRIM_PATCHES;
}

static unsigned
geometry_shader_budget(const struct ink_draw *draw)
{
   const struct ink_geometry_stage *stage = &draw->pipeline->geometry;
   const unsigned faces =
      DIV_ROUND_UP(MAX_EMITTED_PER_BATCH, MAX2(stage->max_vertices, 1) * stage->invocations);
   return MIN2(is_tessellated(draw) ? faces * draw->pipeline->face_corners
                                    : ink_budget_for_faces(&draw->elements, faces),
               INK_FACES_BUDGET);
}

static unsigned
largest_budget(const struct ink_draw *draw)
{
   const struct ink_pipeline *pipeline = draw->pipeline;
   const bool points = pipeline->class == INK_POINTS;
   const unsigned words =
      points ? pipeline->stages[INK_POINTS].layout.words : pipeline->varying_stride;
   return MIN2(draw->capture || draw->face_sink  ? INK_FACES_BUDGET
               : points && !is_tessellated(draw) ? INK_MAX_PRIMITIVES
                                                 : MAX_BUDGET,
               MAX_BATCH_WORDS / MAX3(words, pipeline->face_stride, 1));
}

/* With one thread, only the draws that gain from merging are worth a copy. */
static bool
is_small(const struct ink_front_end *front, const struct ink_draw *draw, uint64_t cost)
{
   const bool is_quick = ink_pool_size(front->pool) > 1 && cost <= SMALL_DRAW &&
                         (float)cost * draw->vertex_nanoseconds < SMALL_DRAW_NANOSECONDS;
   return (is_quick || cost <= INK_MIN_BUDGET) && ink_may_put_off(draw);
}

/* The vertices in each batch, for a draw of this cost. */
static unsigned
choose_budget(const struct ink_front_end *front, const struct ink_draw *draw, uint64_t cost)
{
   const struct ink_pipeline *pipeline = draw->pipeline;
   if (pipeline->geometry.function)
      return geometry_shader_budget(draw);

   const unsigned most = largest_budget(draw);

   /* Where a polygon is cut decides how it faces, so that must not depend on the threads. */
   if (draw->elements.mode == MESA_PRIM_POLYGON && pipeline->polygon.whole)
      return most;
   /* The number of shader invocations must not depend on them either, if a program can see it. */
   if (pipeline->has_side_effects || draw->counters)
      return MIN2(2 * INK_MIN_BUDGET, most);

   if (is_small(front, draw, cost))
      return most;

   const uint64_t share = cost / (2 * (uint64_t)ink_pool_size(front->pool));
   return MIN2(MAX2(share, INK_MIN_BUDGET), most);
}

void
ink_draw_begin(struct ink_front_end *front, const struct ink_draw *draw)
{
   assert(draw->elements.instances > 0);
   assert(is_tessellated(draw) == (draw->pipeline->tessellation.vertices != NULL));

   front->draw = draw;
   front->count = front->done = 0;
   front->stipple_phase = 0;
   front->splitter = (struct ink_splitter){
      .elements = &draw->elements,
      .whole_polygons = draw->elements.mode == MESA_PRIM_POLYGON,
   };
   const uint64_t cost = ink_draw_cost(&draw->elements);
   front->is_small = is_small(front, draw, cost);
   if (!is_tessellated(draw)) {
      front->splitter.budget = choose_budget(front, draw, cost);
      return;
   }

   if (!front->patches)
      front->patches = ink_pages_alloc(sizeof(*front->patches), false);
   if (front->patches)
      front->splitter.budget = ink_begin_patches(front->patches, draw);
}

static bool
plan_batch(struct ink_front_end *front, struct ink_batch *batch, struct ink_piece *pieces)
{
   *batch = (struct ink_batch){front->draw, front->draw->elements.mode, pieces};
   if (is_tessellated(front->draw))
      return ink_plan_patch_batch(front->patches, &front->splitter, batch, pieces);

   batch->piece_count = ink_next_batch(&front->splitter, pieces);
   return batch->piece_count > 0;
}

static bool
plan_round(struct ink_front_end *front)
{
   unsigned used = 0;
   front->count = front->done = 0;
   if (is_tessellated(front->draw))
      front->patches->budget =
         choose_budget(front, front->draw, ink_begin_patch_round(front->patches));

   while (front->count < BATCHES_PER_ROUND && used + INK_MAX_PIECES_PER_BATCH <= PIECES_PER_ROUND &&
          plan_batch(front, &front->batches[front->count], &front->pieces[used]))
      used += front->batches[front->count++].piece_count;
   return front->count > 0;
}

static bool
run_item(void *data, unsigned item, unsigned worker)
{
   struct ink_front_end *front = data;
   struct ink_batch *batch = &front->batches[front->done + item];
   const int64_t start = ink_stats_clock(front->stats);

   batch->sequence = front->first_sequence + item;
   if (ink_assign_worker(batch, front->workspaces, worker))
      ink_run_batch(batch);

   ink_stats_add_since(front->stats, front->count > 1 ? INK_TIME_FRONT_END : INK_TIME_SERIAL,
                       start);
   return !batch->failed && !ink_scene_is_full(front->draw->scene) &&
          !ink_capture_is_full(front->draw->capture) && !ink_is_abandoned(front->draw->watch);
}

bool
ink_front_end_finish(struct ink_front_end *front)
{
   return ink_finish_small_draws(front->small_draws);
}

void
ink_front_end_mark(struct ink_front_end *front)
{
   ink_end_merging(front->small_draws);
}

static bool
put_off(struct ink_front_end *front)
{
   const bool may = front->is_small && front->count == 1;
   front->is_small = false;
   return may && ink_put_off(front->small_draws, front->batches, largest_budget(front->draw));
}

static float
guess_batch_nanoseconds(const struct ink_front_end *front)
{
   const struct ink_draw *draw = front->draw;
   const struct ink_geometry_stage *geometry = &draw->pipeline->geometry;
   const bool evaluates = is_tessellated(draw) && front->patches->evaluates;
   const unsigned budget = evaluates ? front->patches->budget : front->splitter.budget;
   const unsigned growth = MAX2(geometry->max_vertices * geometry->invocations, 1);
   return (float)budget * (float)growth * draw->vertex_nanoseconds;
}

enum ink_draw_status
ink_draw_continue(struct ink_front_end *front)
{
   assert(front->draw->scene && front->draw->constants);
   struct ink_scene *scene = front->draw->scene;
   if (is_tessellated(front->draw) && !front->patches)
      return INK_DRAW_NO_MEMORY;

   for (;;) {
      const int64_t start = ink_stats_clock(front->stats);
      const bool more =
         !ink_is_abandoned(front->draw->watch) && (front->done < front->count || plan_round(front));
      ink_stats_add_since(front->stats, INK_TIME_SERIAL, start);
      if (!more)
         return INK_DRAW_DONE;
      if (ink_scene_is_full(scene))
         return INK_DRAW_SCENE_FULL;
      if (put_off(front))
         return INK_DRAW_DONE;
      if (!ink_front_end_finish(front))
         return INK_DRAW_NO_MEMORY;

      assert(front->done < front->count);
      /* A sink takes faces in order. */
      struct ink_job job = {.run = run_item,
                            .data = front,
                            .items = front->draw->face_sink ? 1 : front->count - front->done};
      job.nanoseconds = 1 + (int64_t)((float)job.items * guess_batch_nanoseconds(front));
      front->first_sequence = scene->next_sequence;
      const unsigned ran = ink_pool_run(front->pool, &job);
      scene->next_sequence += ran;
      if (front->draw->capture)
         ink_commit_capture(&front->batches[front->done], ran, front->pool);

      bool failed = false;
      for (unsigned i = 0; i < ran; i++) {
         const struct ink_batch *batch = &front->batches[front->done++];
         front->stipple_phase = ink_carry_stipple(batch, front->stipple_phase);
         failed |= !ink_add_to_scene(batch);
      }
      if (failed)
         return INK_DRAW_NO_MEMORY;
   }
}
