/* SPDX-License-Identifier: MIT
 * The monitor is memory that `inkpipe run` shares with every process that it starts, when it is to
 * report on them.
 *
 * The command writes what it wants to know, and the driver adds up what happens. So the command
 * has the sums however a process ends.
 */
#ifndef INK_MONITOR_H
#define INK_MONITOR_H

#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* It holds the path of the monitor. */
#define INK_MONITOR_VARIABLE "INKPIPE_MONITOR"

#define INK_NAME_SIZE     80
#define INK_MOST_ACCOUNTS 65536

enum ink_activity {
   INK_DRAWING,
   INK_COMPILING,
   INK_ACTIVITIES,
};

/* Of a GL program, of some work of the driver's own, or of a framebuffer's flushes for one reason.
 */
struct ink_account {
   char name[INK_NAME_SIZE];
   char reason[INK_NAME_SIZE]; /* empty but for flushes */
   unsigned context;
   atomic_uint tiers;          /* bit 0 for the first, and bit 1 for the second */
   atomic_uint_fast64_t count; /* of draws and dispatches, or of flushes */
   atomic_uint_fast64_t nanoseconds[INK_ACTIVITIES];
};

struct ink_monitor {
   bool is_verbose, profiles, keeps_history;
   int pixel[2];
   char trace_path[PATH_MAX]; /* of a list of JSON events, which each process appends to */

   atomic_uint contexts, account_count;
   struct ink_account accounts[INK_MOST_ACCOUNTS]; /* the last takes all that find no room */
};

#endif
