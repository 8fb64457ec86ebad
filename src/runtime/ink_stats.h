/* SPDX-License-Identifier: MIT
 * The counters and clocks behind INKPIPE_DEBUG=stats.
 */
#ifndef INK_STATS_H
#define INK_STATS_H

#include <stdatomic.h>
#include <stdint.h>

#include "runtime/ink_options.h"

#define INK_MOST_ROUTES 16

enum ink_counter {
   INK_COUNT_DRAWS,
   INK_COUNT_PRIMITIVES,
   INK_COUNT_BATCHES,
   INK_COUNT_VERTICES,
   INK_COUNT_CLIPPED,
   INK_COUNT_BIN_BYTES,
   INK_COUNT_SCENES,
   INK_COUNT_TILES,
   /* Nanoseconds by the wall clock, summed over the threads. */
   INK_TIME_SERIAL,
   INK_TIME_FRONT_END,
   INK_TIME_TILES,
   INK_TIME_LONGEST_TILES, /* the longest of each scene, which no number of cores shortens */

   /* The rest are a screen's, whose contexts share their code. */
   INK_COUNT_FIRST_TIER,
   INK_COUNT_COMPILED,
   INK_COUNT_FROM_DISK,
   /* Nanoseconds of CPU time, on any thread. */
   INK_CPU_MAKING_FIRST_TIER,
   INK_CPU_FIRST_TIER,
   INK_CPU_COMPILING,
   INK_CPU_SECOND_TIER,
   INK_COUNTERS,
};

/* A NULL pointer to this counts nothing. */
struct ink_stats {
   atomic_int_fast64_t values[INK_COUNTERS];
   atomic_int_fast64_t path_uses[32]; /* by the bit of the flag that switches the fast path off */
   struct {
      const char *_Atomic name;
      atomic_int_fast64_t records;
   } routes[INK_MOST_ROUTES];
   struct ink_stats *next;
};

/* The counters go to Mesa's log when they are destroyed, or else when the process ends. */
struct ink_stats *ink_stats_create(void);
void ink_stats_destroy(struct ink_stats *stats);

/* Counts a use of each fast path whose INK_DEBUG_NO_ flag is among `flags`. */
void ink_stats_count_paths(struct ink_stats *stats, uint32_t flags);

/* The name must last as long as the process. */
void ink_stats_count_route(struct ink_stats *stats, unsigned route, const char *name,
                           unsigned records);

static inline void
ink_stats_add(struct ink_stats *stats, enum ink_counter counter, int64_t amount)
{
   if (stats)
      stats->values[counter] += amount;
}

/* In nanoseconds: by the wall clock, and the CPU time of this thread and of the process. */
int64_t ink_now(void);
int64_t ink_thread_time(void);
int64_t ink_process_time(void);

static inline int64_t
ink_stats_clock(const struct ink_stats *stats)
{
   return stats ? ink_now() : 0;
}

static inline void
ink_stats_add_since(struct ink_stats *stats, enum ink_counter counter, int64_t start)
{
   if (stats)
      stats->values[counter] += ink_now() - start;
}

static inline int64_t
ink_stats_cpu_clock(const struct ink_stats *stats)
{
   return stats ? ink_thread_time() : 0;
}

static inline void
ink_stats_add_cpu_since(struct ink_stats *stats, enum ink_counter counter, int64_t start)
{
   if (stats)
      stats->values[counter] += ink_thread_time() - start;
}

#endif
