/* SPDX-License-Identifier: MIT
 * The patterns of points and primitives that the tessellator makes for a patch's levels.
 */
#ifndef INK_PATTERN_H
#define INK_PATTERN_H

#include "geometry/batch/ink_pipeline.h"

struct ink_pattern {
   uint32_t points, primitives;
   const float *u, *v;
   const uint16_t *corners; /* of each line or triangle */
};

/* For one thread. Creating it may fail, and NULL can be destroyed. */
struct ink_pattern_cache *ink_pattern_cache_create(void);
void ink_pattern_cache_destroy(struct ink_pattern_cache *cache);

/* Levels are the four outer ones and the two inner ones, and may be any floats. */
uint32_t ink_most_primitives(const struct ink_domain *domain, const float levels[6]);

/* It lasts until the next call. NULL when memory runs out. */
const struct ink_pattern *ink_find_pattern(struct ink_pattern_cache *cache,
                                           const struct ink_domain *domain, const float levels[6]);

#endif
