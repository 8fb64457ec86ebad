/* SPDX-License-Identifier: MIT
 * The CPU time and the memory that a container grants.
 */
#ifndef INK_CGROUP_H
#define INK_CGROUP_H

#include <stdint.h>

/* The tightest quota or cpuset on this process's cgroup and its ancestors, v1 or v2, in CPUs,
 * rounded up. UINT_MAX where there is none. `root` goes before every path, and is "" outside tests.
 */
unsigned ink_cgroup_cpus(const char *root);

/* The same for the limit on memory, in bytes. UINT64_MAX for none. */
uint64_t ink_cgroup_memory(const char *root);

#endif
