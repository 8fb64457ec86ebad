/* SPDX-License-Identifier: MIT
 * Clears of framebuffers, textures and buffers.
 */
#ifndef INK_CLEAR_H
#define INK_CLEAR_H

#include "pipe/p_context.h"

void ink_init_clear_functions(struct pipe_context *context);

#endif
