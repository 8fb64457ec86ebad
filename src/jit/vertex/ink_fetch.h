/* SPDX-License-Identifier: MIT
 * Reads vertex attributes, a vertex in each lane.
 */
#ifndef INK_FETCH_H
#define INK_FETCH_H

#include "jit/ir/ink_builder.h"

void ink_fetch_attributes(struct ink_builder *b, ink_value indices, ink_value attributes[][4]);

#endif
