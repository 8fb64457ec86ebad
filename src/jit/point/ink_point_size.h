/* SPDX-License-Identifier: MIT
 * The size that a point is drawn with.
 */
#ifndef INK_POINT_SIZE_H
#define INK_POINT_SIZE_H

#include "jit/ir/ink_builder.h"

/* The derived size, at least the fade threshold, and the factor for alpha. */
struct ink_point_size {
   ink_value width, fade;
};

struct ink_point_size ink_derive_point_size(struct ink_builder *b, ink_value written);

#endif
