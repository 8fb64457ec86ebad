/* SPDX-License-Identifier: MIT
 * A shader's arithmetic.
 */
#ifndef INK_ALU_H
#define INK_ALU_H

#include "jit/nir/ink_values.h"

void ink_emit_alu(struct ink_values *values, nir_alu_instr *alu);

#endif
