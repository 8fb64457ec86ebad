/* SPDX-License-Identifier: MIT
 * Keeps bounds on a tile's depths, by which generated code rejects whole triangles.
 */
#ifndef INK_COARSE_DEPTH_H
#define INK_COARSE_DEPTH_H

#include "tile/ink_scene.h"

struct ink_coarse_depth {
   const uint32_t *plane; /* at the tile's first pixel */
   unsigned width, height, samples;

   bool is_valid;
   int32_t upside_down; /* as the draw had it for which they were made */
   unsigned blocks;     /* that may have changed since the bounds were made */
   struct ink_depth_bounds bounds;
};

void ink_coarse_depth_init(struct ink_coarse_depth *coarse, const uint32_t *plane, unsigned width,
                           unsigned height, unsigned samples);

/* To be asked before each run is drawn. NULL where there are none. */
const struct ink_depth_bounds *ink_bounds_for_run(struct ink_coarse_depth *coarse,
                                                  const struct ink_run *run, int bottom);

#endif
