/* SPDX-License-Identifier: MIT
 * Turns a shader's texture operation into a lookup for our own sampler.
 */
#ifndef INK_READ_LOOKUP_H
#define INK_READ_LOOKUP_H

#include "jit/texture/ink_lookup.h"

/* A shader's texture units. */
struct ink_units {
   unsigned count;
   const struct lp_sampler_static_state *keys;
   ink_value textures; /* their lp_jit_texture, followed by their lp_jit_sampler */
   bool has_quads;     /* the lanes are 2x2 quads of pixels */
   bool filters_pairs;
};

/* False for an operation, a format or a mode that is left to gallivm. */
bool ink_read_lookup(struct ink_builder *b, const struct ink_units *units,
                     const struct lp_sampler_params *asked, struct ink_lookup *lookup);

#endif
