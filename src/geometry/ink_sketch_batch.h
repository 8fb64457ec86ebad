/* SPDX-License-Identifier: MIT
 * Adds a batch's primitives to its scene's sketch.
 */
#ifndef INK_SKETCH_BATCH_H
#define INK_SKETCH_BATCH_H

#include "geometry/ink_batch.h"

/* After setup, for all that is binned. Points need no `primitives`. A batch that bins without this
 * makes the scene give up its sketch.
 */
void ink_sketch_primitives(struct ink_batch *batch, enum ink_class class, uint32_t count,
                           const struct ink_primitives *primitives);

#endif
