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
#define MOVED_PER_PIXEL    8 /* pixels that are loaded and stored for one that is drawn */

/* With more, the scene is a large one, and the workers look through the bins side by side. */
#define MAX_LISTED_BINNERS 2

/* Turns a first clear into a fast clear where it can, so that no tile is visited for it. */
static void
prepare_attachment(struct ink_scene *scene, struct ink_pool *pool, unsigned index)
{
   struct ink_attachment *attachment = &scene->framebuffer.attachments[index];
   struct ink_image *image = attachment->image;
   struct ink_clear *first = &attachment->first_clear, *later = &attachment->later_clear;

   const bool is_sampled = (scene->sampled | scene->perhaps_sampled) >> index & 1;
   assert(image);
   if (!attachment->has_metadata || is_sampled || !ink_image_enable_metadata(image)) {
      attachment->has_metadata = false;
      ink_image_decompress(image, pool);
      return;
   }

   if (first->aspects) {
      ink_image_fast_clear(image, &first->value, first->aspects);
      ink_stats_count_paths(scene->stats, INK_DEBUG_NO_FAST_CLEAR);
      scene->cleared &= ~(1u << index);
   }

   /* Each tile loads with the old value, and then turns its own flags over to the new one. */
   *first = (struct ink_clear){0, image->metadata.clear_value};
   if (later->aspects)
      ink_merge_clear(&image->metadata.clear_value, &later->value, later->aspects);
}

/* Returns how many tiles are to be visited. */
static unsigned
list_tiles(struct ink_scene *scene)
{
   scene->visits_all =
      scene->cleared || scene->cleared_later || scene->binner_count > MAX_LISTED_BINNERS;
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
   const float moved = scene->cleared ? in_tiles : MIN2(scene->pixels * MOVED_PER_PIXEL, in_tiles);
   const float rest =
      scene->shading_nanoseconds + moved * (float)scene->framebuffer.samples * SAMPLE_NANOSECONDS;
   return 1 + (int64_t)tiles * TILE_NANOSECONDS + (int64_t)scene->vertices * VERTEX_NANOSECONDS +
          (int64_t)MIN2(rest, 1e12f);
}

static bool
draw_item(void *data, unsigned item, unsigned worker)
{
   struct ink_scene *scene = data;
   const int64_t start = ink_now();
   ink_draw_tile(scene, scene->visits_all ? item : scene->listed_tiles[item], worker);
   struct ink_scene_worker *own = &scene->workers[worker];
   own->ended_at = ink_now();
   const int64_t spent = own->ended_at - start;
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

static void
lock_attachments(struct ink_scene *scene, struct ink_pool *pool)
{
   for (struct ink_image *image = NULL; (image = next_image(scene, image));)
      ink_image_lock(image, pool);
   u_foreach_bit(index, scene->cleared | scene->used)
      prepare_attachment(scene, pool, index);
   for (unsigned i = 0; i < scene->worker_count; i++)
      scene->workers[i].has_drawn = false;
}

uint64_t
ink_render_scene(struct ink_scene *scene, struct ink_pool *pool)
{
   lock_attachments(scene, pool);
   ink_stats_add(scene->stats, INK_COUNT_SCENES, 1);
   scene->job = (struct ink_job){.run = draw_item, .data = scene, .items = list_tiles(scene)};
   scene->job.nanoseconds = guess_nanoseconds(scene, scene->job.items);
   const uint64_t ticket = ink_pool_start(pool, &scene->job);

   for (struct ink_image *image = NULL; (image = next_image(scene, image));)
      ink_image_unlock(image, ticket);
   return ticket;
}

static unsigned
list_counted_tiles(struct ink_scene *scene, struct ink_counted_runs runs)
{
   unsigned count = 0;
   scene->visits_all = false;
   for (unsigned tile = 0; tile < scene->tiles; tile++) {
      bool is_counted = false;
      for (unsigned i = 0; i < scene->binner_count; i++) {
         const struct ink_bin *bin = &scene->workers[scene->binners[i]].bins[tile];
         is_counted |=
            bin->first && bin->last->sequence >= runs.first && bin->first->sequence < runs.end;
      }
      scene->listed_tiles[count] = tile;
      count += is_counted;
   }
   return count;
}

struct search {
   struct ink_scene *scene;
   const atomic_uint_fast64_t *counter;
};

static bool
draw_until_counted(void *data, unsigned item, unsigned worker)
{
   const struct search *search = data;
   draw_item(search->scene, item, worker);
   return !*search->counter;
}

bool
ink_render_until_counted(struct ink_scene *scene, struct ink_pool *pool,
                         struct ink_counted_runs runs)
{
   if (scene->cleared_later)
      return false;

   lock_attachments(scene, pool);
   if (!scene->cleared) {
      ink_pool_run(pool, &(struct ink_job){.run = draw_until_counted,
                                           .data = &(struct search){scene, runs.counter},
                                           .items = list_counted_tiles(scene, runs),
                                           .nanoseconds = 1});
   }
   for (struct ink_image *image = NULL; (image = next_image(scene, image));)
      pthread_mutex_unlock(&image->lock);
   return !scene->cleared;
}
