/* SPDX-License-Identifier: MIT
 * NIR lets a value be used after its side of an if, with no phi, when the other side jumps away.
 * A value that does not change in its loop has no phi after it either. A translator may skip a side
 * or a loop, so a value that escapes in these ways needs a variable.
 */
#ifndef INK_ESCAPES_H
#define INK_ESCAPES_H

#include "compiler/nir/nir.h"

/* Needs the blocks' indices. */
bool ink_escapes(const nir_def *def);

/* For gallivm, which would emit invalid code. */
void ink_move_escapes_to_registers(nir_shader *nir);

#endif
