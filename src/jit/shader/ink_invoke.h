/* SPDX-License-Identifier: MIT
 * Emits a shader for a vector of invocations.
 */
#ifndef INK_INVOKE_H
#define INK_INVOKE_H

#include "jit/nir/ink_translate.h"
#include "jit/shader/ink_shader.h"
#include "jit/storage/ink_access.h"

struct ink_invocation {
   const struct ink_shader *shader;
   ink_value bindings, textures;
   const struct ink_texture_key *texture_keys;
   bool has_quads, has_neighbours;
   struct ink_vertex_sink *sink;
   struct ink_memories memories; /* the caller fills in only the shared memory */

   /* Of a shader that has barriers: its scratch memory, and NULL or an activation that outlasts one
    * run.
    */
   ink_value frame;
   const struct ink_activation *activation;

   /* Scalars or vectors of either type; NULL reads as 0. */
   ink_value inputs[INK_ALL_INPUT_SLOTS][4];
   /* Float vectors; NULL where the shader writes nothing. */
   ink_value outputs[INK_OUTPUT_SLOTS][4];
};

/* Runs the shader on the lanes of the mask, and returns those that it did not discard. */
ink_value ink_invoke(struct ink_builder *b, struct ink_invocation *invocation, ink_value mask);

#endif
