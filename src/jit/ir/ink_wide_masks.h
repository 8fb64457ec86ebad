/* SPDX-License-Identifier: MIT
 * A last pass over optimised code, for CPUs that keep masks in vector registers.
 */
#ifndef INK_WIDE_MASKS_H
#define INK_WIDE_MASKS_H

#include "jit/ir/ink_builder.h"

/* Leaves dead code behind. Changes nothing where memory runs out. */
void ink_widen_masks(struct gallivm_state *gallivm);

#endif
