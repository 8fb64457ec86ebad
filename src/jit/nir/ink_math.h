/* SPDX-License-Identifier: MIT
 * The transcendental functions, on floats.
 */
#ifndef INK_MATH_H
#define INK_MATH_H

#include "jit/ir/ink_builder.h"

ink_value ink_exp2(struct ink_builder *b, ink_value x);
ink_value ink_log2(struct ink_builder *b, ink_value x);
ink_value ink_sin(struct ink_builder *b, ink_value x);
ink_value ink_cos(struct ink_builder *b, ink_value x);
ink_value ink_pow(struct ink_builder *b, ink_value x, ink_value y);

/* For an exponent that ink_is_small_whole() allows. */
ink_value ink_whole_power(struct ink_builder *b, ink_value x, unsigned exponent);
bool ink_is_small_whole(double exponent);

#endif
