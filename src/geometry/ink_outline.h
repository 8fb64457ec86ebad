/* SPDX-License-Identifier: MIT
 * Polygon modes.
 */
#ifndef INK_OUTLINE_H
#define INK_OUTLINE_H

#include "geometry/ink_batch.h"

/* Queues the batch's faces as glPolygonMode asks. */
void ink_outline_faces(struct ink_batch *batch, bool needs_clipping);

#endif
