/* SPDX-License-Identifier: MIT
 * Draws one tile: loads or clears its planes, runs its records in the order of drawing, and stores
 * it.
 *
 * Only the strips in the scene's dirty region are loaded and stored. A clear is normally a fast
 * clear, which is in the image's metadata before any tile is drawn. If an attachment has no
 * metadata, each tile makes temporary flags for the clear, loads through those, and stores
 * everything.
 */
#include "tile/ink_tile.h"

#include "abi/ink_key.h"
#include "tile/ink_fill.h"
#include "tile/ink_load_store.h"
#include "tile/ink_visibility.h"
#include "util/u_math.h"

#define PREFETCHED_BYTES 1024

/* A guess, where they are not listed. */
#define BLOCKS_PER_RECORD 8

struct tile {
   struct ink_scene *scene;
   unsigned index, layer;
   int x, y, width, height; /* in the target's memory */
   uint32_t *planes;
   struct ink_strip_set *blank; /* for each attachment */
};

static int
margin_pixels(unsigned samples)
{
   return (int)(INK_TILE_MARGIN * ink_tile_stride(samples));
}

static struct ink_memory_rect
rect_of(const struct tile *tile, const struct ink_attachment *attachment)
{
   const struct ink_image *image = attachment->image;
   const struct ink_level *level = &image->levels[attachment->level];
   assert(image->samples == tile->scene->framebuffer.samples);
   assert(tile->x + tile->width <= (int)u_minify(image->width, attachment->level));
   assert(tile->y + tile->height <= (int)u_minify(image->height, attachment->level));
   return (struct ink_memory_rect){
      .first = image->data + level->offset +
               (size_t)(attachment->first_layer + tile->layer) * level->layer_stride +
               (size_t)tile->y * level->row_stride +
               (size_t)tile->x * image->samples * image->sample_bytes,
      .row_stride = level->row_stride,
      .sample_bytes = image->sample_bytes,
      .row_samples = tile->width * image->samples,
      .rows = tile->height,
   };
}

static uint32_t *
planes_of(const struct tile *tile, const struct ink_attachment *attachment)
{
   const size_t samples = tile->scene->framebuffer.samples;
   return tile->planes + (size_t)attachment->first_plane * ink_plane_words(samples) +
          margin_pixels(samples) * samples;
}

/* How one attachment is loaded and stored. */
struct attachment_access {
   struct ink_tile_view view;
   const struct ink_strip_set *strips;
   struct ink_strip_flags own_flags[INK_TILE_COLUMNS];
};

static void
load(const struct tile *tile, unsigned index, const struct ink_strip_set *strips,
     struct attachment_access *access)
{
   const struct ink_attachment *attachment = &tile->scene->framebuffer.attachments[index];
   const struct ink_metadata *metadata = &attachment->image->metadata;
   const struct ink_memory_rect rect = rect_of(tile, attachment);
   const bool has_metadata = attachment->has_metadata;

   for (unsigned i = 0; !has_metadata && i < INK_TILE_COLUMNS; i++) {
      access->own_flags[i] = (struct ink_strip_flags){0};
      u_foreach_bit(aspect, attachment->cleared_aspects)
         access->own_flags[i].fast_cleared[aspect] = UINT32_MAX;
   }
   access->strips = strips;
   access->view = (struct ink_tile_view){
      .memory = rect.first,
      .row_stride = rect.row_stride,
      .planes = planes_of(tile, attachment),
      .width = tile->width,
      .samples = tile->scene->framebuffer.samples,
      .sample_bytes = rect.sample_bytes,
      .flags = has_metadata ? ink_subtile_at(metadata, tile->x, tile->y) : access->own_flags,
      .flags_per_band = has_metadata ? metadata->columns : 0,
      .clear_value = has_metadata ? &metadata->clear_value : &attachment->clear,
      .has_metadata = has_metadata,
      .blank = &tile->blank[index],
      .leaves_stencil = !(tile->scene->written & INK_STENCIL_WRITTEN),
   };

   /* What has just been read is in the cache already. */
   const bool has_read = ink_load_strips(&access->view, strips);
   access->view.streams = attachment->streams && !has_read;
   if (access->view.streams)
      ink_stats_count_paths(tile->scene->stats, INK_DEBUG_NO_STREAMING);
}

static void
only_clear(const struct tile *tile, unsigned index, const struct ink_strip_set *all)
{
   const struct ink_attachment *attachment = &tile->scene->framebuffer.attachments[index];
   if (attachment->cleared_aspects == INK_ALL_ASPECTS) {
      ink_fill_rect(rect_of(tile, attachment), attachment->clear.words);
   } else {
      struct attachment_access access;
      load(tile, index, all, &access);
      ink_store_strips(&access.view, all);
   }
}

/* In GL's coordinates. */
static int
bottom_of(const struct tile *tile, const struct ink_constants *constants)
{
   return constants->upside_down ? constants->height - tile->y - tile->height : tile->y;
}

