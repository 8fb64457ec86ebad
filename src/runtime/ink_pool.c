/* SPDX-License-Identifier: MIT
 * The worker pool. Its lock is taken once per job and thread, never per item.
 *
 * A job is a range of numbered items, which threads claim with an atomic counter. Each thread on a
 * job has a worker number, which picks its scratch memory. The pool's threads are workers 1 and up.
 * A caller that waits for the job is worker 0, so that waiting leaves no CPU idle. A caller with a
 * timeout cannot risk a long item: it sleeps, and a spare thread is worker 0 in its place.
 *
 * A short job wakes fewer workers, because waking one costs about as much as 60 µs of work. If the
 * job runs longer than its estimate, it wakes more. The thread that slept last is woken first,
 * since its memory is still in the cache. A thread that has worked for long spins briefly before it
 * sleeps, since the job usually ends, or the next one starts, sooner than a wake-up would take.
 *
 * Background jobs get rising tickets. Invariant: no job whose ticket is `done_ticket` or less is
 * still in the list.
 */
#include "runtime/ink_pool.h"

#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

#include "runtime/ink_float_mode.h"
#include "runtime/ink_stack.h"
#include "runtime/ink_stats.h"

/* The least work for which a thread is woken. */
#define WAKE_NANOSECONDS INT64_C(60000)

/* A thread spins for an eighth of the time that it has worked, and at most for about as long as a
 * wake-up takes in a virtual machine.
 */
#define MAX_SPIN_NANOSECONDS INT64_C(80000)
#define WORK_PER_SPIN        8

struct worker {
   struct ink_pool *pool;
   pthread_t thread;
   pthread_cond_t woken;
   bool sleeps;
   struct worker *next_sleeper;
};

struct ink_pool {
   pthread_mutex_t lock;
   pthread_cond_t job_ended, spare_needed;
   struct worker *sleepers; /* the latest first */
   struct ink_job *jobs;    /* oldest first */
   atomic_uint changes;     /* of that list */
   uint64_t last_ticket;
   atomic_uint_fast64_t done_ticket;
   const char *name;
   unsigned size;
   unsigned started; /* workers start with the first job that can use them */
   bool forking, closing;

   /* The CPUs of the thread that made the pool, by which its size was chosen. */
   cpu_set_t cpus;
   bool knows_cpus;
   bool has_cpu_each; /* so a thread that spins keeps no other from running */

   pthread_t spare;
   bool spare_started;
   uint64_t spare_ticket; /* it works on the jobs up to this one */

   struct worker workers[];
};

static bool
has_items(struct ink_job *job)
{
   return !job->stopped && job->next_item < job->items;
}

static void wake_helpers(struct ink_pool *pool, struct ink_job *job, int64_t wanted);

struct assignment {
   struct ink_pool *pool;
   struct ink_job *job;
   unsigned worker;
};

/* Wakes more workers if the items left, at this average time, are worth it. Returns whether any are
 * left to wake.
 */
static bool
ask_for_help(const struct assignment *own, int64_t item_nanoseconds)
{
   struct ink_job *job = own->job;
   const int64_t left = (int64_t)job->items - job->next_item;
   const int64_t worthwhile = left * item_nanoseconds / (2 * WAKE_NANOSECONDS);

   /* One slow item may be a page fault or a preemption, so the help at most doubles. */
   pthread_mutex_lock(&own->pool->lock);
   const int64_t doubled = 2 * (int64_t)job->helpers + 1;
   wake_helpers(own->pool, job, worthwhile < doubled ? worthwhile : doubled);
   const bool may_grow = job->helpers < own->pool->size - 1;
   pthread_mutex_unlock(&own->pool->lock);
   return may_grow;
}

static void
run_items(void *data)
{
   const struct assignment *own = data;
   struct ink_job *job = own->job;
   const struct ink_float_mode mode = ink_float_mode_enter();
   const struct ink_charge charge = ink_set_charge(job->charge);

   bool may_grow = job->nanoseconds && job->items > 2 && own->pool->size > 1;
   int64_t since = may_grow ? ink_now() : 0;

   unsigned item, count = 0;
   while (!job->stopped && (item = job->next_item++) < job->items) {
      if (!job->run(job->data, item, own->worker))
         job->stopped = true;

      count++;
      const int64_t spent = may_grow ? ink_now() - since : 0;
      if (spent > 2 * WAKE_NANOSECONDS) {
         may_grow = ask_for_help(own, spent / count);
         since += spent;
         count = 0;
      }
   }
   ink_set_charge(charge);
   ink_float_mode_leave(mode);
}

