/* SPDX-License-Identifier: MIT
 * Emits a shader, through our NIR translator or gallivm's.
 */
#ifndef INK_INVOKE_H
#define INK_INVOKE_H

#include "jit/ir/ink_builder.h"
#include "jit/shader/ink_shader.h"
#include "jit/storage/ink_access.h"

struct ink_invocation {
   const struct ink_shader *shader;
   ink_value bindings, textures;
   const struct ink_texture_key *texture_keys;
   bool has_quads, has_neighbours;
   const struct lp_build_gs_iface *geometry;
   struct ink_memories memories; /* the caller fills in only a compute shader's own */

   /* Scalars or vectors of either type; NULL reads as 0. */
   ink_value inputs[3 * INK_INPUT_SLOTS][4];
   /* Float vectors; NULL where the shader writes nothing. */
   ink_value outputs[INK_OUTPUT_SLOTS][4];
};

/* Runs the shader on the lanes of the mask, and returns those that it did not discard. */
ink_value ink_invoke(struct ink_builder *b, struct ink_invocation *invocation, ink_value mask);

#endif
