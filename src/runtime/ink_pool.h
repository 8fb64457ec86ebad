/* SPDX-License-Identifier: MIT
 * A pool of workers that share out the numbered items of a job.
 */
#ifndef INK_POOL_H
#define INK_POOL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "runtime/ink_profile.h"

struct ink_pool;

/* `worker` is below ink_pool_size(), and no two threads have the same one within a job.
 * Items start in order. Returning false keeps further ones from starting.
 */
typedef bool (*ink_job_function)(void *data, unsigned item, unsigned worker);

struct ink_job {
   ink_job_function run;
   void *data;
   unsigned items;
   int64_t nanoseconds; /* a guess at all items together; 0 if each is worth a thread */

   /* The pool's own. */
   atomic_uint next_item;
   atomic_bool stopped;
   struct ink_job *next;
   uint64_t ticket;
   struct ink_charge charge;
   unsigned active, helpers;   /* on it now, and woken for it */
   bool has_caller, has_spare; /* as worker 0 */
};

/* `threads` counts the caller, who is worker 0 while it waits. */
struct ink_pool *ink_pool_create(unsigned threads);
void ink_pool_destroy(struct ink_pool *pool);
unsigned ink_pool_size(const struct ink_pool *pool);

/* Before the first job. The name must outlive the pool. */
void ink_pool_name_threads(struct ink_pool *pool, const char *name);

/* Runs the job to its end, and returns the number of items that ran. */
unsigned ink_pool_run(struct ink_pool *pool, struct ink_job *job);

/* Starts the job in the background, or runs it if that takes less than waking a thread. It must
 * stay alive until its ticket is done.
 */
uint64_t ink_pool_start(struct ink_pool *pool, struct ink_job *job);

/* Whether the background jobs up to this ticket have all ended. Ticket 0 always has. */
bool ink_pool_done(struct ink_pool *pool, uint64_t ticket);

/* Works on those jobs, or sleeps, until they have. */
void ink_pool_wait(struct ink_pool *pool, uint64_t ticket);

/* Waits for no longer than this, and returns whether they have ended. */
bool ink_pool_wait_for(struct ink_pool *pool, uint64_t ticket, uint64_t nanoseconds);

/* Around fork(): all jobs end first, and the child starts workers of its own when it needs them. */
void ink_pool_before_fork(struct ink_pool *pool);
void ink_pool_after_fork(struct ink_pool *pool, bool is_child);

/* For the end of the process: drops the background items that have not started, and ends the
 * workers. Later jobs run on their callers.
 */
void ink_pool_abandon(struct ink_pool *pool);

#endif
