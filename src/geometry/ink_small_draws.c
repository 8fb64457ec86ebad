/* SPDX-License-Identifier: MIT
 * A small draw is not worth a thread, so on its own it would run serially, on the calling thread.
 * Instead its input is copied to a list. Once the list holds enough work it goes to the pool, and
 * the caller goes on with a second list.
 *
 * By itself a small draw also fills no vector in setup, and leaves a run of one or two records in
 * each tile that it touches, which costs more to start than to draw. Many programs change nothing
 * but a matrix or the vertices between draws. Such draws are merged into one batch: each shades its
 * vertices and appends its primitives, and clipping, setup and binning run once for all of them.
 *
 * Invariant: at most one list runs at a time, and never beside a large draw.
 */
#include "geometry/ink_small_draws.h"

#include "geometry/bin/ink_bin.h"
#include "geometry/ink_copy_input.h"
#include "geometry/ink_run_batch.h"
#include "geometry/primitive/ink_primitive.h"
#include "geometry/vertex/ink_faces.h"
#include "runtime/ink_alloc.h"
#include "runtime/ink_options.h"

/* A list stays within the second-level cache. */
#define LIST_BYTES   (384u << 10)
#define MOST_BATCHES 256

/* A draw that needs more than this for its state and each vertex names few of the vertices in its
 * range. It costs less to run than to copy.
 */
#define BYTES_PER_DRAW   4096
#define BYTES_PER_VERTEX 128

/* Guesses. A list is started once it is worth several wake-ups. */
#define BATCH_NANOSECONDS  1000
#define ENOUGH_NANOSECONDS 400000

/* In vertices. Merging more would gain nothing, and leave fewer batches to share out. */
#define MOST_MERGED (3 * INK_MIN_BUDGET)

struct merged_batch {
   struct ink_batch batch;
   struct ink_copied_draw *first, *last;
   unsigned cost;
};

struct list {
   struct ink_small_draws *owner;
   struct ink_job job;
   uint64_t ticket;
   size_t bytes;
   struct merged_batch batches[MOST_BATCHES];
   alignas(16) uint8_t memory[LIST_BYTES + INK_WIDEST_ACCESS];
};

struct ink_small_draws {
   struct ink_pool *pool;
   struct ink_stats *stats;
   struct ink_workspace **workspaces;
   struct list *filling, *running;
   struct merged_batch *open; /* NULL, or the last batch, while draws may join it */
   bool failed;
   struct list lists[2];
};

struct ink_small_draws *
ink_small_draws_create(struct ink_pool *pool, struct ink_stats *stats,
                       struct ink_workspace **workspaces)
{
   struct ink_small_draws *draws = ink_pages_alloc(sizeof(*draws), false);
   if (draws) {
      draws->pool = pool;
      draws->stats = stats;
      draws->workspaces = workspaces;
      draws->filling = &draws->lists[0];
      draws->running = &draws->lists[1];
   }
   return draws;
}

void
ink_small_draws_destroy(struct ink_small_draws *draws)
{
   assert(!draws || (!draws->filling->job.items && !draws->running->job.items));
   ink_pages_free(draws, sizeof(*draws));
}

/* Each of these features is read or written by the program as soon as the call returns. A first
 * draw is the one that may lack memory, which its own call should report.
 */
bool
ink_may_put_off(const struct ink_draw *draw)
{
   return !draw->pipeline->reads_resources && !draw->pipeline->tessellation.vertices &&
          !draw->capture && !draw->face_sink && !draw->counters && !draw->is_first &&
          !(draw->debug & INK_DEBUG_NO_MERGING);
}

/* Each of these needs to know where one draw ends and the next starts. */
static bool
may_merge(const struct ink_draw *draw)
{
   const struct ink_pipeline *pipeline = draw->pipeline;
   return !pipeline->face_vertices && !pipeline->polygon.whole &&
          !pipeline->stages[INK_LINES].raster.stippled &&
          !(pipeline->class == INK_POINTS && pipeline->needs_ids) && !draw->watch;
}

static bool
may_join(const struct ink_draw *first, const struct ink_draw *draw)
{
   return draw->pipeline == first->pipeline && draw->scene == first->scene &&
          draw->constants == first->constants && draw->passed_samples == first->passed_samples &&
          may_merge(draw);
}

static void
run_merged(struct merged_batch *merged)
{
   struct ink_batch *all = &merged->batch;
   if (merged->first == merged->last) {
      ink_run_batch(all);
      ink_carry_stipple(all, 0);
      return;
   }

   bool needs_clipping = false;
   all->workspace->assembled.count = 0;
   for (const struct ink_copied_draw *copy = merged->first; copy; copy = copy->next) {
      all->draw = &copy->draw;
      all->mode = copy->draw.elements.mode;
      all->pieces = copy->pieces;
      all->piece_count = copy->piece_count;
      needs_clipping |= ink_shade_pieces(all, ink_first_stage(all));
      ink_assemble_more(all);
   }
   ink_bin_assembled(all, needs_clipping);
   ink_stats_count_paths(all->draw->scene->stats, INK_DEBUG_NO_MERGING);
}

