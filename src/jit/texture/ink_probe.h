/* SPDX-License-Identifier: MIT
 * Filters one level at one place.
 */
#ifndef INK_PROBE_H
#define INK_PROBE_H

#include "jit/texture/ink_color.h"
#include "jit/texture/ink_level.h"

struct ink_probe {
   const struct ink_lookup *lookup;
   struct ink_level_layout level;
   ink_value coords[3];
   ink_value face; /* of a cube */
};

struct ink_color ink_take_probe(struct ink_builder *b, const struct ink_probe *probe);

#endif
