/* SPDX-License-Identifier: MIT
 * The faces of a cube map, and the edges between them.
 */
#ifndef INK_CUBE_H
#define INK_CUBE_H

#include "jit/texture/ink_level.h"
#include "jit/texture/ink_wrap.h"

/* Replaces the direction and its gradients with those on the face, and returns the face. */
ink_value ink_project_to_face(struct ink_builder *b, struct ink_lookup *lookup);

/* The four texels of two spans that may leave their face, row by row. */
struct ink_cube_texels {
   ink_value offsets[4];
   ink_value missing[4]; /* beyond a corner, where only three faces meet */
};

struct ink_cube_texels ink_cross_edges(struct ink_builder *b, const struct ink_level_layout *level,
                                       ink_value face, const struct ink_span spans[2]);

#endif
