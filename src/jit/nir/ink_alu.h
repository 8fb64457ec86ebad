/* SPDX-License-Identifier: MIT
 * A shader's arithmetic.
 */
#ifndef INK_ALU_H
#define INK_ALU_H

#include "jit/nir/ink_values.h"

void ink_emit_alu(struct ink_values *values, nir_alu_instr *alu);

/* About how many instructions it becomes. */
unsigned ink_alu_length(nir_alu_instr *alu);

/* Whether it is a pow that takes a logarithm, where others are multiplied out. */
bool ink_is_long_power(nir_instr *instr);

/* ink_powers.c. Emits a long power that is not yet defined, and perhaps those that follow it. */
void ink_emit_powers(struct ink_values *values, nir_alu_instr *first);

#endif
