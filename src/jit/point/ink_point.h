/* SPDX-License-Identifier: MIT
 * Points: their setup, and the routes that draw them.
 */
#ifndef INK_POINT_H
#define INK_POINT_H

#include "jit/vertex/ink_setup.h"

void ink_set_up_point(struct ink_builder *b, struct ink_setup *setup,
                      const struct ink_vertex *vertex, ink_value size, const ink_value *varyings);

/* The most records that one of the routes below takes at a time. */
#define INK_POINT_CHUNK 32

void ink_draw_points(struct ink_builder *b, ink_value records, ink_value count);
void ink_draw_packed_points(struct ink_builder *b, ink_value records, ink_value count);
void ink_draw_smooth_points(struct ink_builder *b, ink_value records, ink_value count);

ink_value ink_point_record(struct ink_builder *b, ink_value records, ink_value index);

#endif
