/* SPDX-License-Identifier: MIT
 * Scenes: the size of their tiles.
 */
#include <stdlib.h>

#include "support/check.h"
#include "tile/ink_scene.h"

#define SIDE 1024

static unsigned
begin_in(struct ink_scene *scene, struct ink_image *image)
{
   const struct ink_framebuffer framebuffer = {SIDE, SIDE, 1, 1, {{image}}};
   ink_scene_reset(scene);
   CHECK(ink_scene_begin(scene, &framebuffer), "no memory");
   return scene->tile_shift;
}

static void
small_tiles_stay_with_their_target(struct ink_scene *scene)
{
   const struct pipe_resource description = {.target = PIPE_TEXTURE_2D,
                                             .format = PIPE_FORMAT_R8G8B8A8_UNORM,
                                             .width0 = SIDE,
                                             .height0 = SIDE,
                                             .depth0 = 1,
                                             .array_size = 1};
   struct ink_image dense, other;
   ink_image_init(&dense, &description);
   ink_image_init(&other, &description);

   const unsigned usual = begin_in(scene, &dense);
   scene->workers[0].busy_nanoseconds = scene->workers[0].longest_nanoseconds = 50000000;
   ink_scene_adapt_tile_size(scene);
   CHECK(begin_in(scene, &other) == usual, "another target got the small tiles");
   CHECK(begin_in(scene, &dense) == usual - 1, "one heavy tile was not halved");

   ink_image_finish(&other);
   ink_image_finish(&dense);
}

int
main(void)
{
   const unsigned workers = 2;
   struct ink_block_store store;
   struct ink_scene scene;
   ink_block_store_init(&store, workers);
   CHECK(ink_scene_init(&scene, &store, workers, NULL), "no memory");
   small_tiles_stay_with_their_target(&scene);
   ink_scene_finish(&scene);
   ink_block_store_finish(&store);
   return EXIT_SUCCESS;
}
