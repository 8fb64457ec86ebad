/* SPDX-License-Identifier: MIT
 * What a shader can index: its uniform buffers and its own arrays.
 */
#ifndef INK_ARRAYS_H
#define INK_ARRAYS_H

#include "jit/nir/ink_values.h"

/* The buffer's number must be a constant. What lies beyond its end reads as 0. */
void ink_emit_buffer_load(struct ink_values *values, nir_intrinsic_instr *load);

/* An array is a NIR register. It starts as zeros, and an index beyond it means its last element. */
void ink_emit_array(struct ink_values *values, nir_intrinsic_instr *declaration);
void ink_emit_array_load(struct ink_values *values, nir_intrinsic_instr *load);
/* A NULL mask stands for all lanes. */
void ink_emit_array_store(struct ink_values *values, nir_intrinsic_instr *store, ink_value mask);

#endif
