/* SPDX-License-Identifier: MIT
 * The CPU time that a container grants.
 */
#ifndef INK_CGROUP_H
#define INK_CGROUP_H

/* The tightest quota on this process's cgroup and its ancestors, v1 or v2, in CPUs, rounded up.
 * UINT_MAX where there is none. `root` goes before every path, and is "" outside tests.
 */
unsigned ink_cgroup_cpus(const char *root);

#endif
