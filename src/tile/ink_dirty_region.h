/* SPDX-License-Identifier: MIT
 * The dirty region of a scene: bounding shapes that together contain all of its fragments. Tiles
 * load and store only the strips that those shapes meet. Where a scene has many primitives, the
 * region is unbounded: it is the whole framebuffer.
 */
#ifndef INK_DIRTY_REGION_H
#define INK_DIRTY_REGION_H

#include <stdatomic.h>

#include "abi/ink_abi.h"
#include "tile/ink_strips.h"

#define INK_MAX_DIRTY_SHAPES 192

/* A bounding box, or the part of it that is within `margin` of a triangle along each axis. A line
 * is a triangle with two equal corners. Coordinates are those of the target's memory.
 */
struct ink_dirty_shape {
   struct ink_scissor box;
   float margin; /* 0 for the whole box */
   float x[3], y[3];
};

struct ink_dirty_region {
   atomic_uint count; /* more than fit, if it is unbounded */
   struct ink_dirty_shape shapes[INK_MAX_DIRTY_SHAPES];
};

static inline bool
ink_dirty_region_is_bounded(const struct ink_dirty_region *region)
{
   return region->count <= INK_MAX_DIRTY_SHAPES;
}

static inline void
ink_dirty_region_set_all(struct ink_dirty_region *region)
{
   if (ink_dirty_region_is_bounded(region))
      region->count = INK_MAX_DIRTY_SHAPES + 1;
}

/* Several threads may add at once. */
void ink_dirty_region_add(struct ink_dirty_region *region, const struct ink_dirty_shape *shape);

/* Roughly, the pixels of a bounded region. Overlaps count more than once. */
float ink_dirty_region_area(const struct ink_dirty_region *region);

void ink_all_strips(const struct ink_scissor *tile, struct ink_strip_set *strips);

/* The tile's strips that may get a fragment. */
void ink_dirty_strips(const struct ink_dirty_region *region, const struct ink_scissor *tile,
                      struct ink_strip_set *strips);

#endif
