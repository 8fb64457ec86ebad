/* SPDX-License-Identifier: MIT
 * A filtered lookup, from its coordinates to its colour.
 */
#ifndef INK_FILTER_H
#define INK_FILTER_H

#include "jit/texture/ink_lookup.h"

void ink_filter(struct ink_builder *b, const struct ink_lookup *lookup, ink_value rgba[4]);

#endif
