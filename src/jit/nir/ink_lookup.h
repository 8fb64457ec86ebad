/* SPDX-License-Identifier: MIT
 * A shader's texture instructions.
 */
#ifndef INK_LOOKUP_H
#define INK_LOOKUP_H

#include "jit/nir/ink_values.h"

bool ink_can_emit_lookup(const nir_tex_instr *tex);
void ink_emit_lookup(struct ink_values *values, nir_tex_instr *tex, ink_value mask);

#endif
