/* SPDX-License-Identifier: MIT
 * The body of the geometry shader's function.
 */
#ifndef INK_GEOMETRY_SHADER_H
#define INK_GEOMETRY_SHADER_H

#include "jit/ir/ink_builder.h"

void ink_emit_geometry_function(struct ink_builder *b);

#endif
