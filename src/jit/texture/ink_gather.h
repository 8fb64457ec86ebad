/* SPDX-License-Identifier: MIT
 * textureGather: one channel of each texel that the linear filter would read.
 */
#ifndef INK_GATHER_H
#define INK_GATHER_H

#include "jit/texture/ink_lookup.h"

void ink_gather_texels(struct ink_builder *b, const struct ink_lookup *lookup, ink_value result[4]);

#endif
