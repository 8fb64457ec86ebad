/* SPDX-License-Identifier: MIT
 * Draws one tile of a scene.
 */
#ifndef INK_TILE_H
#define INK_TILE_H

#include "tile/ink_scene.h"

/* In the worker's planes. It empties the tile's bins. */
void ink_draw_tile(struct ink_scene *scene, unsigned tile, unsigned worker);

/*
 * Opaque triangles that cover a whole tile, so that what lies beneath need not be drawn
 */

/* The last record of the run that covers the tile, alone or with the next one; or -1. The tile is
 * in GL's coordinates.
 */
int ink_find_cover(const struct ink_run *run, const struct ink_scissor *tile, unsigned samples);

/*
 * Hi-Z: bounds on a tile's depths, by which generated code rejects whole triangles
 */

struct ink_hiz {
   const uint32_t *plane; /* at the tile's first pixel */
   unsigned width, height, samples;

   bool is_valid;
   int32_t upside_down; /* of the draw that the bounds were built for */
   unsigned blocks;     /* that may have changed since the bounds were made */
   struct ink_depth_bounds bounds;
};

void ink_hiz_init(struct ink_hiz *hiz, const uint32_t *plane, unsigned width, unsigned height,
                  unsigned samples);

/* Must be called before each run is drawn. NULL if the run has no bounds to use. */
const struct ink_depth_bounds *ink_hiz_for_run(struct ink_hiz *hiz, const struct ink_run *run,
                                               int bottom);

#endif
