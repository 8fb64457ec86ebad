/* SPDX-License-Identifier: MIT
 * The batches of an evaluation round: patches in, points, lines or triangles out.
 */
#ifndef INK_EVALUATE_H
#define INK_EVALUATE_H

#include "geometry/ink_batch.h"

/* Lists the batch's primitives, some at a time. During each call of `consume`, the batch has them
 * as one piece, and the workspace's slots are their corners.
 */
void ink_tessellate(struct ink_batch *batch, void (*consume)(struct ink_batch *));

/* Runs the evaluation shader on their vertices, and returns whether any needs clipping. */
bool ink_evaluate_vertices(struct ink_batch *batch);

#endif
