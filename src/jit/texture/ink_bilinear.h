/* SPDX-License-Identifier: MIT
 * A linear filter of our own for the commonest kind of texture.
 */
#ifndef INK_BILINEAR_H
#define INK_BILINEAR_H

#include "abi/ink_key.h"
#include "jit/ir/ink_builder.h"

bool ink_can_filter_pairs(const struct lp_sampler_static_state *unit);

/* `texture` points to the unit's lp_jit_texture. */
void ink_filter_pairs(struct ink_builder *b, const struct lp_sampler_static_state *unit,
                      ink_value texture, const ink_value coords[2], ink_value live,
                      ink_value rgba[4]);

#endif
