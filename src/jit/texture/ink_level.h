/* SPDX-License-Identifier: MIT
 * Where a mipmap level lies in memory.
 */
#ifndef INK_LEVEL_H
#define INK_LEVEL_H

#include "jit/texture/ink_lookup.h"

/* A member is a scalar where all lanes are known to share it. Distances are in bytes. */
struct ink_level_layout {
   ink_value base, start; /* the first texel is at their sum */
   ink_value size[3];
   ink_value stride[3]; /* the last one also leads from layer to layer */
};

/* `number` counts from the view's first level and must exist; NULL stands for 0. `layer` must exist
 * too, or be NULL.
 */
struct ink_level_layout ink_find_level(struct ink_builder *b, const struct ink_lookup *lookup,
                                       ink_value number, ink_value layer);

ink_value ink_last_level(struct ink_builder *b, const struct ink_lookup *lookup);

/* Of the first level. Along axis 2, an array has its layers. */
ink_value ink_texture_size(struct ink_builder *b, const struct ink_lookup *lookup, unsigned axis);

#endif
