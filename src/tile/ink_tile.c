/* SPDX-License-Identifier: MIT
 * Draws one tile: loads or clears its planes, runs its records in the order of drawing, and stores
 * it.
 *
 * A tile with few records moves only the strips under their footprints, and one that a triangle
 * covers loads no colours.
 */
#include "tile/ink_tile.h"

#include "abi/ink_key.h"
#include "tile/ink_attachments.h"
#include "tile/ink_footprint.h"
#include "tile/ink_pixel_history.h"
#include "tile/ink_visibility.h"

#define PREFETCHED_BYTES 1024

/* A guess, where they are not listed. */
#define BLOCKS_PER_RECORD 8

/* In GL's coordinates. */
static int
bottom_of(const struct ink_tile *tile, const struct ink_constants *constants)
{
   return constants->upside_down ? constants->height - tile->box.max[1] : tile->box.min[1];
}

/* The tile as a draw sees it: in GL's coordinates, and cut down to the scissor. */
static void
set_axes(const struct ink_tile *tile, const struct ink_source *source, struct ink_tile_call *call)
{
   const struct ink_constants *constants = source->constants;
   const unsigned samples = tile->scene->framebuffer.samples;
   const int stride = (int)ink_tile_stride(samples);
   const int bottom = bottom_of(tile, constants);
   const int first_row = constants->upside_down ? bottom + tile->height - 1 : bottom;
   const int row_step = constants->upside_down ? -stride : stride;

   call->axis[0] =
      (struct ink_tile_axis){MAX2(tile->box.min[0], source->scissor->min[0]),
                             MIN2(tile->box.max[0], source->scissor->max[0]), 1, tile->box.min[0]};
   call->axis[1] = (struct ink_tile_axis){MAX2(bottom, source->scissor->min[1]),
                                          MIN2(bottom + tile->height, source->scissor->max[1]),
                                          row_step, bottom & ~1};
   call->origin = ink_margin_pixels(samples) - first_row * row_step - tile->box.min[0];
}

/* Each worker's list is in order, so this merges them. NULL at the end. */
static const struct ink_run *
take_earliest(const struct ink_run **lists, unsigned *count)
{
   if (!*count)
      return NULL;

   unsigned best = 0;
   for (unsigned i = 1; i < *count; i++) {
      if (lists[i]->sequence < lists[best]->sequence)
         best = i;
   }

   const struct ink_run *run = lists[best];
   assert(!run->next || run->next->sequence >= run->sequence);
   lists[best] = run->next ? run->next : lists[--*count];
   return run;
}

/* Runs lie far apart, so the processor cannot see the next one coming. */
static void
prefetch_records(const struct ink_run *run)
{
   const size_t bytes = MIN2(run->next_bytes, PREFETCHED_BYTES);
   for (size_t offset = 0; offset < bytes; offset += 64)
      __builtin_prefetch((const uint8_t *)run->next + offset);
}

static void
prefetch_vertices(const struct ink_run *run)
{
   const struct ink_source *source = run->source;
   for (size_t i = 0; source->vertices_word >= 0 && i < MIN2(run->count, INK_PREFETCH_DISTANCE);
        i++) {
      const size_t vertex = run->records[i * source->record_words + source->vertices_word] & 0xffff;
      __builtin_prefetch(&source->varyings[vertex * source->varying_stride]);
   }
}

/* Runs that can be skipped: they write only colours, and a later record covers the whole tile. */
struct occluded {
   const struct ink_run *first, *cover;
   size_t record;
   bool hides_all; /* so nothing needs the colours that the tile had */
};

static struct occluded
find_occluded(const struct ink_tile *tile, const struct ink_run *const *heads, unsigned list_count)
{
   const struct ink_run *lists[INK_MAX_THREADS], *first = NULL, *run;
   memcpy(lists, heads, list_count * sizeof(lists[0]));

   struct occluded occluded = {0};
   bool hides_all = true;
   while ((run = take_earliest(lists, &list_count)) && run->sequence < tile->scene->covers_end) {
      if (run->source->samples_target || !run->source->traits.only_colors) {
         first = NULL;
         hides_all = false;
         continue;
      }

      first = first ? first : run;
      const int bottom = bottom_of(tile, run->source->constants);
      const struct ink_scissor box = {{tile->box.min[0], bottom},
                                      {tile->box.max[0], bottom + tile->height}};
      const int record = ink_find_cover(run, &box, tile->scene->framebuffer.samples);
      if (record >= 0)
         occluded = (struct occluded){first, run, record, hides_all};
   }
   return occluded;
}

