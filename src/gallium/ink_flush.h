/* SPDX-License-Identifier: MIT
 * Flushes, barriers and waits for fences.
 */
#ifndef INK_FLUSH_H
#define INK_FLUSH_H

#include "pipe/p_context.h"

void ink_init_flush_functions(struct pipe_context *context);

#endif
