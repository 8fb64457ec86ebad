/* SPDX-License-Identifier: MIT
 * Runs a draw's batches on the pool, a round at a time, until it ends or its scene is full.
 */
#include "geometry/ink_draw.h"

#include "geometry/batch/ink_batch.h"
#include "geometry/bin/ink_bin.h"
#include "geometry/ink_run_batch.h"
#include "geometry/primitive/ink_capture.h"
#include "geometry/tessellation/ink_patches.h"
#include "geometry/vertex/ink_faces.h"
#include "runtime/ink_alloc.h"
#include "runtime/ink_options.h"

#define BATCHES_PER_ROUND 1024
#define PIECES_PER_ROUND  (16 * INK_MAX_PIECES_PER_BATCH)

/* In vertices. A smaller batch is not worth waking a worker; a larger one outgrows the cache, and
 * leaves the clipper no room.
 */
#define MIN_BUDGET 768
#define MAX_BUDGET (INK_MAX_VERTICES / 2)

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
   struct ink_merged_draws merged;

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
   if (front) {
      front->pool = pool;
      front->stats = stats;
   }
   return front;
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
   if (front)
      ink_pages_free(front->patches, sizeof(*front->patches));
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
      return MIN2(2 * MIN_BUDGET, most);

   const uint64_t share = cost / (2 * (uint64_t)ink_pool_size(front->pool));
   return MIN2(MAX2(share, MIN_BUDGET), most);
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
   if (!is_tessellated(draw)) {
      front->splitter.budget = choose_budget(front, draw, ink_draw_cost(&draw->elements));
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

/* A workspace starts zeroed, because idle lanes and the vertex cache read entries that no batch has
 * written. Most of it is never touched, and so never given memory.
 */
static bool
assign_worker(struct ink_front_end *front, struct ink_batch *batch, unsigned worker)
{
   assert(worker < ink_pool_size(front->pool));
   struct ink_workspace **workspace = &front->workspaces[worker];
   if (!*workspace)
      *workspace = ink_pages_alloc(sizeof(**workspace), false);

   batch->workspace = *workspace;
   batch->worker = worker;
   batch->failed = !*workspace;
   return !batch->failed;
}

static bool
run_item(void *data, unsigned item, unsigned worker)
{
   struct ink_front_end *front = data;
   struct ink_batch *batch = &front->batches[front->done + item];
   const int64_t start = ink_stats_clock(front->stats);

   batch->sequence = front->first_sequence + item;
   if (assign_worker(front, batch, worker))
      ink_run_batch(batch);

   ink_stats_add_since(front->stats, front->count > 1 ? INK_TIME_FRONT_END : INK_TIME_SERIAL,
                       start);
   return !batch->failed && !ink_scene_is_full(front->draw->scene) &&
          !ink_capture_is_full(front->draw->capture) && !ink_is_abandoned(front->draw->watch);
}

/* Returns whether the batch was binned whole. */
static bool
add_to_scene(const struct ink_draw *draw, const struct ink_batch *batch)
{
   struct ink_scene *scene = draw->scene;
   if (batch->has_runs) {
      ink_scene_note_binner(scene, batch->worker);
      scene->vertices += batch->vertex_count;
      scene->pixel_nanoseconds = MAX2(scene->pixel_nanoseconds, draw->pixel_nanoseconds);
      if (!batch->has_marked_dirty || (draw->debug & INK_DEBUG_NO_DIRTY_REGION))
         ink_dirty_region_set_all(&scene->dirty_region);
   }
   return !batch->failed;
}

static void
advance_sequence(const struct ink_draw *draw, unsigned batches)
{
   struct ink_scene *scene = draw->scene;
   scene->next_sequence += batches;
   if (draw->pipeline->stages[INK_TRIANGLES].traits.may_cover)
      scene->covers_end = scene->next_sequence;
   ink_stats_add(scene->stats, INK_COUNT_BATCHES, batches);
}

static bool
bin_merged_job(void *data, unsigned item, unsigned worker)
{
   struct ink_merged_draws *merged = data;
   ink_bin_assembled(&merged->batch, merged->needs_clipping);
   return true;
}

/* As a job, it gets the stack and the floating-point mode that generated code needs. */
bool
ink_bin_merged(struct ink_front_end *front)
{
   struct ink_merged_draws *merged = &front->merged;
   if (!merged->batch.draws)
      return true;

   const int64_t start = ink_stats_clock(front->stats);
   merged->batch.sequence = merged->draw.scene->next_sequence;
   ink_pool_run(front->pool, &(struct ink_job){.run = bin_merged_job, .data = merged, .items = 1});
   advance_sequence(&merged->draw, 1);
   if (merged->batch.draws > 1)
      ink_stats_count_paths(front->stats, INK_DEBUG_NO_MERGING);
   merged->batch.draws = 0;
   ink_stats_add_since(front->stats, INK_TIME_SERIAL, start);
   return add_to_scene(&merged->draw, &merged->batch);
}

static bool
is_small_draw(const struct ink_front_end *front)
{
   return front->count == 1 && front->splitter.budget <= MIN_BUDGET && ink_may_merge(front->draw);
}

/* A face costs at least two vertices, and is at least one primitive. */
static bool
has_room_for_small_draw(const struct ink_front_end *front)
{
   const struct ink_batch *batch = &front->merged.batch;
   const unsigned primitives =
      front->draw->pipeline->class == INK_POINTS ? 0 : batch->workspace->assembled.count;
   return MAX2(batch->vertex_count, 2 * primitives) + MIN_BUDGET <= largest_budget(front->draw);
}

static bool
merge_small_draw(struct ink_front_end *front)
{
   struct ink_batch *batch = &front->batches[front->done++];
   const bool must_start_anew =
      front->merged.batch.draws &&
      !(ink_may_join(&front->merged, front->draw) && has_room_for_small_draw(front));
   if ((must_start_anew && !ink_bin_merged(front)) || !assign_worker(front, batch, 0))
      return false;

   const int64_t start = ink_stats_clock(front->stats);
   ink_merge_draw(&front->merged, batch);
   front->draw->scene->has_runs = true;
   ink_stats_add_since(front->stats, INK_TIME_SERIAL, start);
   return true;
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
      if (is_small_draw(front))
         return merge_small_draw(front) ? INK_DRAW_DONE : INK_DRAW_NO_MEMORY;
      if (!ink_bin_merged(front))
         return INK_DRAW_NO_MEMORY;

      assert(!front->merged.batch.draws && front->done < front->count);
      /* A sink takes faces in order. */
      struct ink_job job = {.run = run_item,
                            .data = front,
                            .items = front->draw->face_sink ? 1 : front->count - front->done};
      job.nanoseconds = 1 + (int64_t)((float)job.items * guess_batch_nanoseconds(front));
      front->first_sequence = scene->next_sequence;
      const unsigned ran = ink_pool_run(front->pool, &job);
      advance_sequence(front->draw, ran);
      if (front->draw->capture)
         ink_commit_capture(&front->batches[front->done], ran, front->pool);

      bool failed = false;
      for (unsigned i = 0; i < ran; i++) {
         const struct ink_batch *batch = &front->batches[front->done++];
         front->stipple_phase = ink_carry_stipple(batch, front->stipple_phase);
         failed |= !add_to_scene(front->draw, batch);
      }
      if (failed)
         return INK_DRAW_NO_MEMORY;
   }
}
