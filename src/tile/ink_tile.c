/* SPDX-License-Identifier: MIT
 * Draws one tile: loads or clears its planes, runs its records in the order of drawing, and
 * stores it.
 *
 * A tile in which nothing was drawn is not touched where its clear can be owed: it only gets a
 * flag. Invariant: a flagged tile's picture is the image's owed value, whatever its memory holds.
 * So a load reads that value, a store takes the flag away, and a partial clear, such as of stencil
 * alone, keeps the flag if it is set and must otherwise go through memory.
 */
#include "tile/ink_tile.h"

#include "runtime/ink_cpu.h"
#include "runtime/ink_options.h"
#include "tile/ink_region.h"
#include "tile/ink_visibility.h"
#include "util/u_math.h"

#define PREFETCHED_BYTES 1024

struct tile {
   struct ink_scene *scene;
   unsigned index, layer;
   int x, y, width, height; /* in the target's memory */
   uint32_t *planes;
};

static int
margin_pixels(unsigned samples)
{
   return (int)(INK_TILE_MARGIN * ink_tile_stride(samples));
}

static struct ink_region
region_of(const struct tile *tile, const struct ink_attachment *attachment)
{
   const struct ink_image *image = attachment->image;
   const struct ink_level *level = &image->levels[attachment->level];
   return (struct ink_region){
      .first = image->data + level->offset +
               (size_t)(attachment->first_layer + tile->layer) * level->layer_stride +
               (size_t)tile->y * level->row_stride +
               (size_t)tile->x * image->samples * image->sample_bytes,
      .row_stride = level->row_stride,
      .sample_bytes = image->sample_bytes,
      .row_samples = tile->width * image->samples,
      .rows = tile->height,
      .streams = attachment->streams,
   };
}

static uint32_t *
planes_of(const struct tile *tile, const struct ink_attachment *attachment)
{
   const size_t samples = tile->scene->framebuffer.samples;
   return tile->planes + (size_t)attachment->first_plane * ink_plane_words(samples) +
          margin_pixels(samples) * samples;
}

/* Where the note of an owed clear is, or NULL. */
static uint8_t *
owed_flag(const struct tile *tile, const struct ink_attachment *attachment)
{
   return attachment->may_owe_clear ? &attachment->image->owed.tiles[tile->index] : NULL;
}

static bool
is_cleared_whole(const struct ink_attachment *attachment)
{
   const uint32_t *bits = attachment->clear_bits;
   return (bits[0] & bits[1] & bits[2] & bits[3]) == UINT32_MAX;
}

/* NULL bits stand for all. */
static INK_VECTORIZED void
clear_planes(const struct tile *tile, const struct ink_attachment *attachment,
             const uint32_t value[4], const uint32_t *bits)
{
   const size_t samples = tile->scene->framebuffer.samples;
   const size_t count =
      ((size_t)(tile->height - 1) * ink_tile_stride(samples) + tile->width) * samples;

   for (size_t word = 0; word < DIV_ROUND_UP(attachment->image->sample_bytes, 4); word++) {
      uint32_t *plane = planes_of(tile, attachment) + word * ink_plane_words(samples);
      const uint32_t set = value[word], kept = bits ? ~bits[word] : 0;
      if (kept) {
         for (size_t i = 0; i < count; i++)
            plane[i] = (plane[i] & kept) | set;
      } else {
         for (size_t i = 0; i < count; i++)
            plane[i] = set;
      }
   }
}

/* Returns whether the target's memory is still right, if nothing is written. */
static bool
load(const struct tile *tile, unsigned index)
{
   const struct ink_attachment *attachment = &tile->scene->framebuffer.attachments[index];
   const uint8_t *owed = owed_flag(tile, attachment);

   if (owed && *owed) {
      clear_planes(tile, attachment, attachment->image->owed.value, NULL);
      return true;
   }
   if (is_cleared_whole(attachment)) {
      clear_planes(tile, attachment, attachment->clear_value, NULL);
      return false;
   }

   ink_region_to_planes(region_of(tile, attachment), planes_of(tile, attachment),
                        tile->scene->framebuffer.samples);
   const bool cleared = tile->scene->cleared >> index & 1;
   if (cleared)
      clear_planes(tile, attachment, attachment->clear_value, attachment->clear_bits);
   return !cleared;
}

