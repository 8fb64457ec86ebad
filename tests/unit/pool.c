/* SPDX-License-Identifier: MIT
 * The worker pool: who runs which item, early stops and tickets.
 */
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdlib.h>
#include <time.h>

#include "runtime/ink_pool.h"
#include "support/check.h"

#define MAX_ITEMS   1000
#define MAX_WORKERS 5

struct tally {
   struct ink_job job;
   unsigned workers, stop_at;
   sem_t *gate; /* if set, each item waits here */
   atomic_uint runs[MAX_ITEMS];
   _Atomic(pthread_t) threads[MAX_WORKERS];
};

static bool
count_item(void *data, unsigned item, unsigned worker)
{
   struct tally *tally = data;
   CHECK(item < tally->job.items, "item %u of %u", item, tally->job.items);
   CHECK(worker < tally->workers, "worker %u of %u", worker, tally->workers);
   const pthread_t before = atomic_exchange(&tally->threads[worker], pthread_self());
   CHECK(!before || pthread_equal(before, pthread_self()), "two threads are worker %u", worker);

   if (tally->gate)
      sem_wait(tally->gate);
   /* Gives the other workers a turn, however few CPUs there are. */
   if (item % 64 == 0)
      sched_yield();
   tally->runs[item]++;
   return item < tally->stop_at;
}

static struct ink_job *
prepare(struct tally *tally, const struct ink_pool *pool, unsigned items)
{
   *tally = (struct tally){
      .job = {.run = count_item, .data = tally, .items = items},
      .workers = ink_pool_size(pool),
      .stop_at = UINT_MAX,
   };
   return &tally->job;
}

static void
check_first_ran_once(struct tally *tally, unsigned count)
{
   for (unsigned i = 0; i < MAX_ITEMS; i++)
      CHECK(tally->runs[i] == (i < count), "item %u of %u ran %u times", i, count, tally->runs[i]);
}

static void
every_item_runs_once(struct ink_pool *pool)
{
   static const unsigned counts[] = {0, 1, 2, 7, MAX_ITEMS};
   for (int i = 0; i < COUNT_OF(counts); i++) {
      struct tally tally;
      const unsigned ran = ink_pool_run(pool, prepare(&tally, pool, counts[i]));
      CHECK(ran == counts[i], "%u of %u items ran", ran, counts[i]);
      check_first_ran_once(&tally, ran);
   }
}

static void
a_stop_leaves_no_gap(struct ink_pool *pool)
{
   struct tally tally;
   prepare(&tally, pool, MAX_ITEMS);
   tally.stop_at = 100;
   const unsigned ran = ink_pool_run(pool, &tally.job);
   /* Every item from there on asks to stop, so each worker runs at most one of them. */
   CHECK(ran > tally.stop_at && ran <= tally.stop_at + tally.workers, "%u items ran", ran);
   check_first_ran_once(&tally, ran);
}

static void
a_ticket_covers_earlier_jobs(struct ink_pool *pool)
{
   static const unsigned counts[] = {MAX_ITEMS, 0, 1, 300};
   struct tally tallies[COUNT_OF(counts)], foreground;
   uint64_t last = 0;
   CHECK(ink_pool_done(pool, 0), "ticket 0 is not done");

   for (int i = 0; i < COUNT_OF(counts); i++) {
      const uint64_t ticket = ink_pool_start(pool, prepare(&tallies[i], pool, counts[i]));
      CHECK(ticket > last, "tickets do not rise");
      last = ticket;
   }
   ink_pool_run(pool, prepare(&foreground, pool, 50));
   check_first_ran_once(&foreground, 50);

   ink_pool_wait(pool, last);
   CHECK(ink_pool_done(pool, last), "not done after the wait");
   for (int i = 0; i < COUNT_OF(counts); i++)
      check_first_ran_once(&tallies[i], counts[i]);
}

static void
a_held_job_holds_later_tickets(struct ink_pool *pool)
{
   struct tally held, empty;
   sem_t gate;
   sem_init(&gate, 0, 0);
   prepare(&held, pool, 1);
   held.gate = &gate;

   const uint64_t first = ink_pool_start(pool, &held.job);
   const uint64_t second = ink_pool_start(pool, prepare(&empty, pool, 0));
   CHECK(!ink_pool_done(pool, first) && !ink_pool_done(pool, second), "done too soon");
   sem_post(&gate);
   ink_pool_wait(pool, second);
   check_first_ran_once(&held, 1);
   sem_destroy(&gate);
}

