/* SPDX-License-Identifier: MIT
 * Readies a scene's attachments, and hands its tiles to the pool.
 */
#include "tile/ink_scene.h"

#include "tile/ink_tile.h"
#include "util/u_math.h"

/* For the guess at a scene's time. */
#define TILE_NANOSECONDS   1000
#define VERTEX_NANOSECONDS 20
#define SAMPLE_NANOSECONDS 0.25f

/* With more, the scene is a large one, and the workers look through the bins side by side. */
#define MAX_LISTED_BINNERS 2

/* Turns a pending clear into a fast clear where it can, so that no tile is visited for it. */
static void
prepare_attachment(struct ink_scene *scene, struct ink_pool *pool, unsigned index)
{
   struct ink_attachment *attachment = &scene->framebuffer.attachments[index];
   struct ink_image *image = attachment->image;

   const bool is_sampled = scene->sampled >> index & 1;
   assert(image);
   if (!attachment->has_metadata || is_sampled || !ink_image_enable_metadata(image)) {
      attachment->has_metadata = false;
      ink_image_decompress(image, pool);
   } else if (attachment->cleared_aspects) {
      ink_image_fast_clear(image, &attachment->clear, attachment->cleared_aspects);
      ink_stats_count_paths(scene->stats, INK_DEBUG_NO_FAST_CLEAR);
      attachment->cleared_aspects = 0;
      scene->cleared &= ~(1u << index);
   }
}

/* Returns how many tiles are to be visited. */
static unsigned
list_tiles(struct ink_scene *scene)
{
   scene->visits_all = scene->cleared || scene->binner_count > MAX_LISTED_BINNERS;
   if (scene->visits_all)
      return scene->tiles;
   if (!scene->binner_count)
      return 0;

   const struct ink_bin *one = scene->workers[scene->binners[0]].bins;
   const struct ink_bin *other = scene->workers[scene->binners[scene->binner_count - 1]].bins;
   unsigned count = 0;
   for (unsigned tile = 0, tiles = scene->tiles; tile < tiles; tile++) {
      if (one[tile].first || other[tile].first)
         scene->listed_tiles[count++] = tile;
   }
   return count;
}

static int64_t
guess_nanoseconds(const struct ink_scene *scene, unsigned tiles)
{
   const float in_tiles = (float)tiles * (float)(1u << 2 * scene->tile_shift);
   const float drawn = ink_dirty_region_is_bounded(&scene->dirty_region)
                          ? ink_dirty_region_area(&scene->dirty_region)
                          : in_tiles;
   const float samples = (scene->cleared ? in_tiles : drawn) * (float)scene->framebuffer.samples;
   return 1 + (int64_t)tiles * TILE_NANOSECONDS + (int64_t)scene->vertices * VERTEX_NANOSECONDS +
          (int64_t)(drawn * scene->pixel_nanoseconds + samples * SAMPLE_NANOSECONDS);
}

static bool
draw_item(void *data, unsigned item, unsigned worker)
{
   struct ink_scene *scene = data;
   const int64_t start = ink_now();
   ink_draw_tile(scene, scene->visits_all ? item : scene->listed_tiles[item], worker);
   const int64_t spent = ink_now() - start;
   struct ink_scene_worker *own = &scene->workers[worker];
   own->busy_nanoseconds += spent;
   own->longest_nanoseconds = MAX2(own->longest_nanoseconds, spent);
   ink_stats_add(scene->stats, INK_TIME_TILES, spent);
   return true;
}

/* The attached image with the next higher address, or NULL: the order in which they are locked. */
static struct ink_image *
next_image(const struct ink_scene *scene, const struct ink_image *after)
{
   struct ink_image *next = NULL;
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      struct ink_image *image = scene->framebuffer.attachments[i].image;
      if ((uintptr_t)image > (uintptr_t)after && (!next || (uintptr_t)image < (uintptr_t)next))
         next = image;
   }
   return next;
}

uint64_t
ink_render_scene(struct ink_scene *scene, struct ink_pool *pool)
{
   for (struct ink_image *image = NULL; (image = next_image(scene, image));)
      ink_image_lock(image, pool);
   u_foreach_bit(index, scene->cleared | scene->used)
      prepare_attachment(scene, pool, index);

   ink_stats_add(scene->stats, INK_COUNT_SCENES, 1);
   scene->job = (struct ink_job){.run = draw_item, .data = scene, .items = list_tiles(scene)};
   scene->job.nanoseconds = guess_nanoseconds(scene, scene->job.items);
   const uint64_t ticket = ink_pool_start(pool, &scene->job);

   for (struct ink_image *image = NULL; (image = next_image(scene, image));)
      ink_image_unlock(image, ticket);
   return ticket;
}
