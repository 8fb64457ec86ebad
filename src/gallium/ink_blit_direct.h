/* SPDX-License-Identifier: MIT
 * Blits that need no generated code.
 */
#ifndef INK_BLIT_DIRECT_H
#define INK_BLIT_DIRECT_H

#include "gallium/ink_context.h"

/* Returns false, with nothing done, for a blit that has to be drawn. */
bool ink_blit_directly(struct ink_context *context, const struct pipe_blit_info *info);

#endif
