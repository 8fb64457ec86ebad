/* SPDX-License-Identifier: MIT
 * Generated code's side of a compressed texture's decoder; see struct ink_decoder.
 */
#ifndef INK_DECODED_TEXELS_H
#define INK_DECODED_TEXELS_H

#include "jit/texture/ink_lookup.h"

/* A scalar: whether the texels at all these offsets are ready. */
ink_value ink_are_decoded(struct ink_builder *b, const struct ink_lookup *lookup,
                          ink_value offsets);

/* Leaves the texels' words at `result`, a vector each, whether they are ready or not. */
void ink_call_decoder(struct ink_builder *b, const struct ink_lookup *lookup, ink_value offsets,
                      ink_value result);

#endif
