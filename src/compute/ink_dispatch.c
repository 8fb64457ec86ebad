/* SPDX-License-Identifier: MIT
 * Shares out work groups. A round is the consecutive groups that one worker has in hand at a time,
 * with their shared memory and their invocations' frames. An item of the pool's job is some
 * consecutive rounds. Items start in order, so a group that waits for an earlier one, as in a
 * single-pass prefix sum, finds it running or ended.
 */
#include "compute/ink_dispatch.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "util/u_math.h"

/* In invocations. Groups with barriers take turns, so a round has no more of them than it takes to
 * fill the lanes: one that waits for another might otherwise keep that from its turn.
 */
#define ROUND               1024
#define ROUND_WITH_BARRIERS (2 * INK_MAX_LANES)

/* In instructions: less is not worth waking a worker. */
#define LEAST_ITEM_COST  50000
#define ITEMS_PER_WORKER 64

#define RUNS_PER_CHECK 256
#define ALIGNMENT      64

struct work {
   const struct ink_dispatch *dispatch;
   uint64_t groups, groups_per_item;
   unsigned groups_per_round;

   /* A round's memory has the frames, then shared memory, then the groups' ids. */
   size_t shared_offset, ids_offset, round_bytes;
   atomic_bool lacks_memory;
};

static void
run_to_end(const struct ink_dispatch *dispatch, const struct ink_compute_call *call)
{
   static const struct ink_constants unused;
   struct ink_watch *watch = dispatch->watch;
   /* As in any other stage, an invocation takes as long as its vector does. */
   struct ink_activation_record timer = {.invocations =
                                            DIV_ROUND_UP(call->invocations, dispatch->lanes)};

   for (unsigned runs = 1;
        ink_call_routine(dispatch->function, call, &unused, call->bindings->textures, NULL, watch);
        runs++) {
      if (watch && runs % RUNS_PER_CHECK == 0 && watch->check(watch, &timer))
         return;
   }
}

/* Lists the ids of the groups from `next` on, and moves that past them. */
static void
list_groups(const uint32_t grid[3], uint32_t next[3], unsigned count, uint32_t *ids)
{
   for (size_t i = 0; i < count; i++) {
      memcpy(&ids[4 * i], next, 3 * sizeof(*next));
      for (unsigned axis = 0; axis < 3 && ++next[axis] == grid[axis]; axis++)
         next[axis] = 0;
   }
}

/* calloc() leaves the pages of a large frame alone until the shader touches them. */
static bool
run_round(struct work *work, uint32_t next[3], unsigned groups)
{
   const struct ink_dispatch *dispatch = work->dispatch;
   const uint32_t *grid = dispatch->grid;
   uint8_t *allocation = calloc(1, work->round_bytes + ALIGNMENT);
   if (!allocation) {
      work->lacks_memory = true;
      return false;
   }

   uint8_t *memory = allocation + -(uintptr_t)allocation % ALIGNMENT;
   uint32_t *ids = (uint32_t *)(memory + work->ids_offset);
   list_groups(grid, next, groups, ids);
   const struct ink_compute_call call = {
      .bindings = dispatch->bindings,
      .group_ids = ids,
      .shared = memory + work->shared_offset,
      .frames = memory,
      .invocations = groups * dispatch->group_size,
      .grid = {grid[0], grid[1], grid[2]},
   };
   run_to_end(dispatch, &call);
   free(allocation);
   return !ink_is_abandoned(dispatch->watch);
}

static bool
run_item(void *data, unsigned item, unsigned worker)
{
   struct work *work = data;
   const uint32_t *grid = work->dispatch->grid;
   const uint64_t first = item * work->groups_per_item;
   uint32_t next[] = {first % grid[0], first / grid[0] % grid[1], first / grid[0] / grid[1]};

   for (uint64_t left = MIN2(work->groups_per_item, work->groups - first); left;) {
      const unsigned groups = MIN2(left, work->groups_per_round);
      if (!run_round(work, next, groups))
         return false;
      left -= groups;
   }
   return true;
}

static void
plan_items(struct work *work, unsigned workers)
{
   const struct ink_dispatch *dispatch = work->dispatch;
   const struct ink_storage_use *storage = dispatch->storage;
   const unsigned least = MAX2(LEAST_ITEM_COST / MAX2(dispatch->cost, 1), INK_MAX_LANES);
   work->groups_per_item = MAX2(DIV_ROUND_UP(work->groups, (uint64_t)workers * ITEMS_PER_WORKER),
                                DIV_ROUND_UP(least, dispatch->group_size));

   const unsigned round = storage->frame_bytes ? ROUND_WITH_BARRIERS : ROUND;
   work->groups_per_round = MAX2(
      MIN2(round / dispatch->group_size, INK_MAX_SHARED_BYTES / MAX2(storage->shared_bytes, 1)), 1);
}

static void
plan_memory(struct work *work)
{
   const struct ink_storage_use *storage = work->dispatch->storage;
   const size_t groups = work->groups_per_round;
   work->shared_offset =
      align64(groups * work->dispatch->group_size, INK_MAX_LANES) * storage->frame_bytes;
   work->ids_offset =
      align64(work->shared_offset + groups * storage->shared_bytes + INK_WIDEST_ACCESS, ALIGNMENT);
   work->round_bytes = work->ids_offset + groups * sizeof(uint32_t[4]);
}

bool
ink_run_dispatch(const struct ink_dispatch *dispatch, struct ink_pool *pool)
{
   assert(dispatch->grid[0] && dispatch->grid[1] && dispatch->grid[2]);
   assert(dispatch->group_size >= 1 && dispatch->group_size <= INK_MAX_GROUP_SIZE);

   const uint32_t *grid = dispatch->grid;
   struct work work = {dispatch, (uint64_t)grid[0] * grid[1] * grid[2]};
   plan_items(&work, ink_pool_size(pool));
   plan_memory(&work);

   struct ink_job job = {run_item, &work, DIV_ROUND_UP(work.groups, work.groups_per_item)};
   ink_pool_run(pool, &job);
   return !work.lacks_memory;
}
