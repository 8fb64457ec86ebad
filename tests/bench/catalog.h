/* SPDX-License-Identifier: MIT
 * Every workload, generated or fixed, in one list.
 */
#ifndef BENCH_CATALOG_H
#define BENCH_CATALOG_H

#include "bench/workload.h"

/* Ends with an entry whose name is NULL. Valid until the next call. */
const struct workload *catalog_make(unsigned seed);

/* Or NULL. */
const struct workload *catalog_find(const struct workload *catalog, const char *name);

#endif
