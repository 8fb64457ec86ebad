/* SPDX-License-Identifier: MIT
 * A scene's life: sized for a framebuffer, filled, and reset.
 */
#include "tile/ink_scene.h"

#include "runtime/ink_alloc.h"
#include "util/os_memory.h"
#include "util/u_math.h"

#define MIN_TILE_SHIFT 5
static_assert((1 << MIN_TILE_SHIFT) % INK_SUBTILE_HEIGHT == 0, "tiles must not share a subtile");

/* Enough for uneven tiles to even out. */
#define TILES_PER_WORKER 4

/* A tile's planes must fit the second-level cache, beside its records and textures. */
#define MOST_TILE_BYTES (320u << 10)

/* A tile that takes less is not worth halving. */
#define HEAVY_TILE_NANOSECONDS 1000000

bool
ink_scene_init(struct ink_scene *scene, struct ink_block_store *store, unsigned workers,
               struct ink_stats *stats)
{
   assert(workers > 0 && workers <= INK_MAX_THREADS);
   const size_t size = workers * sizeof(struct ink_scene_worker);
   *scene = (struct ink_scene){.arena.store = store, .stats = stats};
   scene->workers = os_malloc_aligned(size, alignof(struct ink_scene_worker));
   if (!scene->workers)
      return false;

   memset(scene->workers, 0, size);
   scene->worker_count = workers;
   return true;
}

void
ink_scene_finish(struct ink_scene *scene)
{
   if (!scene->workers)
      return;

   ink_scene_reset(scene);
   for (unsigned i = 0; i < scene->worker_count; i++) {
      free(scene->workers[i].bins);
      ink_pages_free(scene->workers[i].planes, scene->plane_capacity * sizeof(uint32_t));
   }
   os_free_aligned(scene->workers);
   free(scene->listed_tiles);
}

/* The image that remembers the tile size for this framebuffer, or NULL. */
static struct ink_image *
first_image(const struct ink_framebuffer *fb)
{
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      if (fb->attachments[i].image)
         return fb->attachments[i].image;
   }
   return NULL;
}

/* Large tiles cut fewer primitives; a small target needs small ones to keep the workers busy. */
static void
choose_tiles(struct ink_scene *scene, unsigned planes)
{
   const struct ink_framebuffer *fb = &scene->framebuffer;
   const unsigned longest = MAX2(fb->width, fb->height);
   const struct ink_image *adapted = first_image(fb);
   const unsigned largest_shift = adapted ? adapted->largest_tile_shift : UINT_MAX;

   for (scene->tile_shift = ink_max_tile_shift(fb->samples);; scene->tile_shift--) {
      scene->columns = DIV_ROUND_UP(fb->width, 1u << scene->tile_shift);
      scene->rows = DIV_ROUND_UP(fb->height, 1u << scene->tile_shift);
      scene->tiles = scene->columns * scene->rows * fb->layers;

      const bool halves_fit_a_byte = longest <= 128u << scene->tile_shift;
      const size_t bytes = sizeof(uint32_t) * planes * fb->samples << 2 * scene->tile_shift;
      if ((scene->tiles >= TILES_PER_WORKER * scene->worker_count && bytes <= MOST_TILE_BYTES &&
           scene->tile_shift <= largest_shift) ||
          scene->tile_shift == MIN_TILE_SHIFT || !halves_fit_a_byte)
         return;
   }
}

static bool
reserve(struct ink_scene *scene, size_t plane_words)
{
   if (scene->tiles <= scene->bin_capacity && plane_words <= scene->plane_capacity)
      return true;

   const size_t bins = MAX3(scene->tiles, scene->bin_capacity, 1);
   const size_t words = MAX3(plane_words, scene->plane_capacity, 1);
   for (unsigned i = 0; i < scene->worker_count; i++) {
      ink_pages_free(scene->workers[i].planes, scene->plane_capacity * sizeof(uint32_t));
      scene->workers[i].planes = NULL;
   }
   scene->plane_capacity = words;
   scene->bin_capacity = 0; /* until all is allocated */
   free(scene->listed_tiles);
   scene->listed_tiles = malloc(bins * sizeof(*scene->listed_tiles));
   if (!scene->listed_tiles)
      return false;

   for (unsigned i = 0; i < scene->worker_count; i++) {
      struct ink_scene_worker *worker = &scene->workers[i];
      free(worker->bins);
      worker->bins = calloc(bins, sizeof(struct ink_bin));
      /* Zeroed, because idle lanes read the margins and the strips that are not loaded. */
      worker->planes = ink_pages_alloc(words * sizeof(uint32_t), false);
      if (!worker->bins || !worker->planes)
         return false;
   }
   scene->bin_capacity = bins;
   return true;
}

