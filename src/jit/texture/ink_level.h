/* SPDX-License-Identifier: MIT
 * Where a mipmap level lies in memory.
 */
#ifndef INK_LEVEL_H
#define INK_LEVEL_H

#include "jit/texture/ink_lookup.h"

/* A member is a scalar where all lanes are known to share it. Distances are in bytes, and have 64
 * bits in a large texture.
 */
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

/* From a layer coordinate that is a float, and a cube's face. NULL if there is neither. */
ink_value ink_find_layer(struct ink_builder *b, const struct ink_lookup *lookup, ink_value face);

/* Of `count` steps, which has 32 bits. */
static inline ink_value
ink_distance(struct ink_builder *b, ink_value count, ink_value stride)
{
   return ink_mul(b, ink_convert(b, count, ink_element_type(stride)), stride);
}

static inline ink_value
ink_advance(struct ink_builder *b, ink_value start, ink_value count, ink_value stride)
{
   return ink_add(b, ink_distance(b, count, stride), start);
}

ink_value ink_last_level(struct ink_builder *b, const struct ink_lookup *lookup);

/* Of the first level. Along axis 2, an array has its layers. */
ink_value ink_texture_size(struct ink_builder *b, const struct ink_lookup *lookup, unsigned axis);

#endif
