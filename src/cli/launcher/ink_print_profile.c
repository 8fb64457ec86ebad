/* SPDX-License-Identifier: MIT
 * The tables that `inkpipe run --profile` ends with.
 */
#include "cli/launcher/ink_launcher.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/ink_monitor.h"

#define MOST_ROWS 12

/* Programs are ranked by their time, and flushes by their number. */
static uint64_t
weight_of(const struct ink_account *account)
{
   return *account->reason
             ? account->count
             : account->nanoseconds[INK_DRAWING] + account->nanoseconds[INK_COMPILING];
}

static int
heaviest_first(const void *one, const void *other)
{
   const struct ink_account *a = *(const struct ink_account *const *)one,
                            *b = *(const struct ink_account *const *)other;
   return weight_of(a) != weight_of(b) ? (weight_of(a) < weight_of(b) ? 1 : -1) : (a > b) - (a < b);
}

static void
print_row(const struct ink_account *account, bool names_context)
{
   static const char *const tiers[] = {"-", "1", "2", "both"};
   fprintf(stderr, "%9" PRIu64, (uint64_t)account->count);
   if (!*account->reason) {
      fprintf(stderr, "%11.1f%11.1f%6s", (double)account->nanoseconds[INK_DRAWING] / 1e6,
              (double)account->nanoseconds[INK_COMPILING] / 1e6, tiers[account->tiers % 4]);
   }
   fprintf(stderr, "  %.*s", INK_NAME_SIZE, account->name);
   if (names_context)
      fprintf(stderr, " in context %u", account->context);
   fprintf(stderr, *account->reason ? ": %.*s\n" : "\n", INK_NAME_SIZE, account->reason);
}

static void
print_table(const struct ink_monitor *monitor, bool of_flushes)
{
   static const struct ink_account *rows[INK_MOST_ACCOUNTS];
   unsigned count = 0;
   bool has_contexts = false;
   for (unsigned i = 0; i < monitor->account_count && i < INK_MOST_ACCOUNTS; i++) {
      const struct ink_account *account = &monitor->accounts[i];
      if ((*account->reason != 0) == of_flushes && weight_of(account)) {
         rows[count++] = account;
         has_contexts |= account->context != rows[0]->context;
      }
   }
   qsort((void *)rows, count, sizeof(rows[0]), heaviest_first);

   struct ink_account rest = {0};
   for (unsigned i = 0; i < count; i++) {
      if (i < MOST_ROWS) {
         print_row(rows[i], has_contexts);
         continue;
      }
      rest.count += rows[i]->count;
      rest.tiers |= rows[i]->tiers;
      for (unsigned activity = 0; activity < INK_ACTIVITIES; activity++)
         rest.nanoseconds[activity] += rows[i]->nanoseconds[activity];
   }
   if (count > MOST_ROWS) {
      snprintf(rest.name, sizeof(rest.name), "%u others", count - MOST_ROWS);
      snprintf(rest.reason, sizeof(rest.reason), "%s", of_flushes ? "any reason" : "");
      print_row(&rest, false);
   }
}

void
ink_print_profile(const struct ink_monitor *monitor)
{
   fputs("inkpipe: the costliest programs, in milliseconds of CPU time on all threads\n"
         "    draws    drawing  compiling  tier  program\n",
         stderr);
   print_table(monitor, false);
   fputs("inkpipe: the commonest flushes\n"
         "  flushes  framebuffer: reason\n",
         stderr);
   print_table(monitor, true);
}
