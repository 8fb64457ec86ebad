/* SPDX-License-Identifier: MIT
 * The plain copy of a compressed texture that shaders sample in its place.
 */
#ifndef INK_DECODED_H
#define INK_DECODED_H

#include "gallium/ink_context.h"

/* Gives a new view one of the copy, which it makes if need be. The texture keeps that alive. There
 * is none where the view gives the blocks another meaning, or the copy would be too large.
 */
void ink_view_decoded(struct ink_context *context, struct ink_view *view);

/* After any write to a texture. */
void ink_update_decoded(struct ink_context *context, struct ink_resource *texture, unsigned level,
                        const struct pipe_box *box);

#endif
