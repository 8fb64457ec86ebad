/* SPDX-License-Identifier: MIT
 * Takes a colour to its target.
 */
#ifndef INK_COLOR_WRITE_H
#define INK_COLOR_WRITE_H

#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_pixels.h"

/* Blending or the logic op, the colour mask and the write. */
void ink_write_color(struct ink_builder *b, const struct ink_fragment *fragment,
                     const struct ink_pixels *pixels, unsigned target, ink_value mask);

#endif