/* Returns roughly how many blocks passed the tests, where those come first. */
static unsigned
draw_run(struct ink_visibility *visibility, const struct ink_source *source,
         const struct ink_tile_call *call)
{
   if (source->listing)
      return ink_defer(visibility, source, call);

   const bool only_tests = source->traits.only_tests;
   if (!only_tests)
      ink_shade_deferred(visibility);
   ink_call_source(source, source->function, call);
   return only_tests ? call->count * BLOCKS_PER_RECORD : 0;
}

static void
count_run(struct ink_stats *stats, const struct ink_traits *traits,
          const struct ink_tile_call *call, bool hides_records)
{
   ink_stats_count_route(stats, traits->route, ink_route_name(traits->route), call->count);
   ink_stats_count_paths(stats, traits->fast_paths | (call->depth_bounds ? INK_DEBUG_NO_HIZ : 0) |
                                   (hides_records ? INK_DEBUG_NO_COVERS : 0));
}

/* How far a tile has come. */
struct progress {
   struct ink_tile *tile;
   struct ink_visibility visibility;
   struct ink_hiz hiz;
   struct ink_mark *mark; /* the next one */
   int64_t timed_until;
   struct ink_strip_set unsaved; /* drawn in since the sampled attachments were last stored */
};

/* Carries out the clears before a sequence number. Returns the first timestamp there, or NULL. */
static struct ink_mark *
pass_marks(struct progress *p, uint32_t sequence)
{
   struct ink_mark *timestamp = NULL;
   struct ink_clear clears[INK_ATTACHMENTS];
   unsigned cleared = 0;
   for (; p->mark && p->mark->sequence <= sequence; p->mark = p->mark->next) {
      const unsigned index = p->mark->attachment;
      if (p->mark->timer)
         timestamp = timestamp ? timestamp : p->mark;
      else if (cleared >> index & 1)
         ink_add_clear(&clears[index], &p->mark->clear);
      else
         clears[index] = p->mark->clear;
      cleared |= !p->mark->timer << index;
   }

   if (timestamp || (cleared & ~(1u << INK_DEPTH_ATTACHMENT)))
      ink_shade_deferred(&p->visibility);
   u_foreach_bit(index, cleared)
      ink_clear_strips(&p->tile->views[index], p->tile->strips[index], &clears[index]);
   p->hiz.is_valid &= !(cleared >> INK_DEPTH_ATTACHMENT & 1);
   return timestamp;
}

static void
charge_time(struct progress *p, struct ink_mark *timestamp)
{
   if (timestamp) {
      const int64_t now = ink_now();
      timestamp->nanoseconds += now - p->timed_until;
      p->timed_until = now;
   }
}

static void
save_for_sampling(struct progress *p, const struct ink_run *run)
{
   const struct ink_scene *scene = p->tile->scene;
   if (run->source->samples_target) {
      ink_shade_deferred(&p->visibility);
      u_foreach_bit(index, scene->perhaps_sampled & scene->used & scene->written)
         ink_store_strips(&p->tile->views[index], &p->unsaved);
      p->unsaved = (struct ink_strip_set){0};
   }
   ink_add_footprints(run, &p->tile->box, &p->unsaved);
}

static void
draw_records(struct progress *p, const struct ink_source *source, struct ink_tile_call *call)
{
   const unsigned calls = source->traits.is_one_by_one ? call->count : 1;
   call->count = source->traits.is_one_by_one ? 1 : call->count;
   for (unsigned i = 0; i < calls; i++, call->records += source->record_words) {
      if (unlikely(source->constants->history))
         ink_call_with_history(p->tile, source, call);
      else
         p->hiz.blocks += draw_run(&p->visibility, source, call);
   }
}

static void
draw_runs(struct progress *p, const struct ink_run **lists, unsigned list_count,
          struct occluded occluded)
{
   const struct ink_tile *tile = p->tile;
   struct ink_tile_call call = {.planes = tile->worker->planes};
   const struct ink_scissor *axes_scissor = NULL; /* it lies in its draw's constants */

