/* SPDX-License-Identifier: MIT
 * A shader's texture instructions.
 */
#ifndef INK_NIR_LOOKUP_H
#define INK_NIR_LOOKUP_H

#include "jit/nir/ink_values.h"

void ink_emit_lookup(struct ink_values *values, nir_tex_instr *tex, ink_value mask);

#endif
