/* SPDX-License-Identifier: MIT
 * A filtered lookup, from its coordinates to its colour.
 */
#ifndef INK_FILTER_H
#define INK_FILTER_H

#include "jit/texture/ink_color.h"

struct ink_color ink_filter(struct ink_builder *b, struct ink_lookup lookup);

#endif
