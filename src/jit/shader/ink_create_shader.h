/* SPDX-License-Identifier: MIT
 * Makes a shader from the NIR that the state tracker hands over.
 */
#ifndef INK_CREATE_SHADER_H
#define INK_CREATE_SHADER_H

#include "jit/shader/ink_shader.h"

/* For the local arrays of one invocation. The offsets of all lanes then fit in 32 bits. */
#define INK_MAX_ARRAY_MIB 64

extern const nir_shader_compiler_options ink_nir_options;

bool ink_has_room_for_arrays(nir_shader *nir);

/* Takes the NIR, whose arrays must have room. Returns NULL when memory runs out. */
struct ink_shader *ink_shader_create(nir_shader *nir);

#endif
