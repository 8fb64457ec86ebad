/* SPDX-License-Identifier: MIT
 * The point and line workloads of a seed.
 */
#ifndef BENCH_GENERATOR_H
#define BENCH_GENERATOR_H

#include "bench/workload.h"

/* Ends with an entry whose name is NULL. Valid until the next call. */
const struct workload *generate_workloads(unsigned seed);

#endif
