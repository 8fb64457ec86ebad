/* SPDX-License-Identifier: MIT
 * The body of INK_FUNCTION_VERTICES and of INK_FUNCTION_POINTS.
 */
#ifndef INK_VERTEX_FUNCTION_H
#define INK_VERTEX_FUNCTION_H

#include "jit/ir/ink_builder.h"

void ink_emit_vertex_function(struct ink_builder *b);
void ink_emit_rows_function(struct ink_builder *b);

#endif
