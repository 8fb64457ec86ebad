/* SPDX-License-Identifier: MIT
 * A table of generated functions, bounded by their bytes. One that is dropped lives on while a
 * scene refers to it, and comes back from the disk or in the first tier.
 */
#include "jit/ink_code_cache.h"

#include <pthread.h>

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

struct ink_code *
ink_code_cache_get(struct ink_code_cache *cache, const struct ink_variant *variant)
{
   struct ink_code *code = find(cache, &variant->key);
   if (code)
      return code;

   code = ink_code_create(&cache->compiler, variant);
   if (code)
      remember(cache, code);
   return code;
}

static bool
compile_one(void *codes, unsigned item, unsigned worker)
{
   ink_code_compile_now(((struct ink_code **)codes)[item]);
   return true;
}

void
ink_code_cache_compile(struct ink_code_cache *cache, struct ink_code *const *codes, unsigned count)
{
   ink_pool_run(cache->pool,
                &(struct ink_job){.run = compile_one, .data = (void *)codes, .items = count});
}
