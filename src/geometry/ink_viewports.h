/* SPDX-License-Identifier: MIT
 * Viewport arrays. Each viewport has constants of its own, and later stages see one at a time.
 */
#ifndef INK_VIEWPORTS_H
#define INK_VIEWPORTS_H

#include "geometry/ink_batch.h"

/* Cuts the batch's pieces and rows into runs of one viewport. During each call of `consume`, the
 * batch holds one run, and its draw has that viewport's constants.
 */
void ink_split_by_viewport(struct ink_batch *batch, void (*consume)(struct ink_batch *));

#endif
