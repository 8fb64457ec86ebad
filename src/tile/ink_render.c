/* SPDX-License-Identifier: MIT
 * Readies a scene's attachments, and hands its tiles to the pool.
 */
#include "tile/ink_render.h"

#include "tile/ink_tile.h"
#include "util/u_math.h"

/* Tiles that are still owed an earlier clear are owed this one on top of it. */
static void
prepare_attachment(struct ink_scene *scene, unsigned index)
{
   struct ink_attachment *attachment = &scene->framebuffer.attachments[index];
   struct ink_image *image = attachment->image;

   if (!attachment->may_owe_clear || !ink_image_track_tiles(image, scene->tile_shift)) {
      attachment->may_owe_clear = false;
      ink_image_settle(image);
   } else if (scene->cleared >> index & 1) {
      image->owed.any = true;
      for (unsigned i = 0; i < 4; i++) {
         image->owed.value[i] =
            (image->owed.value[i] & ~attachment->clear_bits[i]) | attachment->clear_value[i];
      }
   }
}

static bool
draw_item(void *data, unsigned tile, unsigned worker)
{
   struct ink_scene *scene = data;
   const int64_t start = ink_now();
   ink_draw_tile(scene, tile, worker);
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
      prepare_attachment(scene, index);

   ink_stats_add(scene->stats, INK_COUNT_SCENES, 1);
   scene->job = (struct ink_job){.run = draw_item, .data = scene, .items = scene->tiles};
   const uint64_t ticket = ink_pool_start(pool, &scene->job);

   for (struct ink_image *image = NULL; (image = next_image(scene, image));)
      ink_image_unlock(image, ticket);
   return ticket;
}
