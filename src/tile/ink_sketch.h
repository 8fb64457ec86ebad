/* SPDX-License-Identifier: MIT
 * A sketch of a scene that has few primitives: shapes that together contain all of its fragments.
 * Tiles then load and store only the strips that those shapes meet.
 */
#ifndef INK_SKETCH_H
#define INK_SKETCH_H

#include <stdatomic.h>

#include "abi/ink_abi.h"
#include "tile/ink_strips.h"

#define INK_MAX_HULLS 192

/* A box, or that part of it which is within `reach` of a triangle along each axis. A line is a
 * triangle with two equal corners. Coordinates are those of the target's memory.
 */
struct ink_hull {
   struct ink_scissor box;
   float reach; /* 0 for the whole box */
   float x[3], y[3];
};

struct ink_sketch {
   atomic_uint count; /* more than fit, once it is given up */
   struct ink_hull hulls[INK_MAX_HULLS];
};

static inline bool
ink_sketch_is_whole(const struct ink_sketch *sketch)
{
   return sketch->count <= INK_MAX_HULLS;
}

static inline void
ink_sketch_give_up(struct ink_sketch *sketch)
{
   if (ink_sketch_is_whole(sketch))
      sketch->count = INK_MAX_HULLS + 1;
}

/* Several threads may add at once. */
void ink_sketch_add(struct ink_sketch *sketch, const struct ink_hull *hull);

/* Roughly how many pixels the shapes have, those that overlap counted again. */
float ink_sketch_area(const struct ink_sketch *sketch);

void ink_all_strips(const struct ink_scissor *tile, struct ink_strip_set *strips);

/* The tile's strips that may get a fragment. */
void ink_sketched_strips(const struct ink_sketch *sketch, const struct ink_scissor *tile,
                         struct ink_strip_set *strips);

#endif
