/* SPDX-License-Identifier: MIT
 * A clear is normally a fast clear: a first one is in the image's metadata before any tile is
 * drawn, and each tile puts the later ones there for itself. If an attachment has no metadata, each
 * tile makes temporary flags for the first clear, loads through those, and stores everything.
 */
#include "tile/ink_attachments.h"

#include "tile/ink_fill.h"
#include "util/u_math.h"

/* Generated code is free to use the planes beyond the tile's edge. */
static void
forget_blanks(const struct ink_tile *tile)
{
   struct ink_scene_worker *worker = tile->worker;
   if (!worker->has_drawn)
      memset(worker->blank, 0, sizeof(worker->blank));
   worker->has_drawn = true;

   u_foreach_bit(index, tile->scene->used) {
      for (unsigned band = 0; band < INK_TILE_BANDS; band++) {
         for (unsigned column = 0; column < INK_TILE_COLUMNS; column++)
            worker->blank[index].subtiles[band][column] &= tile->all.subtiles[band][column];
      }
   }
}

void
ink_open_tile(struct ink_tile *tile, struct ink_scene *scene, unsigned index, unsigned worker)
{
   const struct ink_framebuffer *fb = &scene->framebuffer;
   const int size = 1 << scene->tile_shift;
   const int x = (int)(index % scene->columns) * size;
   const int y = (int)(index / scene->columns % scene->rows) * size;
   tile->scene = scene;
   tile->worker = &scene->workers[worker];
   tile->layer = index / (scene->columns * scene->rows);
   tile->width = MIN2(size, (int)fb->width - x);
   tile->height = MIN2(size, (int)fb->height - y);
   tile->box = (struct ink_scissor){{x, y}, {x + tile->width, y + tile->height}};

   for (int band = 0; band < INK_TILE_BANDS; band++) {
      const uint32_t rows = ink_subtile_rows(0, tile->height - band * INK_SUBTILE_HEIGHT);
      for (int column = 0; column < INK_TILE_COLUMNS; column++)
         tile->all.subtiles[band][column] = column * INK_STRIP_WIDTH < tile->width ? rows : 0;
   }
   forget_blanks(tile);
}

static struct ink_memory_rect
rect_of(const struct ink_tile *tile, const struct ink_attachment *attachment)
{
   const struct ink_image *image = attachment->image;
   const struct ink_level *level = &image->levels[attachment->level];
   assert(image->samples == tile->scene->framebuffer.samples);
   assert(tile->box.max[0] <= (int)u_minify(image->width, attachment->level));
   assert(tile->box.max[1] <= (int)u_minify(image->height, attachment->level));
   return (struct ink_memory_rect){
      .first = image->data + level->offset +
               (size_t)(attachment->first_layer + tile->layer) * level->layer_stride +
               (size_t)tile->box.min[1] * level->row_stride +
               (size_t)tile->box.min[0] * image->samples * image->sample_bytes,
      .row_stride = level->row_stride,
      .sample_bytes = image->sample_bytes,
      .row_samples = tile->width * image->samples,
      .rows = tile->height,
   };
}

uint32_t *
ink_planes_of(const struct ink_tile *tile, unsigned index)
{
   const struct ink_framebuffer *fb = &tile->scene->framebuffer;
   return tile->worker->planes +
          (size_t)fb->attachments[index].first_plane * ink_plane_words(fb->samples) +
          (size_t)ink_margin_pixels(fb->samples) * fb->samples;
}

static struct ink_tile_view *
open_view(struct ink_tile *tile, unsigned index, const struct ink_clear *clear)
{
   const struct ink_attachment *attachment = &tile->scene->framebuffer.attachments[index];
   const struct ink_metadata *metadata = &attachment->image->metadata;
   const struct ink_memory_rect rect = rect_of(tile, attachment);
   const bool has_metadata = attachment->has_metadata;

   struct ink_strip_flags own = {0};
   u_foreach_bit(aspect, clear->aspects)
      own.fast_cleared[aspect] = UINT32_MAX;
   for (unsigned i = 0; !has_metadata && i < INK_TILE_COLUMNS; i++)
      tile->own_flags[index][i] = own;

   tile->views[index] = (struct ink_tile_view){
      .memory = rect.first,
      .row_stride = rect.row_stride,
      .planes = ink_planes_of(tile, index),
      .width = tile->width,
      .samples = tile->scene->framebuffer.samples,
      .sample_bytes = rect.sample_bytes,
      .flags = has_metadata ? ink_subtile_at(metadata, tile->box.min[0], tile->box.min[1])
                            : tile->own_flags[index],
      .flags_per_band = has_metadata ? metadata->columns : 0,
      .clear_value = &clear->value,
      .has_metadata = has_metadata,
      .blank = &tile->worker->blank[index],
      .leaves_stencil = !(tile->scene->written & INK_STENCIL_WRITTEN),
   };

   /* The blank strips may hold another of the scene's clear values. */
   if (attachment->later_clear.aspects)
      *tile->views[index].blank = (struct ink_strip_set){0};
   return &tile->views[index];
}

static void
fast_clear_later(const struct ink_tile *tile, const struct ink_attachment *attachment)
{
   const struct ink_metadata *metadata = &attachment->image->metadata;
   const struct ink_clear old = {attachment->later_clear.aspects, attachment->first_clear.value};
   for (int y = tile->box.min[1]; y < tile->box.max[1]; y += INK_SUBTILE_HEIGHT)
      ink_fast_clear_subtiles(metadata, &old, ink_subtile_at(metadata, tile->box.min[0], y),
                              DIV_ROUND_UP(tile->width, INK_STRIP_WIDTH));
}

void
ink_only_clear(struct ink_tile *tile, unsigned index)
{
   const struct ink_attachment *attachment = &tile->scene->framebuffer.attachments[index];
   if (attachment->has_metadata) {
      fast_clear_later(tile, attachment);
      return;
   }

   struct ink_clear clear = attachment->first_clear;
   if (attachment->later_clear.aspects)
      ink_add_clear(&clear, &attachment->later_clear);
   if (clear.aspects == INK_ALL_ASPECTS) {
      ink_fill_rect(rect_of(tile, attachment), clear.value.words);
   } else {
      const struct ink_tile_view *view = open_view(tile, index, &clear);
      ink_load_strips(view, &tile->all);
      ink_store_strips(view, &tile->all);
   }
}

void
ink_load_attachment(struct ink_tile *tile, unsigned index, const struct ink_strip_set *drawn)
{
   const struct ink_scene *scene = tile->scene;
   const struct ink_attachment *attachment = &scene->framebuffer.attachments[index];
   const bool is_cleared = (scene->cleared | scene->cleared_later) >> index & 1;
   struct ink_tile_view *view = open_view(tile, index, &attachment->first_clear);
   tile->strips[index] = drawn && (attachment->has_metadata || !is_cleared) ? drawn : &tile->all;

   /* What has just been read is in the cache already. */
   const bool has_read = drawn && ink_load_strips(view, tile->strips[index]);
   view->streams = attachment->streams && !has_read && !(scene->perhaps_sampled >> index & 1);
   if (view->streams)
      ink_stats_count_paths(scene->stats, INK_DEBUG_NO_STREAMING);

   if (attachment->has_metadata && attachment->later_clear.aspects) {
      fast_clear_later(tile, attachment);
      view->clear_value = &attachment->image->metadata.clear_value;
   }
}

void
ink_store_attachment(struct ink_tile *tile, unsigned index)
{
   ink_store_strips(&tile->views[index], tile->strips[index]);
}
