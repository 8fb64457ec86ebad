/* SPDX-License-Identifier: MIT
 * Queues a polygon that is drawn with POLYGON_SMOOTH.
 */
#ifndef INK_SMOOTH_POLYGON_H
#define INK_SMOOTH_POLYGON_H

#include "geometry/ink_emit.h"

/* `area` has the polygon's sign: positive if it runs counter-clockwise. */
void ink_enqueue_smooth(struct ink_batch *batch, const uint32_t *polygon, uint32_t count,
                        int64_t area, struct ink_queued shared);

#endif
