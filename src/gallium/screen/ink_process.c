/* SPDX-License-Identifier: MIT
 * Keeps the pool that all screens share, and takes the driver's threads through the host's fork(),
 * exit() and dlclose(). There is one pool because its tickets are kept in resources and fences,
 * which contexts of different screens may share.
 */
#include "gallium/screen/ink_screen.h"

#include "runtime/ink_background.h"
#include "util/disk_cache.h"
#include "util/disk_cache_os.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct list_head screens = {&screens, &screens};
static struct ink_pool *pool;
static unsigned pool_holders;

/* The queue whose thread writes the disk cache, or NULL. */
static struct util_queue *
cache_queue(const struct ink_screen *screen)
{
   struct disk_cache *cache = screen->disk_cache;
   return cache && util_queue_is_initialized(&cache->cache_queue) ? &cache->cache_queue : NULL;
}

/* A write that fork() cut short would leave the child with the cache's locks taken. */
static void
before_fork(void)
{
   pthread_mutex_lock(&lock);
   if (pool)
      ink_pool_before_fork(pool);
   ink_background_before_fork();
   list_for_each_entry(struct ink_screen, screen, &screens, link) {
      if (cache_queue(screen)) {
         util_queue_finish(cache_queue(screen));
         mtx_lock(&cache_queue(screen)->lock);
      }
   }
}

static void
after_fork(bool is_child)
{
   list_for_each_entry(struct ink_screen, screen, &screens, link) {
      struct util_queue *queue = cache_queue(screen);
      if (queue)
         mtx_unlock(&queue->lock);
      if (queue && is_child) {
         cnd_init(&queue->has_queued_cond);
         cnd_init(&queue->has_space_cond);
         queue->num_threads = 0;
      }
      if (is_child)
         screen->was_forked = true;
   }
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
   after_fork(true);
}

/* Most children only call exec(), so a child gets no thread until it shows that it renders. */
void
ink_resume_after_fork(struct ink_screen *screen)
{
   if (screen->was_forked && atomic_exchange(&screen->was_forked, false) && cache_queue(screen))
      util_queue_adjust_num_threads(cache_queue(screen), 1, false);
}

/* LLVM is about to be taken apart. Mesa drops the cache's writes that are still queued at exit, and
 * short programs would never get warm.
 */
static void
finish_compiling(void)
{
   pthread_mutex_lock(&lock);
   ink_background_abandon();
   list_for_each_entry(struct ink_screen, screen, &screens, link) {
      if (cache_queue(screen))
         util_queue_finish(cache_queue(screen));
   }
   pthread_mutex_unlock(&lock);
}

/* After the host's own exit handlers, which may still render, and before our code is unmapped. */
__attribute__((destructor)) static void
end_workers(void)
{
   pthread_mutex_lock(&lock);
   if (pool)
      ink_pool_abandon(pool);
   pthread_mutex_unlock(&lock);
}

/* The queue has registered its exit handler by now, so ours runs before it. */
static void
install_handlers(void)
{
   pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
   atexit(finish_compiling);
}

struct ink_pool *
ink_process_hold_pool(unsigned threads)
{
   pthread_mutex_lock(&lock);
   if (!pool && ink_background_open(threads, finish_compiling)) {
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
      pool = NULL;
   }
   pthread_mutex_unlock(&lock);
}

void
ink_process_add_screen(struct ink_screen *screen)
{
   static pthread_once_t once = PTHREAD_ONCE_INIT;
   pthread_once(&once, install_handlers);

   pthread_mutex_lock(&lock);
   list_addtail(&screen->link, &screens);
   pthread_mutex_unlock(&lock);
}

void
ink_process_remove_screen(struct ink_screen *screen)
{
   pthread_mutex_lock(&lock);
   if (list_is_linked(&screen->link))
      list_del(&screen->link);
   pthread_mutex_unlock(&lock);
}
