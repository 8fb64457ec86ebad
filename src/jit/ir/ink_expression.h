/* SPDX-License-Identifier: MIT
 * Looks at the arithmetic behind a value, before any of it has been merged or moved.
 */
#ifndef INK_EXPRESSION_H
#define INK_EXPRESSION_H

#include "jit/ir/ink_builder.h"

/* Whether two values are worked out in the same way. It may miss an equality. */
bool ink_are_equal(ink_value one, ink_value other);

/* The integer that a float was unpacked from as an 8-bit channel, or NULL. */
ink_value ink_byte_behind(ink_value value);

#endif
