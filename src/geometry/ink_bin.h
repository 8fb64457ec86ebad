/* SPDX-License-Identifier: MIT
 * Puts records in the bins of the tiles that they touch.
 */
#ifndef INK_BIN_H
#define INK_BIN_H

#include "geometry/ink_batch.h"

/* Bins the records that setup has made. `layers` has one for each, or is NULL. */
void ink_bin_records(struct ink_batch *batch, enum ink_class class, uint32_t count,
                     const uint32_t *layers);

#endif
