/* SPDX-License-Identifier: MIT
 * Makes the records of points.
 */
#ifndef INK_POINT_SETUP_H
#define INK_POINT_SETUP_H

#include "jit/vertex/ink_setup.h"

void ink_set_up_point(struct ink_builder *b, struct ink_setup *setup,
                      const struct ink_vertex *vertex, ink_value size, const ink_value *varyings);

#endif
