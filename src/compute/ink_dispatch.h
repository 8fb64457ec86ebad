/* SPDX-License-Identifier: MIT
 * Runs a compute shader's work groups on the pool.
 */
#ifndef INK_DISPATCH_H
#define INK_DISPATCH_H

#include "abi/ink_abi.h"
#include "abi/ink_routine.h"
#include "runtime/ink_pool.h"

struct ink_dispatch {
   struct ink_routine *function;
   const struct ink_bindings *bindings;
   const struct ink_storage_use *storage;
   uint32_t grid[3];
   unsigned group_size;     /* in invocations */
   unsigned lanes;          /* of the function */
   unsigned cost;           /* of an invocation, roughly in instructions */
   struct ink_watch *watch; /* NULL unless the shader needs one */
};

/* Returns once all have ended, or the watchdog has given up. False when memory runs
 * out. There must be at least one group.
 */
bool ink_run_dispatch(const struct ink_dispatch *dispatch, struct ink_pool *pool);

#endif
