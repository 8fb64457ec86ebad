/* SPDX-License-Identifier: MIT
 * Gallium's entry for compute shaders.
 */
#ifndef INK_LAUNCH_GRID_H
#define INK_LAUNCH_GRID_H

#include "pipe/p_context.h"

void ink_init_compute_functions(struct pipe_context *context);

#endif
