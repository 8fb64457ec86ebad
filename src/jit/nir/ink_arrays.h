/* SPDX-License-Identifier: MIT
 * What a shader can index: its uniform buffers, its constant tables and its own scratch memory.
 */
#ifndef INK_ARRAYS_H
#define INK_ARRAYS_H

#include "jit/nir/ink_values.h"

/* From a uniform buffer, whose number must be a constant, or from the shader's tables. What lies
 * beyond the end reads as 0.
 */
bool ink_is_constant_load(const nir_instr *instr);
void ink_emit_constant_load(struct ink_values *values, nir_intrinsic_instr *load);

/* The offset must be in range in every lane. A NULL mask stands for all lanes. */
void ink_emit_scratch_load(struct ink_values *values, nir_intrinsic_instr *load);
void ink_emit_scratch_store(struct ink_values *values, nir_intrinsic_instr *store, ink_value mask);

#endif
