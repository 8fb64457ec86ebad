/* SPDX-License-Identifier: MIT
 * Moves the contents of resources outside a draw call: maps, clears, copies, resolves and blits.
 */
#ifndef INK_TRANSFER_H
#define INK_TRANSFER_H

#include "gallium/context/ink_context.h"

void ink_init_clear_functions(struct pipe_context *context);

void ink_init_blit_functions(struct pipe_context *context);

void ink_init_transfer_functions(struct pipe_context *context);

/* For the screen, whose contexts all use it. */
struct u_transfer_helper *ink_create_transfer_helper(void);

/*
 * Blits that need no generated code
 */

/* Returns false, with nothing done, for a blit that has to be drawn. */
bool ink_blit_directly(struct ink_context *context, const struct pipe_blit_info *info);

#endif
