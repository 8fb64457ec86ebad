/* SPDX-License-Identifier: MIT
 * Sets of lanes, in the form that the CPU works on best. Masks combine with ink_and(), ink_or() and
 * ink_not(), and can be kept in variables.
 */
#ifndef INK_MASK_H
#define INK_MASK_H

#include "jit/ir/ink_builder.h"

/* From truth values, or from NIR's 0 and ~0. ink_read_truth() is the way back. */
ink_value ink_mask_of(struct ink_builder *b, ink_value truth);
ink_value ink_mask_has_lanes(struct ink_builder *b, ink_value mask);

/* Whether truth values are better combined as masks even within a block. */
bool ink_prefers_masks(const struct ink_builder *b);

#endif
