/* SPDX-License-Identifier: MIT
 * The worker pool. Its lock is taken once per job and thread, never per item.
 */
#include "runtime/ink_pool.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#include "runtime/ink_float_mode.h"

struct worker {
   struct ink_pool *pool;
   pthread_t thread;
};

struct ink_pool {
   pthread_mutex_t lock;
   pthread_cond_t work_added, job_ended;
   struct ink_job *jobs; /* oldest first */
   uint64_t last_ticket;
   atomic_uint_fast64_t done_ticket;
   unsigned size;
   unsigned started; /* workers start with the first job that can use them */
   bool forking, closing;
   struct worker workers[];
};

static bool
has_items(struct ink_job *job)
{
   return !job->stopped && job->next_item < job->items;
}

static void
run_items(struct ink_job *job, unsigned worker)
{
   unsigned item;
   while (!job->stopped && (item = job->next_item++) < job->items) {
      if (!job->run(job->data, item, worker))
         job->stopped = true;
   }
}

static void
remove_job(struct ink_pool *pool, struct ink_job *job)
{
   struct ink_job **link = &pool->jobs;
   while (*link != job)
      link = &(*link)->next;
   *link = job->next;

   uint64_t done = pool->last_ticket;
   for (struct ink_job *other = pool->jobs; other; other = other->next) {
      if (other->ticket && other->ticket <= done)
         done = other->ticket - 1;
   }
   pool->done_ticket = done;
   pthread_cond_broadcast(&pool->job_ended);
}

/* Called and left with the lock held. The last thread out removes a background job. */
static void
work_on(struct ink_pool *pool, struct ink_job *job, unsigned worker)
{
   job->active++;
   pthread_mutex_unlock(&pool->lock);
   struct ink_float_mode mode = ink_float_mode_enter();
   run_items(job, worker);
   ink_float_mode_leave(mode);
   pthread_mutex_lock(&pool->lock);

   if (--job->active == 0)
      remove_job(pool, job);
}

static void *
worker_main(void *data)
{
   struct worker *self = data;
   struct ink_pool *pool = self->pool;

   pthread_mutex_lock(&pool->lock);
   for (;;) {
      struct ink_job *job = pool->jobs;
      while (job && !has_items(job))
         job = job->next;

      if (job)
         work_on(pool, job, (unsigned)(self - pool->workers) + 1);
      else if (pool->closing)
         break;
      else
         pthread_cond_wait(&pool->work_added, &pool->lock);
   }
   pthread_mutex_unlock(&pool->lock);
   return NULL;
}

/* Signals are the host's business, so workers start with all of them blocked. */
static void
start_workers(struct ink_pool *pool, unsigned wanted)
{
   sigset_t all, before;
   sigfillset(&all);
   pthread_sigmask(SIG_SETMASK, &all, &before);

   while (pool->started < wanted) {
      struct worker *worker = &pool->workers[pool->started];
      worker->pool = pool;
      if (pthread_create(&worker->thread, NULL, worker_main, worker) != 0)
         break;
      pthread_setname_np(worker->thread, "inkpipe");
      pool->started++;
   }
   pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void
add_job(struct ink_pool *pool, struct ink_job *job, uint64_t ticket, unsigned helpers)
{
   job->next_item = 0;
   job->stopped = false;
   job->next = NULL;
   job->ticket = ticket;
   job->active = 0;
   job->has_caller = false;

   struct ink_job **link = &pool->jobs;
   while (*link)
      link = &(*link)->next;
   *link = job;

   if (helpers > pool->size - 1)
      helpers = pool->size - 1;
   if (pool->started < helpers && !pool->closing)
      start_workers(pool, helpers);
   for (unsigned i = 0; i < helpers; i++)
      pthread_cond_signal(&pool->work_added);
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
   add_job(pool, job, 0, job->items - 1);
   work_on(pool, job, 0);
   while (job->active)
      pthread_cond_wait(&pool->job_ended, &pool->lock);
   pthread_mutex_unlock(&pool->lock);

   return job->next_item < job->items ? job->next_item : job->items;
}

uint64_t
ink_pool_start(struct ink_pool *pool, struct ink_job *job)
{
   lock_for_new_job(pool);
   uint64_t ticket = ++pool->last_ticket;
   add_job(pool, job, ticket, job->items);
   if (!pool->started || !job->items) {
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
   while (!ink_pool_done(pool, ticket)) {
      struct ink_job *job = pool->jobs;
      while (job && (!job->ticket || job->ticket > ticket || job->has_caller || !has_items(job)))
         job = job->next;

      if (job) {
         job->has_caller = true;
         work_on(pool, job, 0);
      } else {
         pthread_cond_wait(&pool->job_ended, &pool->lock);
      }
   }
   pthread_mutex_unlock(&pool->lock);
}

static void
init_locks(struct ink_pool *pool)
{
   pthread_mutex_init(&pool->lock, NULL);
   pthread_cond_init(&pool->work_added, NULL);
   pthread_cond_init(&pool->job_ended, NULL);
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
   pool->forking = false;
   if (!is_child)
      pthread_cond_broadcast(&pool->job_ended);
   pthread_mutex_unlock(&pool->lock);

   /* The conditions still count the parent's sleeping threads. */
   if (is_child) {
      init_locks(pool);
      pool->started = 0;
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
   pool->started = 0;
   pool->closing = true;
   pthread_cond_broadcast(&pool->work_added);
   pthread_mutex_unlock(&pool->lock);

   for (unsigned i = 0; i < started; i++)
      pthread_join(pool->workers[i].thread, NULL);
}

struct ink_pool *
ink_pool_create(unsigned threads)
{
   unsigned size = threads ? threads : 1;
   struct ink_pool *pool = calloc(1, sizeof(*pool) + (size - 1) * sizeof(struct worker));
   if (!pool)
      return NULL;

   init_locks(pool);
   pool->size = size;
   return pool;
}

void
ink_pool_destroy(struct ink_pool *pool)
{
   if (!pool)
      return;

   ink_pool_abandon(pool);
   pthread_cond_destroy(&pool->job_ended);
   pthread_cond_destroy(&pool->work_added);
   pthread_mutex_destroy(&pool->lock);
   free(pool);
}

unsigned
ink_pool_size(const struct ink_pool *pool)
{
   return pool->size;
}
