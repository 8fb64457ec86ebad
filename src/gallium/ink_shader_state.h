/* SPDX-License-Identifier: MIT
 * Creates and binds shaders, and binds their buffers, textures and samplers.
 */
#ifndef INK_SHADER_STATE_H
#define INK_SHADER_STATE_H

#include "pipe/p_context.h"

void ink_init_shader_functions(struct pipe_context *context);

#endif
