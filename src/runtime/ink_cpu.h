/* SPDX-License-Identifier: MIT
 * What this process may use of the machine.
 */
#ifndef INK_CPU_H
#define INK_CPU_H

#include <stdbool.h>
#include <stdint.h>

/* For a C loop that gains from wider vectors: the loader picks the best copy for the CPU. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define INK_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define INK_VECTORIZED
#endif

/* The CPUs that this process should keep busy; at least 1. */
unsigned ink_cpu_count(void);

/* The same, given the CPUs in its affinity mask and those that its cgroup is granted. Processes
 * that a launcher starts on one machine divide the latter.
 */
unsigned ink_cpu_share(unsigned bound, unsigned granted);

/* In bytes: the machine's memory, or the cgroup's limit if that is less. */
uint64_t ink_memory_limit(void);

/* The 32-bit lanes of the CPU's widest useful vector: 4, 8 or 16. */
unsigned ink_cpu_lanes(void);

/*
 * The CPU time and the memory that a container grants
 */

/* The tightest quota or cpuset on this process's cgroup and its ancestors, v1 or v2, in CPUs,
 * rounded up. UINT_MAX where there is none. `root` goes before every path, and is "" outside tests.
 */
unsigned ink_cgroup_cpus(const char *root);

/* The same for the limit on memory, in bytes. UINT64_MAX for none. */
uint64_t ink_cgroup_memory(const char *root);

#endif