/* The tile as a draw sees it: in GL's coordinates, and cut down to the scissor. */
static void
set_axes(const struct tile *tile, const struct ink_source *source, struct ink_tile_call *call)
{
   const struct ink_constants *constants = source->constants;
   const unsigned samples = tile->scene->framebuffer.samples;
   const int stride = (int)ink_tile_stride(samples);
   const int bottom = bottom_of(tile, constants);
   const int first_row = constants->upside_down ? bottom + tile->height - 1 : bottom;
   const int row_step = constants->upside_down ? -stride : stride;

   call->axis[0] =
      (struct ink_tile_axis){MAX2(tile->x, source->scissor->min[0]),
                             MIN2(tile->x + tile->width, source->scissor->max[0]), 1, tile->x};
   call->axis[1] = (struct ink_tile_axis){MAX2(bottom, source->scissor->min[1]),
                                          MIN2(bottom + tile->height, source->scissor->max[1]),
                                          row_step, bottom & ~1};
   call->origin = margin_pixels(samples) - first_row * row_step - tile->x;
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
};

static struct occluded
find_occluded(const struct tile *tile, const struct ink_run *const *heads, unsigned list_count)
{
   const struct ink_run *lists[INK_MAX_THREADS], *first = NULL, *run;
   memcpy(lists, heads, list_count * sizeof(lists[0]));

   struct occluded occluded = {0};
   while ((run = take_earliest(lists, &list_count)) && run->sequence < tile->scene->covers_end) {
      first = !run->source->traits.only_colors ? NULL : first ? first : run;
      const int bottom = bottom_of(tile, run->source->constants);
      const struct ink_scissor box = {{tile->x, bottom},
                                      {tile->x + tile->width, bottom + tile->height}};
      const int record = ink_find_cover(run, &box, tile->scene->framebuffer.samples);
      if (record >= 0)
         occluded = (struct occluded){first, run, record};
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

   const bool only_tests = source->traits.route == INK_ROUTE_DEPTH_ONLY;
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

static void
draw_runs(const struct tile *tile, const struct ink_run **lists, unsigned list_count)
{
   struct ink_tile_call call = {.planes = tile->planes};
   const struct ink_scissor *axes_scissor = NULL; /* it lies in its draw's constants */
   const struct ink_framebuffer *fb = &tile->scene->framebuffer;
   struct ink_visibility visibility;
   struct ink_hiz hiz;
   ink_visibility_init(&visibility, tile->planes, fb->samples);
   ink_hiz_init(&hiz, planes_of(tile, &fb->attachments[INK_DEPTH_ATTACHMENT]), tile->width,
                tile->height, fb->samples);
   struct occluded occluded = find_occluded(tile, lists, list_count);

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
      call.depth_bounds = ink_hiz_for_run(&hiz, run, bottom_of(tile, source->constants));
      hiz.blocks += draw_run(&visibility, source, &call);
      if (tile->scene->stats)
         count_run(tile->scene->stats, &source->traits, &call, skipped > 0);
   }
   ink_shade_deferred(&visibility);
}

static struct tile
locate(struct ink_scene *scene, unsigned index, unsigned worker)
{
   const struct ink_framebuffer *fb = &scene->framebuffer;
   const unsigned size = 1u << scene->tile_shift;
   const unsigned x = index % scene->columns * size,
                  y = index / scene->columns % scene->rows * size;
   return (struct tile){
      .scene = scene,
      .index = index,
      .layer = index / (scene->columns * scene->rows),
      .x = (int)x,
      .y = (int)y,
      .width = (int)MIN2(size, fb->width - x),
      .height = (int)MIN2(size, fb->height - y),
      .planes = scene->workers[worker].planes,
      .blank = scene->workers[worker].blank,
   };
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

/* Generated code is free to use the planes beyond the tile's edge. */
static void
forget_blanks(const struct tile *tile, struct ink_scene_worker *worker,
              const struct ink_strip_set *all)
{
   if (!worker->has_drawn)
      memset(worker->blank, 0, sizeof(worker->blank));
   worker->has_drawn = true;

   u_foreach_bit(index, tile->scene->used) {
      for (unsigned band = 0; band < INK_TILE_BANDS; band++) {
         for (unsigned column = 0; column < INK_TILE_COLUMNS; column++)
            worker->blank[index].subtiles[band][column] &= all->subtiles[band][column];
      }
   }
}

void
ink_draw_tile(struct ink_scene *scene, unsigned index, unsigned worker)
{
   assert(index < scene->tiles && worker < scene->worker_count);
   const struct ink_run *lists[INK_MAX_THREADS];
   const unsigned list_count = take_lists(scene, index, lists);
   if (!list_count && !scene->cleared)
      return;

   const struct tile tile = locate(scene, index, worker);
   const struct ink_scissor box = {{tile.x, tile.y}, {tile.x + tile.width, tile.y + tile.height}};
   struct ink_strip_set all, dirty;
   ink_all_strips(&box, &all);
   forget_blanks(&tile, &scene->workers[worker], &all);

   const unsigned used = list_count ? scene->used : 0;
   u_foreach_bit(i, scene->cleared & ~used)
      only_clear(&tile, i, &all);
   if (!list_count)
      return;

   struct attachment_access accesses[INK_ATTACHMENTS];
   ink_dirty_strips(&scene->dirty_region, &box, &dirty);
   if (ink_dirty_region_is_bounded(&scene->dirty_region) && (used & ~scene->cleared))
      ink_stats_count_paths(scene->stats, INK_DEBUG_NO_DIRTY_REGION);
   u_foreach_bit(i, used)
      load(&tile, i, scene->cleared >> i & 1 ? &all : &dirty, &accesses[i]);
   draw_runs(&tile, lists, list_count);
   u_foreach_bit(i, used & (scene->written | scene->cleared))
      ink_store_strips(&accesses[i].view, accesses[i].strips);
   ink_stats_add(scene->stats, INK_COUNT_TILES, 1);
}
