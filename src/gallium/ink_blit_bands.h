/* SPDX-License-Identifier: MIT
 * Blits from an image that is too large to sample.
 */
#ifndef INK_BLIT_BANDS_H
#define INK_BLIT_BANDS_H

#include <stdbool.h>

#include "pipe/p_context.h"

/* False when memory runs out. */
bool ink_blit_in_bands(struct pipe_context *context, const struct pipe_blit_info *info);

#endif
