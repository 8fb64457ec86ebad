/* SPDX-License-Identifier: MIT
 * A lookup of one texel by its integer coordinates.
 */
#ifndef INK_TEXEL_FETCH_H
#define INK_TEXEL_FETCH_H

#include "jit/texture/ink_color.h"

struct ink_color ink_fetch_texel(struct ink_builder *b, const struct ink_lookup *lookup);

#endif
