/* SPDX-License-Identifier: MIT
 * Times a shader's invocation by its thread's CPU time, so that a busy machine does not count.
 */
#include "runtime/ink_watchdog.h"

#include <stdio.h>
#include <time.h>

static int64_t
thread_nanoseconds(void)
{
   struct timespec now;
   clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
   return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static void
note_abandoned(struct ink_watchdog *watchdog, uint64_t draw)
{
   uint_fast64_t latest = watchdog->latest_abandoned;
   while (latest < draw &&
          !atomic_compare_exchange_weak(&watchdog->latest_abandoned, &latest, draw))
      continue;
   watchdog->unreported++;
}

static uint32_t
check(struct ink_watch *watch, int64_t *started)
{
   const int64_t limit = watch->watchdog->limit_nanoseconds;
   if (!limit || watch->abandoned)
      return watch->abandoned;

   const int64_t now = thread_nanoseconds();
   if (!*started)
      *started = now;
   if (now - *started <= limit)
      return false;

   if (!atomic_exchange(&watch->abandoned, true)) {
      note_abandoned(watch->watchdog, watch->draw);
      fprintf(stderr, "inkpipe: " INK_WATCHDOG_MESSAGE "\n", (double)limit / 1e9);
   }
   return true;
}

void
ink_watch_init(struct ink_watch *watch, struct ink_watchdog *watchdog)
{
   *watch = (struct ink_watch){check, watchdog, watchdog->draws,
                               watchdog->latest_abandoned == watchdog->draws};
}
