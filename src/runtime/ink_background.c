/* SPDX-License-Identifier: MIT
 * A second pool, so that a long job never holds up a scene's tiles or tickets.
 */
#include "runtime/ink_background.h"

#include <assert.h>
#include <stdlib.h>

#define RENDERING_THREADS_PER_THREAD 8
#define MAX_EXIT_HANDLERS            32

static struct ink_pool *pool;
static void (*exit_handler)(void);
static atomic_bool paused, abandoned;

bool
ink_background_open(unsigned rendering_threads, void (*at_exit)(void))
{
   assert(!pool);
   const unsigned own =
      rendering_threads > 1 ? 1 + rendering_threads / RENDERING_THREADS_PER_THREAD : 0;
   exit_handler = at_exit;
   pool = ink_pool_create(1 + own);
   if (pool)
      ink_pool_name_threads(pool, "ink-optimizer");
   return pool != NULL;
}

void
ink_background_close(void)
{
   ink_pool_destroy(pool);
   pool = NULL;
}

/* LLVM makes some static objects when it first needs them, and exit() destroys those before it
 * calls any handler that is older. So the handler is registered again while LLVM is still warming
 * up.
 */
static void
renew_exit_handler(void)
{
   static atomic_uint count;
   if (count < MAX_EXIT_HANDLERS) {
      count++;
      atexit(exit_handler);
   }
}

uint64_t
ink_background_start(struct ink_job *job)
{
   assert(pool);
   if (ink_pool_size(pool) > 1 && !abandoned)
      renew_exit_handler();
   return ink_pool_start(pool, job);
}

void
ink_background_wait(uint64_t ticket)
{
   ink_pool_wait(pool, ticket);
}

bool
ink_background_is_paused(void)
{
   return paused || abandoned;
}

void
ink_background_before_fork(void)
{
   paused = true;
   if (pool)
      ink_pool_before_fork(pool);
}

void
ink_background_after_fork(bool is_child)
{
   paused = false;
   if (pool)
      ink_pool_after_fork(pool, is_child);
}

void
ink_background_abandon(void)
{
   abandoned = true;
   if (pool)
      ink_pool_abandon(pool);
}
