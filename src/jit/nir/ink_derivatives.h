/* SPDX-License-Identifier: MIT
 * A fragment shader's derivatives.
 */
#ifndef INK_DERIVATIVES_H
#define INK_DERIVATIVES_H

#include "jit/nir/ink_values.h"

#define INK_NO_AXIS 2

/* 0 for d/dx, 1 for d/dy, and INK_NO_AXIS for any other instruction. */
unsigned ink_derivative_axis(const nir_instr *instr);

static inline bool
ink_is_derivative(const nir_instr *instr)
{
   return ink_derivative_axis(instr) != INK_NO_AXIS;
}

/* The change to the next pixel of a value that this block uses. */
ink_value ink_difference(struct ink_values *values, const nir_block *block, nir_scalar value,
                         unsigned axis);

/* Whether neighbours can stand in for quads in all of the shader's derivatives and lookups. */
bool ink_can_use_neighbours(nir_shader *nir);

#endif
