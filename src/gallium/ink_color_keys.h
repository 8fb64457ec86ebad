/* SPDX-License-Identifier: MIT
 * A line's colour in fixed point all the way from its vertices to the target.
 */
#ifndef INK_COLOR_KEYS_H
#define INK_COLOR_KEYS_H

#include "gallium/ink_bound_state.h"

/* For a draw of lines alone, whose key has its varyings and its colour part. Where the colour can
 * be carried so, this takes it out of the varyings.
 */
void ink_try_to_carry_color(const struct ink_state *state, struct ink_key *key,
                            struct ink_vertex_key *vertex);

#endif
