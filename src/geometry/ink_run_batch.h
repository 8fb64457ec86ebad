/* SPDX-License-Identifier: MIT
 * Takes a batch through the front end.
 */
#ifndef INK_RUN_BATCH_H
#define INK_RUN_BATCH_H

#include "geometry/ink_batch.h"

void ink_run_batch(struct ink_batch *batch);

/* Its last stages, once the vertices are shaded and any lines or triangles are listed. */
void ink_bin_assembled(struct ink_batch *batch, bool needs_clipping);

#endif
