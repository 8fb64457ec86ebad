/* SPDX-License-Identifier: MIT
 * The first tier: runs a module with no compiler. On a CPU with AVX2 each instruction becomes a few
 * of the CPU's own, in one pass. Any other CPU interprets a list of prebuilt kernels.
 */
#ifndef INK_BASELINE_H
#define INK_BASELINE_H

#include "abi/ink_routine.h"
#include "jit/ssa/ink_ssa.h"

/* The level that a module must be emitted for, to run on a CPU of the given one. */
enum ink_cpu_level ink_baseline_level(enum ink_cpu_level cpu);

/* The module has been simplified for the last time. The function is NULL if there is no memory. */
struct ink_executable ink_make_baseline(struct ink_module *module);

#endif
