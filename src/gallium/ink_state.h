/* SPDX-License-Identifier: MIT
 * Creates and binds the fixed-function state, vertex buffers and the framebuffer.
 */
#ifndef INK_STATE_H
#define INK_STATE_H

#include "pipe/p_context.h"

void ink_init_state_functions(struct pipe_context *context);

#endif
