/* SPDX-License-Identifier: MIT
 * Blending of colours that are four bytes in a word.
 */
#ifndef INK_BLEND_BYTES_H
#define INK_BLEND_BYTES_H

#include "jit/ir/ink_builder.h"

ink_value ink_blend_bytes(struct ink_builder *b, unsigned target, ink_value source,
                          ink_value destination);

#endif