/* The gate is shut, so a caller that took an item or missed its deadline would never return. */
static void
a_wait_with_a_deadline_ends(struct ink_pool *pool)
{
   const unsigned items = 2 * MAX_WORKERS;
   struct tally held;
   sem_t gate;
   sem_init(&gate, 0, 0);
   prepare(&held, pool, items);
   held.gate = &gate;

   const uint64_t ticket = ink_pool_start(pool, &held.job);
   CHECK(!ink_pool_wait_for(pool, ticket, 0) && !ink_pool_wait_for(pool, ticket, 1000000),
         "done too soon");
   while (!held.threads[0])
      sched_yield();
   CHECK(!pthread_equal(held.threads[0], pthread_self()), "the caller took an item");

   for (unsigned i = 0; i < items; i++)
      sem_post(&gate);
   CHECK(ink_pool_wait_for(pool, ticket, UINT64_C(1000000000000)), "not done after the wait");
   check_first_ran_once(&held, items);
   sem_destroy(&gate);
}

static void
the_caller_does_it_all(struct ink_pool *pool)
{
   struct tally tally;
   CHECK(ink_pool_done(pool, ink_pool_start(pool, prepare(&tally, pool, 9))), "work is left");
   CHECK(pthread_equal(tally.threads[0], pthread_self()), "another thread did the work");
   check_first_ran_once(&tally, 9);
}

static void
a_short_job_wakes_nobody(struct ink_pool *pool)
{
   struct tally tally;
   prepare(&tally, pool, 1)->nanoseconds = 1;
   CHECK(ink_pool_done(pool, ink_pool_start(pool, &tally.job)), "work is left");
   CHECK(pthread_equal(tally.threads[0], pthread_self()), "another thread did the work");
}

/* The caller's items are slow until someone else has had one. */
static bool
dawdle_until_helped(void *data, unsigned item, unsigned worker)
{
   atomic_bool *helped = data;
   if (worker)
      *helped = true;
   else if (!*helped)
      nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
   return true;
}

static void
a_job_that_proves_long_gets_help(struct ink_pool *pool)
{
   atomic_bool helped = false;
   struct ink_job job = {dawdle_until_helped, &helped, MAX_ITEMS, .nanoseconds = 1};
   ink_pool_run(pool, &job);
   CHECK(helped, "the caller did it all");
}

static bool
note_cpus(void *cpus, unsigned item, unsigned worker)
{
   return sched_getaffinity(0, sizeof(cpu_set_t), cpus) == 0;
}

static void
a_pinned_caller_does_not_pin_the_workers(void)
{
   cpu_set_t all, one, workers;
   CHECK(!sched_getaffinity(0, sizeof(all), &all), "no affinity");
   struct ink_pool *pool = ink_pool_create(2);
   CPU_ZERO(&one);
   CPU_SET(sched_getcpu(), &one);
   CHECK(!sched_setaffinity(0, sizeof(one), &one), "cannot set the affinity");

   struct ink_job job = {.run = note_cpus, .data = &workers, .items = 1};
   const uint64_t ticket = ink_pool_start(pool, &job);
   while (!ink_pool_done(pool, ticket))
      sched_yield();
   CHECK(CPU_EQUAL(&workers, &all), "the worker has %d CPUs", CPU_COUNT(&workers));

   ink_pool_destroy(pool);
   sched_setaffinity(0, sizeof(all), &all);
}

int
main(void)
{
   a_pinned_caller_does_not_pin_the_workers();
   for (unsigned threads = 0; threads <= MAX_WORKERS; threads++) {
      struct ink_pool *pool = ink_pool_create(threads);
      CHECK(pool && ink_pool_size(pool) == (threads ? threads : 1), "no pool of %u", threads);
      for (int round = 0; round < 5; round++) {
         every_item_runs_once(pool);
         a_stop_leaves_no_gap(pool);
         a_ticket_covers_earlier_jobs(pool);
         a_short_job_wakes_nobody(pool);
         if (threads > 1) {
            a_job_that_proves_long_gets_help(pool);
            a_held_job_holds_later_tickets(pool);
            a_wait_with_a_deadline_ends(pool);
         } else {
            the_caller_does_it_all(pool);
         }
      }
      ink_pool_destroy(pool);
   }
   return EXIT_SUCCESS;
}
