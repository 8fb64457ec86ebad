/* SPDX-License-Identifier: MIT
 * Maps of buffers and textures.
 */
#ifndef INK_TRANSFER_H
#define INK_TRANSFER_H

#include "pipe/p_context.h"

void ink_init_transfer_functions(struct pipe_context *context);

/* For the screen, whose contexts all use it. */
struct u_transfer_helper *ink_create_transfer_helper(void);

#endif
