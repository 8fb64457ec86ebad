/* SPDX-License-Identifier: MIT
 * Counts the memory, the CPUs and their vector lanes, and knows the CPUs' faults.
 */
#include "runtime/ink_cpu.h"

#include <sched.h>
#include <string.h>
#include <unistd.h>

#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#endif

#include "runtime/ink_cgroup.h"

unsigned
ink_cpu_count(void)
{
   cpu_set_t allowed;
   long count = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
                   ? CPU_COUNT(&allowed)
                   : sysconf(_SC_NPROCESSORS_ONLN);
   const unsigned quota = ink_cgroup_cpus("");
   return count < 1 ? 1 : count < quota ? (unsigned)count : quota;
}

uint64_t
ink_memory_limit(void)
{
   const long pages = sysconf(_SC_PHYS_PAGES);
   const uint64_t machine = pages > 0 ? (uint64_t)pages * sysconf(_SC_PAGESIZE) : UINT64_MAX;
   const uint64_t limit = ink_cgroup_memory("");
   return machine < limit ? machine : limit;
}

unsigned
ink_cpu_lanes(void)
{
#if defined(__x86_64__) || defined(__i386__)
   if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
      return 16;
   if (__builtin_cpu_supports("avx2"))
      return 8;
#endif
   return 4;
}

bool
ink_cpu_has_faulty_gathers(void)
{
#if defined(__x86_64__) || defined(__i386__)
   const unsigned hypervisor_leaf = 0x40000000;
   unsigned last_leaf, vendor[3];
   __cpuid(hypervisor_leaf, last_leaf, vendor[0], vendor[1], vendor[2]);
   return memcmp(vendor, "TCGTCGTCGTCG", sizeof(vendor)) == 0;
#else
   return false;
#endif
}
