/* SPDX-License-Identifier: MIT
 * Charges each thread's CPU time to an account in the monitor.
 */
#ifndef INK_PROFILE_H
#define INK_PROFILE_H

#include "runtime/ink_monitor.h"

/* NULL unless something needs names. */
extern struct ink_monitor *ink_monitor;

/* Only the first call counts. It finds the command's monitor. Without one, `needs_names` makes one
 * that nobody reads. */
void ink_open_monitor(bool needs_names);

/* A new one, which lasts as long as the process. Both texts are cut to fit. */
struct ink_account *ink_open_account(unsigned context, const char *name, const char *reason);

/* What a thread is working for. A job's helpers take on that of the thread that started it. */
struct ink_charge {
   struct ink_account *account; /* NULL for nothing */
   enum ink_activity activity;
};

struct ink_charge ink_thread_charge(void);
struct ink_charge ink_switch_charge(struct ink_charge charge);

static inline struct ink_charge
ink_current_charge(void)
{
   return __builtin_expect(ink_monitor != 0, 0) ? ink_thread_charge() : (struct ink_charge){0};
}

/* Returns the one before, for the caller to go back to. */
static inline struct ink_charge
ink_set_charge(struct ink_charge charge)
{
   return __builtin_expect(ink_monitor != 0, 0) ? ink_switch_charge(charge) : charge;
}

static inline struct ink_charge
ink_charge_to(struct ink_account *account, enum ink_activity activity)
{
   return ink_set_charge((struct ink_charge){account, activity});
}

/* Counts it, and marks its moment in the trace. */
void ink_count_flush(struct ink_account *account);

#endif
