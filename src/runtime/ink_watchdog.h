/* SPDX-License-Identifier: MIT
 * Ends a draw whose shader does not. Loops in generated code check in every so many turns, and
 * once one invocation has run for too long, every function of that draw returns at its next check.
 * A draw's watch is also how generated code gets large arrays and the time.
 */
#ifndef INK_WATCHDOG_H
#define INK_WATCHDOG_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#define INK_TURNS_PER_CHECK 16384

/* One for each context. */
struct ink_watchdog {
   int64_t limit_nanoseconds; /* of a thread's CPU time; 0 for none */
   uint64_t draws;            /* that have been watched; each takes the next number */
   atomic_uint_fast64_t latest_abandoned;
   atomic_uint unreported;    /* draws that ran for too long */
   atomic_bool lacked_memory; /* since that was last reported */
};

/* What generated code keeps for a vector of invocations while they run. */
struct ink_activation_record {
   int64_t started;      /* 0 until the first check */
   uint64_t invocations; /* that run one after another, and share the time */
   uint64_t bytes;       /* of the memory, if it has any from the heap */
   void *memory;
};

/* One for each draw whose shaders call on it, in each scene that holds a part of it. */
struct ink_watch {
   /* These two return nonzero to give up, and the record then holds no memory. */
   uint32_t (*check)(struct ink_watch *watch, struct ink_activation_record *record);
   uint32_t (*allocate)(struct ink_watch *watch, struct ink_activation_record *record);

   uint32_t (*release)(struct ink_watch *watch, struct ink_activation_record *record);
   uint32_t (*read_clock)(uint64_t *nanoseconds);

   struct ink_watchdog *watchdog;
   uint64_t draw;
   atomic_bool abandoned;
};

#define INK_WATCHDOG_MESSAGE                                                                       \
   "a shader ran for more than %g s, so the rest of its draw was left out; "                       \
   "INKPIPE_WATCHDOG sets that limit"

/* For the latest draw. */
void ink_watch_init(struct ink_watch *watch, struct ink_watchdog *watchdog);

/* If so, what the draw's last function has written is incomplete. `watch` may be NULL. */
static inline bool
ink_is_abandoned(const struct ink_watch *watch)
{
   return watch && watch->abandoned;
}

#endif
