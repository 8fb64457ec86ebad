/* SPDX-License-Identifier: MIT
 * The stipple counter across connected lines.
 */
#ifndef INK_STIPPLE_COUNTER_H
#define INK_STIPPLE_COUNTER_H

#include "geometry/ink_batch.h"

/* Puts each line's phase in its record. */
void ink_count_stipple(struct ink_batch *batch, const struct ink_primitives *lines);

/* Tells a finished batch the counter at its start, and returns the one at its end. */
uint32_t ink_carry_stipple(const struct ink_batch *batch, uint32_t phase);

#endif
