/* SPDX-License-Identifier: MIT
 * Small draws, whose front end runs after their call has returned.
 */
#ifndef INK_SMALL_DRAWS_H
#define INK_SMALL_DRAWS_H

#include "geometry/batch/ink_batch.h"

struct ink_small_draws;

/* The workspaces are shared with large draws, which must call ink_finish_small_draws() first. */
struct ink_small_draws *ink_small_draws_create(struct ink_pool *pool, struct ink_stats *stats,
                                               struct ink_workspace **workspaces);
void ink_small_draws_destroy(struct ink_small_draws *draws);

/* Whether its state lets a draw be put off. */
bool ink_may_put_off(const struct ink_draw *draw);

/* The batch must be the whole draw, and `budget` the most that a batch of its kind may hold. False,
 * with nothing done, if it takes too much memory.
 */
bool ink_put_off(struct ink_small_draws *draws, const struct ink_batch *batch, unsigned budget);

/* No later draw will share a sequence number with those so far. */
void ink_end_merging(struct ink_small_draws *draws);

/* Bins all that were put off. False if any since the last call has lacked memory. */
bool ink_finish_small_draws(struct ink_small_draws *draws);

#endif
