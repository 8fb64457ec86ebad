/* SPDX-License-Identifier: MIT
 * Draw calls.
 */
#ifndef INK_DRAW_CALL_H
#define INK_DRAW_CALL_H

#include "pipe/p_context.h"

void ink_init_draw_functions(struct pipe_context *context);

#endif
