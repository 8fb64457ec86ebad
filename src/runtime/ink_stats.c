/* SPDX-License-Identifier: MIT
 * Prints the counters.
 */
#include "runtime/ink_stats.h"

#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "util/log.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct ink_stats *unprinted;

static const char *const labels[INK_COUNTERS] = {
   [INK_COUNT_DRAWS] = "draws",
   [INK_COUNT_PRIMITIVES] = "primitives",
   [INK_COUNT_BATCHES] = "batches",
   [INK_COUNT_VERTICES] = "vertices shaded",
   [INK_COUNT_CLIPPED] = "primitives clipped",
   [INK_COUNT_BIN_BYTES] = "bytes binned",
   [INK_COUNT_SCENES] = "scenes",
   [INK_COUNT_TILES] = "tiles drawn",
   [INK_TIME_SERIAL] = "serial work",
   [INK_TIME_FRONT_END] = "parallel front end",
   [INK_TIME_TILES] = "tiles",
   [INK_TIME_LONGEST_TILES] = "longest tiles",
   [INK_COUNT_FIRST_TIER] = "functions in tier 1",
   [INK_COUNT_COMPILED] = "functions compiled",
   [INK_COUNT_FROM_DISK] = "functions from disk",
   [INK_CPU_MAKING_FIRST_TIER] = "making tier 1",
   [INK_CPU_FIRST_TIER] = "running tier 1",
   [INK_CPU_COMPILING] = "compiling tier 2",
   [INK_CPU_SECOND_TIER] = "running tier 2",
};

static int64_t
read_clock(clockid_t clock)
{
   struct timespec now;
   clock_gettime(clock, &now);
   return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

int64_t
ink_now(void)
{
   return read_clock(CLOCK_MONOTONIC);
}

int64_t
ink_thread_time(void)
{
   return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

int64_t
ink_process_time(void)
{
   return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

/* The counters from `first` to before `end`, of which those from `times` on are times. */
static void
print_rows(const struct ink_stats *stats, unsigned first, unsigned times, unsigned end,
           const char *unit, FILE *log)
{
   for (unsigned i = first; i < times; i++)
      fprintf(log, "  %-20s %12lld\n", labels[i], (long long)stats->values[i]);
   for (unsigned i = times; i < end; i++)
      fprintf(log, "  %-20s %12.2f ms %s\n", labels[i], (double)stats->values[i] / 1e6, unit);
}

void
ink_stats_count_paths(struct ink_stats *stats, uint32_t flags)
{
   for (unsigned bit = 0; stats && bit < 32; bit++) {
      if (flags >> bit & 1)
         stats->path_uses[bit]++;
   }
}

void
ink_stats_count_route(struct ink_stats *stats, unsigned route, const char *name, unsigned records)
{
   assert(route < INK_MOST_ROUTES);
   if (stats) {
      stats->routes[route].name = name;
      stats->routes[route].records += records;
   }
}

static void
print_routes_and_paths(const struct ink_stats *stats, FILE *log)
{
   for (unsigned i = 0; i < INK_MOST_ROUTES; i++) {
      if (stats->routes[i].records)
         fprintf(log, "  route %-14s %12lld records\n", stats->routes[i].name,
                 (long long)stats->routes[i].records);
   }
   for (unsigned bit = 0; bit < 32; bit++) {
      if (stats->path_uses[bit])
         fprintf(log, "  path %-15s %12lld uses\n", ink_debug_flag_name(1u << bit) + strlen("no"),
                 (long long)stats->path_uses[bit]);
   }
}

static void
print_context(const struct ink_stats *stats, FILE *log)
{
   fputs("inkpipe: statistics of this context\n", log);
   print_rows(stats, 0, INK_TIME_SERIAL, INK_COUNT_FIRST_TIER, "of wall time, over all threads",
              log);

   double serial = (double)stats->values[INK_TIME_SERIAL];
   double all =
      serial + (double)(stats->values[INK_TIME_FRONT_END] + stats->values[INK_TIME_TILES]);
   fprintf(log, "  %-20s %12.2f %%\n", "serial share", all > 0 ? 100 * serial / all : 0);
   print_routes_and_paths(stats, log);
}

static void
print(const struct ink_stats *stats, FILE *log)
{
   if (stats->values[INK_COUNT_SCENES])
      print_context(stats, log);
   if (stats->values[INK_COUNT_FIRST_TIER] || stats->values[INK_COUNT_COMPILED] ||
       stats->values[INK_COUNT_FROM_DISK]) {
      fputs("inkpipe: statistics of this display's code\n", log);
      print_rows(stats, INK_COUNT_FIRST_TIER, INK_CPU_MAKING_FIRST_TIER, INK_COUNTERS,
                 "of CPU time", log);
   }
}

struct ink_stats *
ink_stats_create(void)
{
   struct ink_stats *stats = calloc(1, sizeof(*stats));
   if (stats) {
      pthread_mutex_lock(&lock);
      stats->next = unprinted;
      unprinted = stats;
      pthread_mutex_unlock(&lock);
   }
   return stats;
}

void
ink_stats_destroy(struct ink_stats *stats)
{
   if (!stats)
      return;

   pthread_mutex_lock(&lock);
   struct ink_stats **link = &unprinted;
   while (*link && *link != stats)
      link = &(*link)->next;
   if (*link) {
      *link = stats->next;
      print(stats, mesa_log_get_file());
   }
   pthread_mutex_unlock(&lock);
   free(stats);
}

__attribute__((destructor)) static void
print_the_rest(void)
{
   pthread_mutex_lock(&lock);
   for (; unprinted; unprinted = unprinted->next)
      print(unprinted, mesa_log_get_file());
   pthread_mutex_unlock(&lock);
}
