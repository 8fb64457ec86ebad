/* SPDX-License-Identifier: MIT
 * Conversions between NIR's types, each of which must have a size.
 */
#ifndef INK_CONVERSIONS_H
#define INK_CONVERSIONS_H

#include "jit/nir/ink_values.h"

/* Arithmetic has 32 or 64 bits. These two go from a value to an operand, and from a result back. */
ink_value ink_to_operand(struct ink_builder *b, ink_value value, nir_alu_type type);
ink_value ink_from_result(struct ink_builder *b, ink_value result, nir_alu_type type);

/* From an operand to a result. */
ink_value ink_convert_operand(struct ink_builder *b, ink_value x, nir_alu_type from,
                              nir_alu_type to);

#endif
