/* SPDX-License-Identifier: MIT
 * Bounds the stack that a shader's generated code takes.
 */
#ifndef INK_SHADER_STACK_H
#define INK_SHADER_STACK_H

#include "jit/shader/ink_shader.h"

/* For its local arrays. NULL needs none. */
uint64_t ink_array_stack_bytes(const struct ink_shader *shader, unsigned lanes);

/* Prepares the shader on a large enough stack, and has room kept for its code from then on. Takes
 * the state's NIR, and returns NULL when memory runs out.
 */
struct ink_shader *ink_prepare_shader(struct pipe_screen *screen,
                                      const struct pipe_shader_state *state, unsigned lanes,
                                      uint32_t debug);

#endif