static void
remove_job(struct ink_pool *pool, struct ink_job *job)
{
   assert(!job->active && !has_items(job));
   struct ink_job **link = &pool->jobs;
   while (*link != job)
      link = &(*link)->next;
   *link = job->next;

   uint64_t done = pool->last_ticket;
   for (struct ink_job *other = pool->jobs; other; other = other->next) {
      if (other->ticket && other->ticket <= done)
         done = other->ticket - 1;
   }
   assert(done >= pool->done_ticket);
   pool->done_ticket = done;
   pool->changes++;
   pthread_cond_broadcast(&pool->job_ended);
}

static void
relax(void)
{
#if defined(__x86_64__) || defined(__i386__)
   __builtin_ia32_pause();
#elif defined(__aarch64__)
   __asm__ volatile("yield");
#endif
}

/* Spins until the list of jobs changes, or until the deadline. The lock is held before and after.
 * Returns false if the deadline had passed already.
 */
static bool
spin_wait(struct ink_pool *pool, int64_t deadline)
{
   if (!deadline || ink_now() >= deadline)
      return false;

   const unsigned before = pool->changes;
   pthread_mutex_unlock(&pool->lock);
   while (ink_now() < deadline) {
      if (pool->changes != before && pthread_mutex_trylock(&pool->lock) == 0)
         return true;
      relax();
   }
   pthread_mutex_lock(&pool->lock);
   return true;
}

/* Called and left with the lock held. The last thread out removes the job. Returns the time until
 * which the thread may spin, or 0.
 */
static int64_t
work_on(struct ink_pool *pool, struct ink_job *job, unsigned worker)
{
   assert(worker < pool->size);
   assert(job->ticket == 0 || job->ticket > pool->done_ticket);

   const bool may_spin = pool->has_cpu_each && job->helpers;
   const int64_t start = may_spin ? ink_now() : 0;
   struct assignment own = {pool, job, worker};
   const bool on_own_thread = worker || job->has_spare;
   job->active++;
   pthread_mutex_unlock(&pool->lock);

   /* Borrowing a stack rarely fails here, since the draw that made the job could borrow one. */
   if (on_own_thread || !ink_stack_call(run_items, &own))
      run_items(&own);
   pthread_mutex_lock(&pool->lock);

   if (--job->active == 0)
      remove_job(pool, job);
   if (!may_spin)
      return 0;

   const int64_t end = ink_now(), spin = (end - start) / WORK_PER_SPIN;
   return end + (spin < MAX_SPIN_NANOSECONDS ? spin : MAX_SPIN_NANOSECONDS);
}

/* A thread inherits the affinity of whichever caller first needed it, who may be pinned. */
static void
spread_over_cpus(const struct ink_pool *pool)
{
   cpu_set_t own;
   if (pool->knows_cpus && sched_getaffinity(0, sizeof(own), &own) == 0 &&
       !CPU_EQUAL(&own, &pool->cpus))
      sched_setaffinity(0, sizeof(pool->cpus), &pool->cpus);
}

static void
sleep_until_woken(struct ink_pool *pool, struct worker *self)
{
   assert(!self->sleeps);
   self->sleeps = true;
   self->next_sleeper = pool->sleepers;
   pool->sleepers = self;
   while (self->sleeps)
      pthread_cond_wait(&self->woken, &pool->lock);
}

static bool
wake_a_sleeper(struct ink_pool *pool)
{
   struct worker *worker = pool->sleepers;
   if (worker) {
      pool->sleepers = worker->next_sleeper;
      worker->sleeps = false;
      pthread_cond_signal(&worker->woken);
   }
   return worker != NULL;
}

static void *
worker_main(void *data)
{
   struct worker *self = data;
   struct ink_pool *pool = self->pool;
   spread_over_cpus(pool);

   pthread_mutex_lock(&pool->lock);
   for (int64_t deadline = 0;;) {
      struct ink_job *job = pool->jobs;
      while (job && !has_items(job))
         job = job->next;

      if (job)
         deadline = work_on(pool, job, (unsigned)(self - pool->workers) + 1);
      else if (pool->closing)
         break;
      else if (!spin_wait(pool, deadline))
         sleep_until_woken(pool, self);
   }
   pthread_mutex_unlock(&pool->lock);
   return NULL;
}

/* A background job up to this ticket that has items left and no worker 0, or NULL. */
static struct ink_job *
find_job_without_caller(struct ink_pool *pool, uint64_t ticket)
{
   struct ink_job *job = pool->jobs;
   while (job && (!job->ticket || job->ticket > ticket || job->has_caller || job->has_spare ||
                  !has_items(job)))
      job = job->next;
   return job;
}

static void *
spare_main(void *data)
{
   struct ink_pool *pool = data;
   spread_over_cpus(pool);

   pthread_mutex_lock(&pool->lock);
   while (!pool->closing) {
      struct ink_job *job = find_job_without_caller(pool, pool->spare_ticket);
      if (job) {
         job->has_spare = true;
         work_on(pool, job, 0);
      } else {
         pthread_cond_wait(&pool->spare_needed, &pool->lock);
      }
   }
   pthread_mutex_unlock(&pool->lock);
   return NULL;
}