static bool
run_item(void *data, unsigned item, unsigned worker)
{
   struct list *list = data;
   struct merged_batch *merged = &list->batches[item];
   const int64_t start = ink_stats_clock(list->owner->stats);
   ink_charge_to(merged->batch.draw->constants->account, INK_DRAWING);
   if (ink_assign_worker(&merged->batch, list->owner->workspaces, worker))
      run_merged(merged);
   ink_stats_add_since(list->owner->stats,
                       list->job.items > 1 ? INK_TIME_FRONT_END : INK_TIME_SERIAL, start);
   return true;
}

static void
collect(struct ink_small_draws *draws, struct list *list)
{
   ink_pool_wait(draws->pool, list->ticket);
   for (unsigned i = 0; i < list->job.items; i++)
      draws->failed |= !ink_add_to_scene(&list->batches[i].batch);
   list->job.items = list->bytes = list->ticket = 0;
   list->job.nanoseconds = 0;
}

/* Returns the list that was being filled, which may now run. */
static struct list *
swap_lists(struct ink_small_draws *draws)
{
   struct list *full = draws->filling;
   collect(draws, draws->running);
   draws->filling = draws->running;
   draws->running = full;
   draws->open = NULL;

   full->owner = draws;
   full->job.run = run_item;
   full->job.data = full;
   return full;
}

static void
start_list(struct ink_small_draws *draws)
{
   struct list *list = swap_lists(draws);
   list->ticket = ink_pool_start(draws->pool, &list->job);
}

/* As in a batch's budget: a primitive costs at least two vertices. */
static unsigned
cost_of(const struct ink_batch *batch)
{
   unsigned vertices = 0;
   for (unsigned i = 0; i < batch->piece_count; i++)
      vertices += ink_piece_vertices(batch->mode, &batch->pieces[i]);
   return batch->mode == MESA_PRIM_POINTS ? vertices
                                          : MAX2(vertices, 2 * ink_count_primitives(batch));
}

static void
add_draw(struct ink_small_draws *draws, struct ink_copied_draw *copy, unsigned cost,
         unsigned budget)
{
   struct list *list = draws->filling;
   struct merged_batch *open = draws->open;
   struct ink_scene *scene = copy->draw.scene;
   list->job.nanoseconds += (int64_t)((float)cost * copy->draw.vertex_nanoseconds);
   scene->has_runs = true;

   if (open && may_join(&open->first->draw, &copy->draw) &&
       open->cost + cost <= MIN2(budget, MOST_MERGED)) {
      open->last = open->last->next = copy;
      open->cost += cost;
      return;
   }

   open = &list->batches[list->job.items++];
   *open = (struct merged_batch){{&copy->draw, copy->draw.elements.mode, copy->pieces,
                                  copy->piece_count, .sequence = scene->next_sequence++},
                                 copy,
                                 copy,
                                 cost};
   draws->open = may_merge(&copy->draw) ? open : NULL;
   list->job.nanoseconds += BATCH_NANOSECONDS;
}

bool
ink_put_off(struct ink_small_draws *draws, const struct ink_batch *batch, unsigned budget)
{
   assert(ink_may_put_off(batch->draw));
   const unsigned cost = cost_of(batch);
   const size_t room = MIN2(BYTES_PER_DRAW + (size_t)cost * BYTES_PER_VERTEX, LIST_BYTES / 3);
   if (draws->filling->bytes + room > LIST_BYTES || draws->filling->job.items == MOST_BATCHES ||
       draws->filling->job.nanoseconds > ENOUGH_NANOSECONDS)
      start_list(draws);

   struct list *list = draws->filling;
   struct ink_copied_draw *copy = (struct ink_copied_draw *)&list->memory[list->bytes];
   const size_t bytes = ink_copy_draw(copy, room, batch->draw, batch->pieces, batch->piece_count);
   list->bytes += bytes;
   if (bytes)
      add_draw(draws, copy, cost, budget);
   return bytes > 0;
}

void
ink_end_merging(struct ink_small_draws *draws)
{
   draws->open = NULL;
}

bool
ink_finish_small_draws(struct ink_small_draws *draws)
{
   if (draws->filling->job.items)
      ink_pool_run(draws->pool, &swap_lists(draws)->job);
   collect(draws, draws->running);

   const bool complete = !draws->failed;
   draws->failed = false;
   return complete;
}
