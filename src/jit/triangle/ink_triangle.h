/* SPDX-License-Identifier: MIT
 * Triangles: their setup, and their shape for the loop over cells.
 */
#ifndef INK_TRIANGLE_H
#define INK_TRIANGLE_H

#include "jit/raster/ink_raster.h"
#include "jit/vertex/ink_setup.h"

void ink_set_up_triangle(struct ink_builder *b, struct ink_setup *setup,
                         struct ink_vertex corners[3]);

struct ink_shape_emitters ink_triangle_emitters(const struct ink_key *key);

#endif
