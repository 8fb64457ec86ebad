/* SPDX-License-Identifier: MIT
 * Gathers small draws that follow each other into one batch.
 */
#ifndef INK_GATHER_DRAWS_H
#define INK_GATHER_DRAWS_H

#include "geometry/ink_batch.h"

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
