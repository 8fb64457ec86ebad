/* SPDX-License-Identifier: MIT
 * The level of detail, and what follows from it for each lane.
 */
#ifndef INK_DETAIL_H
#define INK_DETAIL_H

#include "jit/texture/ink_lookup.h"

/* A member is NULL where the sampler's state leaves no choice. */
struct ink_detail {
   ink_value level;
   ink_value next_share; /* of the level after it, from 0 to below 1 */
   ink_value minifies;   /* where the two filters differ */
   ink_value probes;     /* in each level, as a float */
   ink_value step[3];    /* from one probe to the next */
};

/* A cube's coordinates and gradients must be those on the face. */
struct ink_detail ink_choose_detail(struct ink_builder *b, const struct ink_lookup *lookup);

/* textureQueryLod (GLSL 4.60, section 8.9.1): the levels that are read, and the level of detail
 * before any clamp.
 */
void ink_query_lod(struct ink_builder *b, const struct ink_lookup *lookup, ink_value result[2]);

#endif
