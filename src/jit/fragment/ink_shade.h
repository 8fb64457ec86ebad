/* SPDX-License-Identifier: MIT
 * Runs the fragment shader.
 */
#ifndef INK_SHADE_H
#define INK_SHADE_H

#include "jit/fragment/ink_fragment.h"

void ink_shade(struct ink_builder *b, struct ink_fragment *fragment);

#endif