   for (const struct ink_run *run = take_earliest(lists, &list_count), *next; run; run = next) {
      next = take_earliest(lists, &list_count);
      if (run == occluded.first && run != occluded.cover) {
         occluded.first = next;
         ink_stats_count_paths(tile->scene->stats, INK_DEBUG_NO_COVERS);
         continue;
      }
      if (next) {
         prefetch_records(next);
         prefetch_vertices(next);
      }
      if (p->mark && p->mark->sequence <= run->sequence)
         charge_time(p, pass_marks(p, run->sequence));
      if (tile->scene->perhaps_sampled)
         save_for_sampling(p, run);

      const struct ink_source *source = run->source;
      if (source->scissor != axes_scissor) {
         axes_scissor = source->scissor;
         set_axes(tile, source, &call);
      }

      const size_t skipped = run == occluded.cover ? occluded.record : 0;
      assert(skipped < run->count);
      call.records = run->records + skipped * source->record_words;
      call.count = run->count - skipped;
      call.varyings = source->varyings;
      call.outlines = source->outlines;
      call.stipple_carry = source->stipple_carry ? *source->stipple_carry : 0;
      call.depth_bounds = ink_hiz_for_run(&p->hiz, run, bottom_of(tile, source->constants));
      if (tile->scene->stats)
         count_run(tile->scene->stats, &source->traits, &call, skipped > 0);
      draw_records(p, source, &call);
   }
   ink_shade_deferred(&p->visibility);
}

/* Empties the tile's bins, and returns the number of lists. */
static unsigned
take_lists(struct ink_scene *scene, unsigned index, const struct ink_run **lists)
{
   unsigned count = 0;
   for (unsigned i = 0; i < scene->binner_count; i++) {
      struct ink_bin *bin = &scene->workers[scene->binners[i]].bins[index];
      if (bin->first) {
         lists[count++] = bin->first;
         bin->first = bin->last = NULL;
      }
   }
   return count;
}

static bool
has_few_records(const struct ink_run *const *lists, unsigned list_count)
{
   unsigned cost = 0;
   for (unsigned i = 0; i < list_count; i++) {
      for (const struct ink_run *run = lists[i]; run && cost <= INK_FOOTPRINT_BUDGET;
           run = run->next)
         cost += ink_footprint_cost(run);
   }
   return cost <= INK_FOOTPRINT_BUDGET;
}

/* Returns the strips that may get a fragment, which it may put in `room`. */
static const struct ink_strip_set *
find_drawn_strips(const struct ink_tile *tile, const struct ink_run *const *lists,
                  unsigned list_count, struct ink_strip_set *room)
{
   if ((tile->scene->debug & INK_DEBUG_NO_DIRTY_REGION) || !has_few_records(lists, list_count))
      return &tile->all;

   *room = (struct ink_strip_set){0};
   for (unsigned i = 0; i < list_count; i++) {
      for (const struct ink_run *run = lists[i]; run; run = run->next)
         ink_add_footprints(run, &tile->box, room);
   }
   ink_stats_count_paths(tile->scene->stats, INK_DEBUG_NO_DIRTY_REGION);
   return room;
}

static void
draw_lists(struct ink_tile *tile, const struct ink_run **lists, unsigned list_count)
{
   const struct ink_scene *scene = tile->scene;
   const unsigned samples = scene->framebuffer.samples;
   struct progress p;
   p.tile = tile;
   p.mark = scene->marks;
   p.timed_until = p.mark ? ink_now() : 0;
   p.unsaved = (struct ink_strip_set){0};
   ink_visibility_init(&p.visibility, tile->worker->planes, samples);
   ink_hiz_init(&p.hiz, ink_planes_of(tile, INK_DEPTH_ATTACHMENT), tile->width, tile->height,
                samples);

   struct ink_strip_set room;
   const struct ink_strip_set *drawn = find_drawn_strips(tile, lists, list_count, &room);
   const struct occluded occluded = find_occluded(tile, lists, list_count);
   u_foreach_bit(i, scene->used)
      ink_load_attachment(tile, i, occluded.hides_all && i != INK_DEPTH_ATTACHMENT ? NULL : drawn);

   const struct ink_charge charge = ink_current_charge();
   draw_runs(&p, lists, list_count, occluded);
   ink_set_charge(charge);
   struct ink_mark *timestamp = pass_marks(&p, UINT32_MAX);
   u_foreach_bit(i, scene->used & (scene->written | scene->cleared | scene->cleared_later))
      ink_store_attachment(tile, i);
   charge_time(&p, timestamp);
}

void
ink_draw_tile(struct ink_scene *scene, unsigned index, unsigned worker)
{
   assert(index < scene->tiles && worker < scene->worker_count);
   const struct ink_run *lists[INK_MAX_THREADS];
   const unsigned list_count = take_lists(scene, index, lists);
   const unsigned cleared = scene->cleared | scene->cleared_later;
   if (!list_count && !cleared)
      return;

   struct ink_tile tile;
   ink_open_tile(&tile, scene, index, worker);
   u_foreach_bit(i, list_count ? cleared & ~scene->used : cleared)
      ink_only_clear(&tile, i);
   if (list_count) {
      draw_lists(&tile, lists, list_count);
      ink_stats_add(scene->stats, INK_COUNT_TILES, 1);
   }
}
