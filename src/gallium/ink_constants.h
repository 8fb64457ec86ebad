/* SPDX-License-Identifier: MIT
 * The values that a draw's generated code reads at run time.
 */
#ifndef INK_CONSTANTS_H
#define INK_CONSTANTS_H

#include "gallium/ink_context.h"

/* For the current program and the open scene. */
void ink_fill_constants(const struct ink_context *context, unsigned viewport,
                        struct ink_constants *constants);

#endif
