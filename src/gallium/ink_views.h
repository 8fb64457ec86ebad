/* SPDX-License-Identifier: MIT
 * Creates sampler views and surfaces.
 */
#ifndef INK_VIEWS_H
#define INK_VIEWS_H

#include "pipe/p_context.h"

void ink_init_view_functions(struct pipe_context *context);

#endif
