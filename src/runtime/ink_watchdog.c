/* SPDX-License-Identifier: MIT
 * Times a shader's invocation by its thread's CPU time, so that a busy machine does not count.
 */
#include "runtime/ink_watchdog.h"

#include <stdlib.h>
#include <time.h>

#include "runtime/ink_stats.h"
#include "util/log.h"
#include "util/os_time.h"

/* Returns whether this call was the first. */
static bool
abandon(struct ink_watch *watch)
{
   atomic_uint_fast64_t *latest = &watch->watchdog->latest_abandoned;
   uint_fast64_t seen = *latest;
   while (seen < watch->draw && !atomic_compare_exchange_weak(latest, &seen, watch->draw))
      continue;
   return !atomic_exchange(&watch->abandoned, true);
}

static bool
is_overdue(struct ink_activation_record *record, int64_t limit)
{
   const int64_t now = ink_thread_time();
   if (!record->started)
      record->started = now;
   return (now - record->started) / (int64_t)record->invocations > limit;
}

static uint32_t
release(struct ink_watch *watch, struct ink_activation_record *record)
{
   if (record->bytes)
      free(record->memory);
   return 0;
}

static uint32_t
check(struct ink_watch *watch, struct ink_activation_record *record)
{
   const int64_t limit = watch->watchdog->limit_nanoseconds;
   if (limit && !watch->abandoned && is_overdue(record, limit) && abandon(watch)) {
      watch->watchdog->unreported++;
      mesa_loge(INK_WATCHDOG_MESSAGE, (double)limit / 1e9);
   }
   if (!watch->abandoned)
      return false;
   release(watch, record);
   return true;
}

static uint32_t
allocate(struct ink_watch *watch, struct ink_activation_record *record)
{
   record->memory = watch->abandoned ? NULL : calloc(1, record->bytes);
   if (!record->memory && abandon(watch))
      watch->watchdog->lacked_memory = true;
   return !record->memory;
}

static uint32_t
read_clock(uint64_t *nanoseconds)
{
   *nanoseconds = os_time_get_nano();
   return 0;
}

void
ink_watch_init(struct ink_watch *watch, struct ink_watchdog *watchdog)
{
   *watch = (struct ink_watch){
      .check = check,
      .allocate = allocate,
      .release = release,
      .read_clock = read_clock,
      .watchdog = watchdog,
      .draw = watchdog->draws,
      .abandoned = watchdog->latest_abandoned == watchdog->draws,
   };
}