/* Signals are the host's business, so our threads start with all of them blocked. */
static bool
start_thread(const struct ink_pool *pool, pthread_t *thread, void *(*function)(void *), void *data)
{
   pthread_attr_t attributes;
   pthread_attr_init(&attributes);
   pthread_attr_setstacksize(&attributes, INK_STACK_BYTES);

   sigset_t all, before;
   sigfillset(&all);
   pthread_sigmask(SIG_SETMASK, &all, &before);
   const bool started = pthread_create(thread, &attributes, function, data) == 0;
   pthread_sigmask(SIG_SETMASK, &before, NULL);
   pthread_attr_destroy(&attributes);

   if (started)
      pthread_setname_np(*thread, pool->name);
   return started;
}

static bool
start_a_worker(struct ink_pool *pool)
{
   if (pool->started == pool->size - 1 || pool->closing)
      return false;

   struct worker *worker = &pool->workers[pool->started];
   worker->pool = pool;
   pthread_cond_init(&worker->woken, NULL);
   const bool started = start_thread(pool, &worker->thread, worker_main, worker);
   pool->started += started;
   return started;
}

/* Brings the job's helpers up to this many. Workers that are busy come by themselves. */
static void
wake_helpers(struct ink_pool *pool, struct ink_job *job, int64_t wanted)
{
   while (job->helpers < wanted && (wake_a_sleeper(pool) || start_a_worker(pool)))
      job->helpers++;
   if (job->helpers < wanted)
      job->helpers = pool->size - 1;
}

static int64_t
threads_worth_using(const struct ink_job *job)
{
   const int64_t shares = job->nanoseconds / WAKE_NANOSECONDS;
   return job->nanoseconds && shares < job->items ? shares : job->items;
}

static void
add_job(struct ink_pool *pool, struct ink_job *job, uint64_t ticket)
{
   assert(job->run && job->nanoseconds >= 0);
   assert(!pool->forking);

   job->next_item = 0;
   job->stopped = false;
   job->next = NULL;
   job->ticket = ticket;
   job->charge = ink_current_charge();
   job->active = job->helpers = 0;
   job->has_caller = job->has_spare = false;

   struct ink_job **link = &pool->jobs;
   for (; *link; link = &(*link)->next)
      assert(*link != job);
   *link = job;
   pool->changes++;
}

static void
lock_for_new_job(struct ink_pool *pool)
{
   pthread_mutex_lock(&pool->lock);
   while (pool->forking)
      pthread_cond_wait(&pool->job_ended, &pool->lock);
}

unsigned
ink_pool_run(struct ink_pool *pool, struct ink_job *job)
{
   if (!job->items)
      return 0;

   lock_for_new_job(pool);
   add_job(pool, job, 0);
   wake_helpers(pool, job, threads_worth_using(job) - 1);
   const int64_t deadline = work_on(pool, job, 0);
   while (job->active) {
      if (!spin_wait(pool, deadline))
         pthread_cond_wait(&pool->job_ended, &pool->lock);
   }
   pthread_mutex_unlock(&pool->lock);

   return job->next_item < job->items ? job->next_item : job->items;
}

uint64_t
ink_pool_start(struct ink_pool *pool, struct ink_job *job)
{
   lock_for_new_job(pool);
   uint64_t ticket = ++pool->last_ticket;
   const int64_t threads = threads_worth_using(job);
   add_job(pool, job, ticket);
   wake_helpers(pool, job, threads);
   if (!pool->started || !threads) {
      job->has_caller = true;
      work_on(pool, job, 0);
   }
   pthread_mutex_unlock(&pool->lock);
   return ticket;
}

bool
ink_pool_done(struct ink_pool *pool, uint64_t ticket)
{
   return pool->done_ticket >= ticket;
}

void
ink_pool_wait(struct ink_pool *pool, uint64_t ticket)
{
   if (ink_pool_done(pool, ticket))
      return;

   pthread_mutex_lock(&pool->lock);
   assert(ticket <= pool->last_ticket);
   for (int64_t deadline = 0; !ink_pool_done(pool, ticket);) {
      struct ink_job *job = find_job_without_caller(pool, ticket);
      if (job) {
         job->has_caller = true;
         deadline = work_on(pool, job, 0);
      } else if (!spin_wait(pool, deadline)) {
         pthread_cond_wait(&pool->job_ended, &pool->lock);
      }
   }
   pthread_mutex_unlock(&pool->lock);
}

static void
call_spare(struct ink_pool *pool, uint64_t ticket)
{
   if (pool->closing || !find_job_without_caller(pool, ticket))
      return;

   if (!pool->spare_started)
      pool->spare_started = start_thread(pool, &pool->spare, spare_main, pool);
   if (ticket > pool->spare_ticket)
      pool->spare_ticket = ticket;
   pthread_cond_signal(&pool->spare_needed);
}

