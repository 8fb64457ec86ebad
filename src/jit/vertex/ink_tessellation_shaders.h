/* SPDX-License-Identifier: MIT
 * Connects control and evaluation shaders to the records of their patches.
 */
#ifndef INK_TESSELLATION_SHADERS_H
#define INK_TESSELLATION_SHADERS_H

#include "jit/shader/ink_invoke.h"

void ink_emit_control_function(struct ink_builder *b);

/* For the vertices of a vertex function from `first` on, whose records start at these words. */
void ink_provide_domain_points(struct ink_builder *b, struct ink_invocation *shader,
                               ink_value records, ink_value first);

#endif
