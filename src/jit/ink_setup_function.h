/* SPDX-License-Identifier: MIT
 * The body of INK_FUNCTION_SETUP.
 */
#ifndef INK_SETUP_FUNCTION_H
#define INK_SETUP_FUNCTION_H

#include "jit/ir/ink_builder.h"

void ink_emit_setup_function(struct ink_builder *b);

#endif
