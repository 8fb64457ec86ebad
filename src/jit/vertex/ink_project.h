/* SPDX-License-Identifier: MIT
 * Takes a vertex shader's outputs to the window, a vertex in each lane.
 */
#ifndef INK_PROJECT_H
#define INK_PROJECT_H

#include "jit/shader/ink_invoke.h"

struct ink_vertex {
   ink_value index; /* among the batch's vertices */
   ink_value x, y;  /* in the window, snapped to fixed point */
   ink_value z, inverse_w;
   ink_value color[2];  /* where a line carries it */
   ink_value sides;     /* enum ink_clip_code, of which only the four sides count */
   ink_value unclipped; /* within the guard band, and all planes but the four sides */
};

struct ink_clip_masks {
   ink_value view;   /* enum ink_clip_code */
   ink_value planes; /* a bit for each user plane that the vertex is outside */
   ink_value inside_sides;
};

/* What the shader leaves out reads as (0, 0, 0, 1). */
ink_value ink_vertex_output(struct ink_builder *b, const struct ink_invocation *shader,
                            unsigned slot, unsigned c);

struct ink_clip_masks ink_project(struct ink_builder *b, const struct ink_invocation *shader,
                                  struct ink_vertex *vertex);

/* For the C code that assembles and clips. `at` is the entry for lane 0. */
void ink_store_channel(struct ink_builder *b, ink_value at, unsigned channel, ink_value value);
void ink_store_vertex(struct ink_builder *b, const struct ink_invocation *shader,
                      const struct ink_vertex *vertex, struct ink_clip_masks codes, ink_value at);

#endif
