/* SPDX-License-Identifier: MIT
 * Finds what GL allows and the driver cannot do.
 */
#ifndef INK_EXCESS_H
#define INK_EXCESS_H

#include "gallium/ink_context.h"

/* What in a stage's shader or bindings is beyond the driver, or NULL. */
const char *ink_find_excess(const struct ink_context *context, enum pipe_shader_type stage);

#endif
