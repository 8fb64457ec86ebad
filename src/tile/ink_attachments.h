/* SPDX-License-Identifier: MIT
 * A tile's attachments, on their way into a worker's planes and back. Private to this folder.
 */
#ifndef INK_ATTACHMENTS_H
#define INK_ATTACHMENTS_H

#include "tile/ink_load_store.h"
#include "tile/ink_scene.h"

struct ink_tile {
   struct ink_scene *scene;
   struct ink_scene_worker *worker;
   unsigned layer;
   struct ink_scissor box; /* in the target's memory */
   int width, height;
   struct ink_strip_set all;

   /* For each attachment that is loaded. */
   struct ink_tile_view views[INK_ATTACHMENTS];
   const struct ink_strip_set *strips[INK_ATTACHMENTS];
   struct ink_strip_flags own_flags[INK_ATTACHMENTS][INK_TILE_COLUMNS];
};

void ink_open_tile(struct ink_tile *tile, struct ink_scene *scene, unsigned index, unsigned worker);

static inline int
ink_margin_pixels(unsigned samples)
{
   return (int)(INK_TILE_MARGIN * ink_tile_stride(samples));
}

/* At the tile's first pixel. */
uint32_t *ink_planes_of(const struct ink_tile *tile, unsigned attachment);

/* Carries out all clears of an attachment that no run of this tile uses. */
void ink_only_clear(struct ink_tile *tile, unsigned attachment);

/* `drawn` has the strips that runs may touch, and must last. It is NULL if they replace all. */
void ink_load_attachment(struct ink_tile *tile, unsigned attachment,
                         const struct ink_strip_set *drawn);
void ink_store_attachment(struct ink_tile *tile, unsigned attachment);

#endif
