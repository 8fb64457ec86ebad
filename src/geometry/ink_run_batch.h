/* SPDX-License-Identifier: MIT
 * Takes a batch through the front end.
 */
#ifndef INK_RUN_BATCH_H
#define INK_RUN_BATCH_H

#include "geometry/batch/ink_batch.h"

void ink_run_batch(struct ink_batch *batch);

/* Its last stages, once the vertices are shaded and any lines or triangles are listed. */
void ink_bin_assembled(struct ink_batch *batch, bool needs_clipping);

/*
 * Gathering small draws that follow each other into one batch
 */

/* Zeroed, it is empty. It keeps its workspace until it is binned. */
struct ink_gathering {
   struct ink_draw draw; /* the first; its elements are gone */
   struct ink_batch batch;
   bool needs_clipping;
};

/* Whether a draw can wait for its setup, and whether it can do so with those that are waiting. */
bool ink_may_gather(const struct ink_draw *draw);
bool ink_may_join(const struct ink_gathering *gathering, const struct ink_draw *draw);

/* For the only batch of a draw. */
void ink_gather_draw(struct ink_gathering *gathering, const struct ink_batch *batch);

#endif
