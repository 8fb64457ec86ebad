/* SPDX-License-Identifier: MIT
 * The parts of a key for the per-fragment operations.
 */
#ifndef INK_OUTPUT_KEYS_H
#define INK_OUTPUT_KEYS_H

#include "gallium/ink_bound_state.h"

/* Fills the colour and target parts, which are zeroed. */
void ink_fill_output_keys(const struct ink_state *state, uint32_t debug, struct ink_key *key);

#endif
