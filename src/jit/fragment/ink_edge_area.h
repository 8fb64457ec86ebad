/* SPDX-License-Identifier: MIT
 * The part of a pixel on one side of a straight edge.
 */
#ifndef INK_EDGE_AREA_H
#define INK_EDGE_AREA_H

#include "jit/ir/ink_builder.h"

/* The area of a pixel between its centre and a straight edge at a signed distance. The edge's
 * normal has the components `major` and `minor`, with major >= minor >= 0.
 */
ink_value ink_area_up_to_edge(struct ink_builder *b, ink_value distance, ink_value major,
                              ink_value minor);

#endif
