/* SPDX-License-Identifier: MIT
 * Keeps the pool that all screens share, and takes the driver's threads through the host's fork(),
 * exit() and dlclose(). There is one pool because its tickets are kept in resources and fences,
 * which contexts of different screens may share.
 */
#include "gallium/screen/ink_screen.h"

#include "jit/ink_compiler_library.h"
#include "runtime/ink_background.h"
#include "tile/ink_image_memory.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct ink_pool *pool;
static unsigned pool_holders;

static void
before_fork(void)
{
   pthread_mutex_lock(&lock);
   if (pool)
      ink_pool_before_fork(pool);
   ink_background_before_fork();
}

static void
after_fork(bool is_child)
{
   ink_background_after_fork(is_child);
   if (pool)
      ink_pool_after_fork(pool, is_child);
   pthread_mutex_unlock(&lock);
}

static void
after_fork_in_parent(void)
{
   after_fork(false);
}

static void
after_fork_in_child(void)
{
   ink_reset_compiler_after_fork();
   after_fork(true);
}

/* After the host's own exit handlers, which may still render, and before our code is unmapped. */
__attribute__((destructor)) static void
end_workers(void)
{
   pthread_mutex_lock(&lock);
   if (pool)
      ink_pool_abandon(pool);
   ink_background_abandon();
   pthread_mutex_unlock(&lock);
}

static void
install_handlers(void)
{
   pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

struct ink_pool *
ink_process_hold_pool(unsigned threads)
{
   pthread_mutex_lock(&lock);
   if (!pool && ink_background_open(threads)) {
      pool = ink_pool_create(threads);
      if (!pool)
         ink_background_close();
   }
   struct ink_pool *held = pool;
   pool_holders += held != NULL;
   pthread_mutex_unlock(&lock);
   return held;
}

void
ink_process_release_pool(void)
{
   pthread_mutex_lock(&lock);
   assert(pool && pool_holders > 0);
   if (--pool_holders == 0) {
      ink_pool_destroy(pool);
      ink_background_close();
      ink_drop_spare_memory();
      pool = NULL;
   }
   pthread_mutex_unlock(&lock);
}

void
ink_process_install_handlers(void)
{
   static pthread_once_t once = PTHREAD_ONCE_INIT;
   pthread_once(&once, install_handlers);
}
