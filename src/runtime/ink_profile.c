/* SPDX-License-Identifier: MIT
 * A thread works for one account at a time, and reads its clock when that changes. So nested work,
 * such as compiling during a draw, is counted once.
 *
 * A tile changes programs every few microseconds, which is too fine for a trace. So stretches that
 * follow each other are joined into a slice, which is named after the longest of them.
 */
#include "runtime/ink_profile.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "runtime/ink_stats.h"
#include "util/log.h"

#define SLICE_NANOSECONDS 100000
#define GAP_NANOSECONDS   20000

struct ink_monitor *ink_monitor;
static int trace = -1;

struct slice {
   struct ink_charge charge;
   int64_t start, end, longest;
};

static _Thread_local struct {
   struct ink_charge charge;
   int64_t since, cpu_since;
   struct slice slice;
} own;

static struct ink_monitor *
map_monitor(const char *path)
{
   const int file = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
   const bool fits = !path || (file >= 0 && lseek(file, 0, SEEK_END) == sizeof(*ink_monitor));
   void *memory = fits ? mmap(NULL, sizeof(*ink_monitor), PROT_READ | PROT_WRITE,
                              path ? MAP_SHARED : MAP_PRIVATE | MAP_ANONYMOUS, file, 0)
                       : MAP_FAILED;
   if (path && memory == MAP_FAILED)
      mesa_logw("cannot reach `inkpipe run` through %s, so it will not see this process", path);
   if (file >= 0)
      close(file);
   return memory == MAP_FAILED ? NULL : memory;
}

void
ink_open_monitor(bool needs_names)
{
   static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
   static bool has_decided;
   const char *path = getenv(INK_MONITOR_VARIABLE);
   pthread_mutex_lock(&lock);
   if (!has_decided && (path || needs_names)) {
      ink_monitor = map_monitor(path);
      if (ink_monitor && ink_monitor->profiles)
         trace = open(ink_monitor->trace_path, O_WRONLY | O_APPEND | O_CLOEXEC);
   }
   has_decided = true;
   pthread_mutex_unlock(&lock);
}

/* The copy can stand in JSON, in a table and in perf's map. */
static void
copy_plainly(char to[INK_NAME_SIZE], const char *from)
{
   size_t length = strnlen(from, INK_NAME_SIZE - 1);
   while (length && (from[length] & 0xc0) == 0x80) /* within a character of UTF-8 */
      length--;
   for (size_t i = 0; i < length; i++)
      to[i] = (char)((unsigned char)from[i] < ' ' || strchr("\"\\", from[i]) ? '_' : from[i]);
}

struct ink_account *
ink_open_account(unsigned context, const char *name, const char *reason)
{
   const unsigned last = INK_MOST_ACCOUNTS - 1, index = ink_monitor->account_count++;
   if (index > last)
      return &ink_monitor->accounts[last];

   struct ink_account *account = &ink_monitor->accounts[index];
   account->context = context;
   copy_plainly(account->name, index == last ? "(all later ones)" : name);
   copy_plainly(account->reason, index == last ? "" : reason);
   return account;
}

/* In one write, since other threads and processes append too. */
static void
add_event(const char *fields, int64_t time)
{
   char event[512];
   const int thread = (int)syscall(SYS_gettid); /* glibc 2.28 has no wrapper */
   const int length = snprintf(event, sizeof(event), "{%s,\"ts\":%lld,\"pid\":%d,\"tid\":%d},\n",
                               fields, (long long)(time / 1000), getpid(), thread);
   if (write(trace, event, length) != length)
      mesa_logw_once("the trace is incomplete: %s", strerror(errno));
}

static void
end_slice(struct slice *slice)
{
   char fields[256];
   snprintf(fields, sizeof(fields), "\"ph\":\"X\",\"name\":\"%s%s\",\"dur\":%lld",
            slice->charge.activity == INK_COMPILING ? "compiling " : "",
            slice->charge.account->name, (long long)(slice->end / 1000 - slice->start / 1000));
   add_event(fields, slice->start);
   *slice = (struct slice){0};
}

static void
add_to_slice(struct slice *slice, struct ink_charge charge, int64_t start, int64_t end)
{
   if (slice->charge.account &&
       (start - slice->end > GAP_NANOSECONDS || end - start >= SLICE_NANOSECONDS))
      end_slice(slice);
   if (!slice->charge.account || end - start > slice->longest)
      *slice = (struct slice){charge, slice->charge.account ? slice->start : start, 0, end - start};
   slice->end = end;
   if (end - slice->start >= SLICE_NANOSECONDS)
      end_slice(slice);
}

struct ink_charge
ink_thread_charge(void)
{
   return own.charge;
}

struct ink_charge
ink_switch_charge(struct ink_charge charge)
{
   const struct ink_charge before = own.charge;
   own.charge = charge;
   if (!ink_monitor->profiles ||
       (charge.account == before.account && charge.activity == before.activity))
      return before;

   const int64_t now = ink_now(), cpu_now = ink_thread_time();
   if (before.account) {
      before.account->nanoseconds[before.activity] += cpu_now - own.cpu_since;
      add_to_slice(&own.slice, before, own.since, now);
   }
   own.since = now;
   own.cpu_since = cpu_now;
   return before;
}

void
ink_count_flush(struct ink_account *account)
{
   account->count++;
   if (!ink_monitor->profiles)
      return;

   char fields[256];
   snprintf(fields, sizeof(fields), "\"ph\":\"i\",\"s\":\"t\",\"name\":\"flush of %s: %s\"",
            account->name, account->reason);
   add_event(fields, ink_now());
}
