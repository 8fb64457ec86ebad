/* SPDX-License-Identifier: MIT
 * The line stipple.
 */
#ifndef INK_LINE_STIPPLE_H
#define INK_LINE_STIPPLE_H

#include "jit/ir/ink_builder.h"

/* The stipple counter at the line's start, with INK_PHASE_BITS of fraction. */
ink_value ink_stipple_phase(struct ink_builder *b, const ink_value *record);

/* The counter is given as a float that holds a whole number. It is in one group, and the group's
 * number modulo 16 is its bit of the pattern.
 */
ink_value ink_stipple_group(struct ink_builder *b, ink_value counter);
ink_value ink_stipple_keeps(struct ink_builder *b, ink_value counter);

/* The first group from this one on that is kept, or that is not; at most 16 further. */
ink_value ink_next_group(struct ink_builder *b, ink_value group, bool kept);

/* The counter at a group's start. */
ink_value ink_group_start(struct ink_builder *b, ink_value group);

#endif
