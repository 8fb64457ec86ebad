/* SPDX-License-Identifier: MIT
 * Copies, resolves and blits.
 */
#ifndef INK_BLIT_H
#define INK_BLIT_H

#include "pipe/p_context.h"

void ink_init_blit_functions(struct pipe_context *context);

#endif
