/* SPDX-License-Identifier: MIT
 * Shows generated code to people and to perf.
 */
#ifndef INK_DUMP_H
#define INK_DUMP_H

#include <stdint.h>

struct gallivm_state;
struct lp_cached_code;

/* Prints the optimised module to stderr, as the debug flags ask. */
void ink_dump_module(struct gallivm_state *gallivm, uint32_t debug);

void ink_add_to_perf_map(const char *name, const void *address,
                         const struct lp_cached_code *object);

#endif
