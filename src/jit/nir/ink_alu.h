/* SPDX-License-Identifier: MIT
 * A shader's arithmetic on 32-bit scalars.
 */
#ifndef INK_ALU_H
#define INK_ALU_H

#include "jit/nir/ink_values.h"

bool ink_can_emit_alu(const nir_alu_instr *alu);
void ink_emit_alu(struct ink_values *values, nir_alu_instr *alu);

/* The difference along x or y within each 2x2 quad. */
ink_value ink_quad_difference(struct ink_builder *b, ink_value value, bool along_y);

#endif
