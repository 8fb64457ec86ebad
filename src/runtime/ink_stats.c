/* SPDX-License-Identifier: MIT
 * Prints the counters.
 */
#include "runtime/ink_stats.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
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
   [INK_COUNT_COMPILED] = "functions compiled",
   [INK_COUNT_FROM_DISK] = "functions from disk",
   [INK_TIME_COMPILE] = "compiling",
   [INK_TIME_SERIAL] = "serial work",
   [INK_TIME_FRONT_END] = "parallel front end",
   [INK_TIME_TILES] = "tiles",
};

int64_t
ink_now(void)
{
   struct timespec now;
   clock_gettime(CLOCK_MONOTONIC, &now);
   return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static void
print(const struct ink_stats *stats, FILE *log)
{
   if (!stats->values[INK_COUNT_SCENES])
      return;

   fputs("inkpipe: statistics of this context\n", log);
   for (unsigned i = 0; i < INK_COUNTERS; i++) {
      if (i < INK_TIME_COMPILE)
         fprintf(log, "  %-20s %12lld\n", labels[i], (long long)stats->values[i]);
      else
         fprintf(log, "  %-20s %12.2f ms\n", labels[i], (double)stats->values[i] / 1e6);
   }

   double serial = (double)stats->values[INK_TIME_SERIAL];
   double all =
      serial + (double)(stats->values[INK_TIME_FRONT_END] + stats->values[INK_TIME_TILES]);
   fprintf(log, "  %-20s %12.2f %%\n", "serial share", all > 0 ? 100 * serial / all : 0);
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