static void
store(const struct tile *tile, unsigned index)
{
   const struct ink_attachment *attachment = &tile->scene->framebuffer.attachments[index];
   uint8_t *owed = owed_flag(tile, attachment);
   if (owed)
      *owed = false;
   ink_region_from_planes(region_of(tile, attachment), planes_of(tile, attachment),
                          tile->scene->framebuffer.samples);
}

static void
only_clear(const struct tile *tile, unsigned index)
{
   const struct ink_attachment *attachment = &tile->scene->framebuffer.attachments[index];
   uint8_t *owed = owed_flag(tile, attachment);

   if (owed && (*owed || is_cleared_whole(attachment))) {
      *owed = true;
   } else if (is_cleared_whole(attachment)) {
      ink_region_fill(region_of(tile, attachment), attachment->clear_value);
   } else {
      load(tile, index);
      store(tile, index);
   }
}

/* The tile as a draw sees it: in GL's coordinates, and cut down to the scissor. */
static void
aim(const struct tile *tile, const struct ink_source *source, struct ink_tile_call *call)
{
   const struct ink_constants *constants = source->constants;
   const unsigned samples = tile->scene->framebuffer.samples;
   const int stride = (int)ink_tile_stride(samples);
   const int bottom = constants->upside_down ? constants->height - tile->y - tile->height : tile->y;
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

static void
draw_runs(const struct tile *tile, const struct ink_run **lists, unsigned list_count)
{
   struct ink_tile_call call = {.planes = tile->planes};
   const struct ink_scissor *aimed = NULL; /* it lies in its draw's constants */
   struct ink_visibility visibility;
   ink_visibility_init(&visibility, tile->planes, tile->scene->framebuffer.samples);

   for (const struct ink_run *run = take_earliest(lists, &list_count), *next; run; run = next) {
      next = take_earliest(lists, &list_count);
      if (next) {
         prefetch_records(next);
         prefetch_vertices(next);
      }

      const struct ink_source *source = run->source;
      if (source->scissor != aimed) {
         aimed = source->scissor;
         aim(tile, source, &call);
      }

      call.records = run->records;
      call.count = run->count;
      call.varyings = source->varyings;
      call.outlines = source->outlines;
      call.stipple_carry = source->stipple_carry ? *source->stipple_carry : 0;
      if (source->listing) {
         ink_defer(&visibility, source, &call);
         continue;
      }
      if (!source->traits.only_tests)
         ink_shade_deferred(&visibility);
      ink_call_source(source, source->function, &call);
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
   };
}

void
ink_draw_tile(struct ink_scene *scene, unsigned index, unsigned worker)
{
   const struct ink_run *lists[INK_MAX_THREADS];
   unsigned list_count = 0;
   for (unsigned i = 0; i < scene->worker_count; i++) {
      struct ink_bin *bin = &scene->workers[i].bins[index];
      if (bin->first) {
         lists[list_count++] = bin->first;
         bin->first = bin->last = NULL;
      }
   }

   const struct tile tile = locate(scene, index, worker);
   const unsigned used = list_count ? scene->used : 0;
   u_foreach_bit(attachment, scene->cleared & ~used)
      only_clear(&tile, attachment);
   if (!list_count)
      return;

   unsigned stale = scene->written;
   u_foreach_bit(attachment, used)
      stale |= !load(&tile, attachment) << attachment;
   draw_runs(&tile, lists, list_count);
   u_foreach_bit(attachment, stale)
      store(&tile, attachment);
   ink_stats_add(scene->stats, INK_COUNT_TILES, 1);
}
