/* SPDX-License-Identifier: MIT
 * Chooses the passes that a draw takes through a tile, and makes their keys from the whole one.
 */
#ifndef INK_PASS_KEYS_H
#define INK_PASS_KEYS_H

#include "gallium/ink_bound_state.h"
#include "tile/ink_scene.h"

/* INK_PASS_SHADING means that INK_PASS_LISTING comes before it. */
enum ink_pass ink_choose_pass(const struct ink_state *state, uint32_t debug, bool is_dense,
                              const struct ink_key *whole);

/* The key has been zeroed. */
void ink_fill_pass_key(const struct ink_key *whole, enum ink_pass pass, struct ink_key *key);

struct ink_traits ink_find_traits(const struct ink_state *state, uint32_t debug,
                                  const struct ink_key *whole);

#endif
