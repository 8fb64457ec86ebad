/* SPDX-License-Identifier: MIT
 * Takes a batch through the front end.
 */
#ifndef INK_RUN_BATCH_H
#define INK_RUN_BATCH_H

#include "geometry/batch/ink_batch.h"

void ink_run_batch(struct ink_batch *batch);

/* The last stages of that, for a batch whose vertices are shaded and primitives assembled. */
void ink_bin_assembled(struct ink_batch *batch, bool needs_clipping);

/*
 * Merging small draws that follow each other into one batch
 */

/* Empty when zeroed. It occupies worker 0's workspace until it is binned. */
struct ink_merged_draws {
   struct ink_draw draw; /* the first; its elements are gone */
   struct ink_batch batch;
   bool needs_clipping;
};

/* Whether a draw can be merged at all, and whether it can be merged with those that wait. */
bool ink_may_merge(const struct ink_draw *draw);
bool ink_may_join(const struct ink_merged_draws *merged, const struct ink_draw *draw);

/* The batch must be the whole draw. */
void ink_merge_draw(struct ink_merged_draws *merged, const struct ink_batch *batch);

#endif