static struct timespec
deadline_after(uint64_t nanoseconds)
{
   const uint64_t second = 1000000000;
   struct timespec time;
   clock_gettime(CLOCK_MONOTONIC, &time);
   nanoseconds += time.tv_nsec;
   time.tv_sec += (time_t)(nanoseconds / second);
   time.tv_nsec = (long)(nanoseconds % second);
   return time;
}

bool
ink_pool_wait_for(struct ink_pool *pool, uint64_t ticket, uint64_t nanoseconds)
{
   const uint64_t a_year = UINT64_C(1000000000) * 3600 * 24 * 365;
   if (nanoseconds > a_year)
      ink_pool_wait(pool, ticket);
   if (!nanoseconds || ink_pool_done(pool, ticket))
      return ink_pool_done(pool, ticket);

   const struct timespec deadline = deadline_after(nanoseconds);
   pthread_mutex_lock(&pool->lock);
   call_spare(pool, ticket);
   while (!ink_pool_done(pool, ticket) &&
          pthread_cond_timedwait(&pool->job_ended, &pool->lock, &deadline) == 0)
      continue;
   pthread_mutex_unlock(&pool->lock);
   return ink_pool_done(pool, ticket);
}

static void
init_locks(struct ink_pool *pool)
{
   pthread_mutex_init(&pool->lock, NULL);
   pthread_cond_init(&pool->spare_needed, NULL);

   pthread_condattr_t monotonic;
   pthread_condattr_init(&monotonic);
   pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
   pthread_cond_init(&pool->job_ended, &monotonic);
   pthread_condattr_destroy(&monotonic);
}

void
ink_pool_before_fork(struct ink_pool *pool)
{
   pthread_mutex_lock(&pool->lock);
   pool->forking = true;
   while (pool->jobs)
      pthread_cond_wait(&pool->job_ended, &pool->lock);
}

void
ink_pool_after_fork(struct ink_pool *pool, bool is_child)
{
   assert(pool->forking && !pool->jobs);
   pool->forking = false;
   if (!is_child)
      pthread_cond_broadcast(&pool->job_ended);
   pthread_mutex_unlock(&pool->lock);

   /* The conditions still count the parent's sleeping threads. */
   if (is_child) {
      init_locks(pool);
      pool->started = 0;
      for (; pool->sleepers; pool->sleepers = pool->sleepers->next_sleeper)
         pool->sleepers->sleeps = false;
      pool->spare_started = false;
      pool->knows_cpus = pool->has_cpu_each = false; /* a child is often given CPUs of its own */
   }
}

void
ink_pool_abandon(struct ink_pool *pool)
{
   pthread_mutex_lock(&pool->lock);
   for (struct ink_job *job = pool->jobs, *next; job; job = next) {
      next = job->next;
      if (job->ticket && !job->has_caller) {
         job->stopped = true;
         if (!job->active)
            remove_job(pool, job);
      }
   }

   const unsigned started = pool->started;
   const bool spare_started = pool->spare_started;
   pool->started = 0;
   pool->spare_started = false;
   pool->closing = true;
   pthread_cond_signal(&pool->spare_needed);
   while (wake_a_sleeper(pool))
      continue;
   pthread_mutex_unlock(&pool->lock);

   for (unsigned i = 0; i < started; i++) {
      pthread_join(pool->workers[i].thread, NULL);
      pthread_cond_destroy(&pool->workers[i].woken);
   }
   if (spare_started)
      pthread_join(pool->spare, NULL);
}

struct ink_pool *
ink_pool_create(unsigned threads)
{
   unsigned size = threads ? threads : 1;
   struct ink_pool *pool = calloc(1, sizeof(*pool) + (size - 1) * sizeof(struct worker));
   if (!pool)
      return NULL;

   init_locks(pool);
   pool->name = "inkpipe";
   pool->size = size;
   pool->knows_cpus = sched_getaffinity(0, sizeof(pool->cpus), &pool->cpus) == 0;
   pool->has_cpu_each = pool->knows_cpus && (int)size <= CPU_COUNT(&pool->cpus);
   return pool;
}

void
ink_pool_destroy(struct ink_pool *pool)
{
   if (!pool)
      return;

   ink_pool_abandon(pool);
   pthread_cond_destroy(&pool->spare_needed);
   pthread_cond_destroy(&pool->job_ended);
   pthread_mutex_destroy(&pool->lock);
   free(pool);
}

unsigned
ink_pool_size(const struct ink_pool *pool)
{
   return pool->size;
}

void
ink_pool_name_threads(struct ink_pool *pool, const char *name)
{
   assert(!pool->started);
   pool->name = name;
}
