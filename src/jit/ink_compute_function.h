/* SPDX-License-Identifier: MIT
 * Emits the body of INK_FUNCTION_COMPUTE.
 */
#ifndef INK_COMPUTE_FUNCTION_H
#define INK_COMPUTE_FUNCTION_H

#include "jit/ir/ink_builder.h"

void ink_emit_compute_function(struct ink_builder *b);

#endif
