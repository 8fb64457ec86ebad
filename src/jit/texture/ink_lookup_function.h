/* SPDX-License-Identifier: MIT
 * Runs a lookup through a function that all lookups of its kind share.
 */
#ifndef INK_LOOKUP_FUNCTION_H
#define INK_LOOKUP_FUNCTION_H

#include "jit/texture/ink_lookup.h"

/* `inlined` counts the instructions that a shader's earlier lookups have copied into it. */
void ink_call_lookup(struct ink_builder *b, const struct ink_lookup *lookup, unsigned *inlined,
                     ink_value rgba[4]);

#endif