bool
ink_scene_begin(struct ink_scene *scene, const struct ink_framebuffer *framebuffer)
{
   assert(!scene->has_runs && !scene->cleared && !scene->binner_count);
   assert(framebuffer->width <= INK_MAX_TARGET_SIZE && framebuffer->height <= INK_MAX_TARGET_SIZE);
   assert(framebuffer->samples >= 1 && framebuffer->samples <= INK_MAX_SAMPLES);

   scene->framebuffer = *framebuffer;
   unsigned planes = 0;
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      struct ink_attachment *attachment = &scene->framebuffer.attachments[i];
      attachment->first_plane = planes;
      if (attachment->image)
         planes += DIV_ROUND_UP(attachment->image->sample_bytes, 4);
   }
   choose_tiles(scene, planes);

   /* Setup gives the column and the row of a tile as a byte each. */
   assert(scene->columns <= 256 && scene->rows <= 256);
   return reserve(scene, (size_t)planes * ink_plane_words(framebuffer->samples));
}

static struct ink_mark *
add_mark(struct ink_scene *scene)
{
   struct ink_mark *mark = ink_scene_record(scene, sizeof(*mark));
   if (mark) {
      *mark = (struct ink_mark){.sequence = scene->next_sequence};
      *(scene->last_mark ? &scene->last_mark->next : &scene->marks) = mark;
      scene->last_mark = mark;
   }
   return mark;
}

bool
ink_scene_clear(struct ink_scene *scene, unsigned index, const struct ink_clear *clear)
{
   assert(index < INK_ATTACHMENTS && scene->framebuffer.attachments[index].image);
   assert(!((scene->sampled | scene->perhaps_sampled) >> index & 1));

   struct ink_attachment *attachment = &scene->framebuffer.attachments[index];
   if (!(scene->used >> index & 1)) {
      ink_add_clear(&attachment->first_clear, clear);
      scene->cleared |= 1u << index;
      return true;
   }

   struct ink_mark *mark = add_mark(scene);
   if (!mark)
      return false;
   mark->attachment = index;
   mark->clear = *clear;
   ink_add_clear(&attachment->later_clear, clear);
   scene->cleared_later |= 1u << index;
   if (index == INK_DEPTH_ATTACHMENT && (clear->aspects >> INK_ASPECT_STENCIL & 1))
      scene->written |= INK_STENCIL_WRITTEN;
   return true;
}

bool
ink_scene_add_timestamp(struct ink_scene *scene, void *timer)
{
   struct ink_mark *mark = add_mark(scene);
   if (mark)
      mark->timer = timer;
   return mark != NULL;
}

int64_t
ink_scene_busy_nanoseconds(const struct ink_scene *scene)
{
   int64_t sum = 0;
   for (unsigned i = 0; i < scene->worker_count; i++)
      sum += scene->workers[i].busy_nanoseconds;
   return sum;
}

int64_t
ink_scene_longest_nanoseconds(const struct ink_scene *scene)
{
   int64_t longest = 0;
   for (unsigned i = 0; i < scene->worker_count; i++)
      longest = MAX2(longest, scene->workers[i].longest_nanoseconds);
   return longest;
}

/* Dense data puts most of a scene in a few tiles, and the other workers would wait for them. */
void
ink_scene_adapt_tile_size(const struct ink_scene *scene)
{
   struct ink_image *image = first_image(&scene->framebuffer);
   if (scene->worker_count < 2 || !image)
      return;

   const int64_t longest = ink_scene_longest_nanoseconds(scene);
   const int64_t fair_share = ink_scene_busy_nanoseconds(scene) / scene->worker_count;
   if (longest > HEAVY_TILE_NANOSECONDS && longest > fair_share * 3 / 4) {
      image->largest_tile_shift = scene->tile_shift - 1;
      ink_stats_count_paths(scene->stats, INK_DEBUG_NO_FINE_TILES);
   } else if (longest < fair_share / 8 && image->largest_tile_shift <= scene->tile_shift) {
      image->largest_tile_shift = scene->tile_shift + 1;
   }
}

void
ink_scene_reset(struct ink_scene *scene)
{
   ink_arena_reset(&scene->arena);
   for (unsigned i = 0; i < scene->worker_count; i++) {
      scene->workers[i].cursor = (struct ink_cursor){0};
      scene->workers[i].busy_nanoseconds = scene->workers[i].longest_nanoseconds = 0;
      scene->workers[i].ended_at = 0;
      scene->workers[i].has_binned = false;
   }

   scene->cursor = (struct ink_cursor){0};
   scene->marks = scene->last_mark = NULL;
   scene->cleared = scene->cleared_later = scene->used = scene->written = 0;
   scene->sampled = scene->perhaps_sampled = 0;
   scene->has_runs = false;
   scene->next_sequence = scene->covers_end = scene->binner_count = 0;
   scene->vertices = 0;
   scene->pixels = scene->shading_nanoseconds = 0;
}
