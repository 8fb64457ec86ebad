/* SPDX-License-Identifier: MIT
 * A table of generated functions, bounded by their bytes. One that is dropped lives on while a
 * scene refers to it, and comes back from the disk or in the first tier.
 */
#include "jit/ink_code_cache.h"

#include <pthread.h>

#include "runtime/ink_options.h"
#include "util/hash_table.h"

#define XXH_INLINE_ALL
#include "util/xxhash.h"

/* Room for some thousands of functions. */
#define MOST_BYTES (128u << 20)

struct ink_code_cache {
   struct ink_compiler compiler;
   struct ink_pool *pool;
   pthread_mutex_t lock;
   struct hash_table *table;
   struct list_head recent; /* the latest first */
   size_t bytes;
};

static uint32_t
hash_key(const void *key)
{
   return (uint32_t)XXH64(key, ink_key_size(key), 0);
}

static bool
keys_equal(const void *one, const void *other)
{
   return ink_key_size(one) == ink_key_size(other) && !memcmp(one, other, ink_key_size(one));
}

struct ink_code_cache *
ink_code_cache_create(struct ink_compiler compiler, struct ink_pool *pool)
{
   struct ink_code_cache *cache = calloc(1, sizeof(*cache));
   if (!cache)
      return NULL;

   cache->table = _mesa_hash_table_create(NULL, hash_key, keys_equal);
   if (!cache->table) {
      free(cache);
      return NULL;
   }
   cache->compiler = compiler;
   cache->pool = pool;
   pthread_mutex_init(&cache->lock, NULL);
   list_inithead(&cache->recent);
   return cache;
}

void
ink_code_cache_destroy(struct ink_code_cache *cache)
{
   if (!cache)
      return;

   list_for_each_entry(struct ink_code, code, &cache->recent, recent)
      ink_code_stay(code);
   list_for_each_entry_safe(struct ink_code, code, &cache->recent, recent)
      ink_code_release(code);
   _mesa_hash_table_destroy(cache->table, NULL);
   pthread_mutex_destroy(&cache->lock);
   free(cache);
}

static struct ink_code *
find(struct ink_code_cache *cache, const struct ink_key *key)
{
   pthread_mutex_lock(&cache->lock);
   struct hash_entry *entry = _mesa_hash_table_search(cache->table, key);
   struct ink_code *code = entry ? ink_code_keep(entry->data) : NULL;
   if (code)
      list_move_to(&code->recent, &cache->recent);
   pthread_mutex_unlock(&cache->lock);
   return code;
}

/* Another context may have been quicker; then this copy lasts only as long as its users. */
static void
remember(struct ink_code_cache *cache, struct ink_code *code)
{
   struct list_head dropped = {&dropped, &dropped};

   pthread_mutex_lock(&cache->lock);
   if (!_mesa_hash_table_search(cache->table, code->key) &&
       _mesa_hash_table_insert(cache->table, code->key, code)) {
      list_add(&ink_code_keep(code)->recent, &cache->recent);
      cache->bytes += code->bytes;
   }
   while (cache->bytes > MOST_BYTES) {
      struct ink_code *oldest = list_last_entry(&cache->recent, struct ink_code, recent);
      _mesa_hash_table_remove_key(cache->table, oldest->key);
      list_move_to(&oldest->recent, &dropped);
      cache->bytes -= oldest->bytes;
   }
   pthread_mutex_unlock(&cache->lock);

   list_for_each_entry_safe(struct ink_code, old, &dropped, recent)
      ink_code_release(old);
}

struct missing {
   struct ink_code_cache *cache;
   const struct ink_variant *variants[INK_MAX_VARIANTS_AT_ONCE];
   struct ink_code **results[INK_MAX_VARIANTS_AT_ONCE];
};

static bool
make_one(void *data, unsigned item, unsigned worker)
{
   struct missing *missing = data;
   struct ink_code *code = ink_code_create(&missing->cache->compiler, missing->variants[item]);
   if (code)
      remember(missing->cache, code);
   *missing->results[item] = code;
   return code != NULL;
}

bool
ink_code_cache_get(struct ink_code_cache *cache, const struct ink_variant *variants, unsigned count,
                   struct ink_code **codes)
{
   /* The first tier takes too little time to be worth a thread. */
   struct missing missing = {cache};
   struct ink_job job = {.run = make_one,
                         .data = &missing,
                         .nanoseconds = cache->compiler.debug & INK_DEBUG_TIER2 ? 0 : 1};

   assert(count <= INK_MAX_VARIANTS_AT_ONCE);
   for (unsigned i = 0; i < count; i++) {
      const bool is_guessed = codes[i] && keys_equal(codes[i]->key, &variants[i].key);
      codes[i] = is_guessed ? ink_code_keep(codes[i]) : find(cache, &variants[i].key);
      if (!codes[i]) {
         missing.variants[job.items] = &variants[i];
         missing.results[job.items++] = &codes[i];
      }
   }

   ink_pool_run(cache->pool, &job);
   for (unsigned i = 0; job.stopped && i < count; i++) {
      ink_code_release(codes[i]);
      codes[i] = NULL;
   }
   return !job.stopped;
}

static bool
compile_one(void *codes, unsigned item, unsigned worker)
{
   ink_code_compile_now(((struct ink_code **)codes)[item]);
   return true;
}

void
ink_code_cache_count_large_draw(struct ink_code_cache *cache, struct ink_code *const *codes,
                                unsigned count)
{
   struct ink_code *due[INK_MAX_VARIANTS_AT_ONCE];
   struct ink_job job = {.run = compile_one, .data = (void *)due};
   for (unsigned i = 0; i < count; i++) {
      if (ink_code_count_large_draw(codes[i]))
         due[job.items++] = codes[i];
   }
   ink_pool_run(cache->pool, &job);
}
