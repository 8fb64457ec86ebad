/* SPDX-License-Identifier: MIT
 * A second pool, so that a long job never holds up a scene's tiles or tickets.
 */
#include "runtime/ink_background.h"

#include <assert.h>
#include <stddef.h>

#define RENDERING_THREADS_PER_THREAD 8

static struct ink_pool *pool;

bool
ink_background_open(unsigned rendering_threads)
{
   assert(!pool);
   const unsigned own =
      rendering_threads > 1 ? 1 + rendering_threads / RENDERING_THREADS_PER_THREAD : 0;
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

uint64_t
ink_background_start(struct ink_job *job)
{
   assert(pool);
   return ink_pool_start(pool, job);
}

void
ink_background_wait(uint64_t ticket)
{
   ink_pool_wait(pool, ticket);
}

void
ink_background_before_fork(void)
{
   if (pool)
      ink_pool_before_fork(pool);
}

void
ink_background_after_fork(bool is_child)
{
   if (pool)
      ink_pool_after_fork(pool, is_child);
}

void
ink_background_abandon(void)
{
   if (pool)
      ink_pool_abandon(pool);
}
