/* SPDX-License-Identifier: MIT
 * Counts the memory, the CPUs and their vector lanes.
 */
#include "runtime/ink_cpu.h"

#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

static unsigned
least(unsigned a, unsigned b)
{
   return a < b ? a : b;
}

/* The positive number that the variable starts with. Slurm's and OpenMP's go on as lists. */
static unsigned
launcher_says(const char *name, unsigned otherwise)
{
   const char *text = getenv(name);
   const long number = text ? strtol(text, NULL, 10) : 0;
   return number > 0 && number <= INT_MAX ? (unsigned)number : otherwise;
}

unsigned
ink_cpu_share(unsigned bound, unsigned granted)
{
   /* Slurm comes last: under mpirun, its tasks are the daemons that start the ranks. */
   const unsigned ranks = launcher_says(
      "OMPI_COMM_WORLD_LOCAL_SIZE",
      launcher_says("MPI_LOCALNRANKS", launcher_says("SLURM_STEP_TASKS_PER_NODE", 1)));
   const unsigned allowed = least(launcher_says("OMP_NUM_THREADS", UINT_MAX),
                                  launcher_says("SLURM_CPUS_PER_TASK", UINT_MAX));
   const unsigned share = least(least(bound, granted / ranks), allowed);
   return share ? share : 1;
}

static struct cgroup_limits {
   unsigned cpus;
   uint64_t memory;
} limits;

static void
read_cgroup_limits(void)
{
   limits = (struct cgroup_limits){ink_cgroup_cpus(""), ink_cgroup_memory("")};
}

/* They are read once: it takes a dozen files, and a program may make a screen for each window. */
static const struct cgroup_limits *
cgroup_limits(void)
{
   static pthread_once_t once = PTHREAD_ONCE_INIT;
   pthread_once(&once, read_cgroup_limits);
   return &limits;
}

unsigned
ink_cpu_count(void)
{
   const long online = sysconf(_SC_NPROCESSORS_ONLN);
   const unsigned granted = least(online > 0 ? online : 1, cgroup_limits()->cpus);
   cpu_set_t mask;
   const bool has_mask = sched_getaffinity(0, sizeof(mask), &mask) == 0;
   return ink_cpu_share(has_mask ? CPU_COUNT(&mask) : granted, granted);
}

uint64_t
ink_memory_limit(void)
{
   const long pages = sysconf(_SC_PHYS_PAGES);
   const uint64_t machine = pages > 0 ? (uint64_t)pages * sysconf(_SC_PAGESIZE) : UINT64_MAX;
   const uint64_t limit = cgroup_limits()->memory;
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
