/* SPDX-License-Identifier: MIT
 * A record's footprint: the pixels that its primitive may touch. The binner cuts it into tiles, and
 * a tile that has few records loads and stores only the strips under their footprints.
 */
#ifndef INK_FOOTPRINT_H
#define INK_FOOTPRINT_H

#include <math.h>

#include "abi/ink_key.h"
#include "tile/ink_scene.h"

/* In pixels: more than rounding can move an edge by. */
#define INK_FOOTPRINT_SLACK 0.125f

/* All that is within `margin` of a triangle along each axis. A line has two equal corners. */
struct ink_bounding_shape {
   float corners[3][2];
   float margin;
};

struct ink_interval {
   float low, high;
};

/* From a triangle's record. */
static inline void
ink_bound_triangle(const int32_t *record, struct ink_bounding_shape *shape)
{
   for (unsigned i = 0; i < 6; i++)
      shape->corners[i / 2][i % 2] = (float)record[i] / INK_ONE;
   shape->margin = INK_FOOTPRINT_SLACK;
}

/* How far the shape reaches along the other axis, within a slab across this one. A triangle is
 * convex, so that is from the lowest to the highest point of its edges there.
 */
static inline struct ink_interval
ink_extent_in_slab(const struct ink_bounding_shape *shape, unsigned axis, struct ink_interval slab)
{
   struct ink_interval extent = {INFINITY, -INFINITY};
   for (unsigned i = 0; i < 3; i++) {
      const float *start = shape->corners[i], *end = shape->corners[(i + 1) % 3];
      const float run = end[axis] - start[axis], rise = end[!axis] - start[!axis];
      const float from = MAX2(MIN2(start[axis], end[axis]), slab.low - shape->margin);
      const float to = MIN2(MAX2(start[axis], end[axis]), slab.high + shape->margin);
      if (from > to)
         continue;

      const float one = start[!axis] + (run ? (from - start[axis]) / run * rise : 0);
      const float other = start[!axis] + (run ? (to - start[axis]) / run * rise : rise);
      extent = (struct ink_interval){MIN3(extent.low, one, other), MAX3(extent.high, one, other)};
   }
   return (struct ink_interval){extent.low - shape->margin, extent.high + shape->margin};
}

/* Footprints that cost more than this many boxes save less than they take. */
#define INK_FOOTPRINT_BUDGET 96

static inline unsigned
ink_footprint_cost(const struct ink_run *run)
{
   return run->count * (ink_is_point(run->source->traits.shape) ? 1 : 4);
}

/* These take boxes in the target's memory, and add to the tile's strips. */
void ink_add_box(const struct ink_scissor *box, const struct ink_scissor *tile,
                 struct ink_strip_set *strips);
void ink_add_footprints(const struct ink_run *run, const struct ink_scissor *tile,
                        struct ink_strip_set *strips);

#endif
