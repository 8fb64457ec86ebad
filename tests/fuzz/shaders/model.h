/* SPDX-License-Identifier: MIT
 * Says what a random shader must compute.
 */
#ifndef FUZZ_MODEL_H
#define FUZZ_MODEL_H

#include "fuzz/shaders/tree.h"

/* One element of one copy of a variable. */
struct cell {
   struct value value;
   bool is_set;
   int phase, writer, reader; /* who has used it since the last barrier */
};

struct model {
   const struct shader *shader;
   const char *undefined; /* why the shader has no one right result, or NULL */
   uint32_t results[RESULT_COUNT][4];
   struct cell *cells[COUNT_OF(((struct shader *)0)->variables)];
   int phase;
};

struct model *run_model(const struct shader *shader);
void free_model(struct model *model);

#endif
