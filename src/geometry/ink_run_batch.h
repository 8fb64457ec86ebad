/* SPDX-License-Identifier: MIT
 * Takes a batch through the front end.
 */
#ifndef INK_RUN_BATCH_H
#define INK_RUN_BATCH_H

#include "geometry/batch/ink_batch.h"

/* In vertices. A smaller batch is not worth waking a worker. */
#define INK_MIN_BUDGET 768

/* Gives the batch the worker's entry of `workspaces`. False when memory runs out. */
bool ink_assign_worker(struct ink_batch *batch, struct ink_workspace **workspaces, unsigned worker);

void ink_run_batch(struct ink_batch *batch);

/* The last stages of that, for a batch whose vertices are shaded and primitives assembled. */
void ink_bin_assembled(struct ink_batch *batch, bool needs_clipping);

/* For the thread that records, once the batch has run. Returns whether it was binned whole. */
bool ink_add_to_scene(const struct ink_batch *batch);

#endif
