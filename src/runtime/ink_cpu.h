/* SPDX-License-Identifier: MIT
 * What this process may use of the machine.
 */
#ifndef INK_CPU_H
#define INK_CPU_H

/* The CPUs in the affinity mask; at least 1. */
unsigned ink_cpu_count(void);

/* The 32-bit lanes of the CPU's widest useful vector: 4, 8 or 16. */
unsigned ink_cpu_lanes(void);

#endif
