/* SPDX-License-Identifier: MIT
 * Makes the records of triangles.
 */
#ifndef INK_TRIANGLE_SETUP_H
#define INK_TRIANGLE_SETUP_H

#include "jit/vertex/ink_setup.h"

void ink_set_up_triangle(struct ink_builder *b, struct ink_setup *setup,
                         struct ink_vertex corners[3]);

/* The first and last pixel along an axis with a centre or sample between three corners. */
void ink_triangle_span(struct ink_builder *b, const ink_value corners[3], ink_value *min,
                       ink_value *max);

#endif
