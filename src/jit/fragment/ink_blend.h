/* SPDX-License-Identifier: MIT
 * Blending in floating point, for any format.
 */
#ifndef INK_BLEND_H
#define INK_BLEND_H

#include "jit/ir/ink_builder.h"

void ink_blend(struct ink_builder *b, unsigned target, const ink_value source[4],
               const ink_value second_source[4], const ink_value destination[4],
               ink_value result[4]);

/* The blend colour, as bytes in a byte target's order. */
ink_value ink_blend_color_bytes(struct ink_builder *b, enum pipe_format format);

#endif
