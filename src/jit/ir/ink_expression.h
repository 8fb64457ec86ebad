/* SPDX-License-Identifier: MIT
 * Looks at the arithmetic behind a value, before LLVM has merged or moved any of it.
 */
#ifndef INK_EXPRESSION_H
#define INK_EXPRESSION_H

#include "jit/ir/ink_builder.h"

/* Whether two values are worked out in the same way. It may miss an equality. */
bool ink_are_equal(ink_value one, ink_value other);

/* The same value, worked out at the builder's place, or NULL if it needs something from a later
 * block. */
ink_value ink_work_out_earlier(struct ink_builder *b, ink_value value);

#endif
