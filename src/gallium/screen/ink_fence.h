/* SPDX-License-Identifier: MIT
 * Fences, which any context of any screen may wait for.
 */
#ifndef INK_FENCE_H
#define INK_FENCE_H

#include "pipe/p_screen.h"

void ink_init_fence_functions(struct pipe_screen *screen);

/* NULL when memory runs out. */
struct pipe_fence_handle *ink_create_fence(uint64_t ticket);

#endif
