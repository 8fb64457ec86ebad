/* SPDX-License-Identifier: MIT
 * A workload's vertices and indices, in the program's own memory.
 */
#ifndef BENCH_MODEL_H
#define BENCH_MODEL_H

#include <stdint.h>

#include "bench/workload.h"
#include "support/target.h"

#define RESTART_INDEX UINT32_MAX

struct model {
   float (*positions)[3];
   long vertex_count;
   uint32_t *indices; /* or NULL */
   long index_count;
   long instances;
};

struct model model_make(const struct workload *workload, const struct target *target, double scale);
void model_free(struct model model);

/* trails.c; fills in the positions, and the indices of strips */
void model_lay_trails(struct model *model, const struct workload *workload,
                      const struct target *target);

#endif
