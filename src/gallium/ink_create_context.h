/* SPDX-License-Identifier: MIT
 * Creates a context from the modules that implement its functions.
 */
#ifndef INK_CREATE_CONTEXT_H
#define INK_CREATE_CONTEXT_H

#include "pipe/p_screen.h"

struct pipe_context *ink_create_context(struct pipe_screen *screen, void *priv, unsigned flags);

#endif
