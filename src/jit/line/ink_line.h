/* SPDX-License-Identifier: MIT
 * Lines: their setup, and their shapes for the loop over cells.
 */
#ifndef INK_LINE_H
#define INK_LINE_H

#include "jit/raster/ink_raster.h"
#include "jit/vertex/ink_setup.h"

void ink_set_up_line(struct ink_builder *b, struct ink_setup *setup, struct ink_vertex ends[2]);

struct ink_shape_emitters ink_aliased_line_emitters(const struct ink_key *key);

/* Smooth and multisampled lines. */
struct ink_shape_emitters ink_rectangle_emitters(void);

#endif
