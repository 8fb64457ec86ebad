/* SPDX-License-Identifier: MIT
 * The line stipple.
 */
#ifndef INK_LINE_STIPPLE_H
#define INK_LINE_STIPPLE_H

#include "jit/line/ink_line.h"

/* The stipple counter at the line's start, with INK_PHASE_BITS of fraction. */
ink_value ink_stipple_phase(struct ink_builder *b, const struct ink_line *line);

/* Whether the pattern keeps this value of the counter, a float that holds a whole number. */
ink_value ink_stipple_keeps(struct ink_builder *b, ink_value counter);

#endif
