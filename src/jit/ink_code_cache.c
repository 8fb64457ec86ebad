/* SPDX-License-Identifier: MIT
 * A bounded table of generated functions. One that is dropped lives on while a scene refers to it.
 *
 * Quick code takes about half as long to make as optimised code, and runs slower. How much a
 * function will be used is not known ahead, so it is optimised once it has run for as long as it
 * took to make. That bounds what either choice can waste.
 */
#include "jit/ink_code_cache.h"

#include <pthread.h>

#include "runtime/ink_background.h"
#include "util/hash_table.h"

#define XXH_INLINE_ALL
#include "util/xxhash.h"

/* A function takes a few pages, so this is some tens of megabytes at most. */
#define MAX_FUNCTIONS 1024

/* For quick code from the disk, whose time to make is not known. */
#define MIN_PATIENCE_NANOSECONDS 5000000

/* All that it takes to make optimised code later. */
struct ink_upgrade {
   struct ink_code_cache *cache;
   struct ink_variant variant; /* with references to its shaders */
   struct ink_job job;
   atomic_uint_fast64_t ticket;
   atomic_bool is_needless;
   struct ink_machine_code machine;
};

struct ink_code_cache {
   struct ink_compiler compiler;
   struct ink_pool *pool;
   pthread_mutex_t lock;
   struct hash_table *table;
   struct list_head recent; /* the latest first */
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

   list_for_each_entry(struct ink_code, code, &cache->recent, recent) {
      if (code->upgrade)
         code->upgrade->is_needless = true;
   }
   list_for_each_entry_safe(struct ink_code, code, &cache->recent, recent)
      ink_code_release(code);
   _mesa_hash_table_destroy(cache->table, NULL);
   pthread_mutex_destroy(&cache->lock);
   free(cache);
}

static bool
optimize(void *data, unsigned item, unsigned worker)
{
   struct ink_code *code = data;
   struct ink_upgrade *upgrade = code->upgrade;
   if (upgrade->is_needless)
      return true;
   if (ink_background_is_paused()) {
      code->routine.patience = MIN_PATIENCE_NANOSECONDS;
      return true;
   }

   upgrade->machine =
      ink_compile(&upgrade->cache->compiler, &upgrade->variant, INK_EFFORT_FULL, NULL);
   if (upgrade->machine.function)
      code->routine.function = upgrade->machine.function;
   return true;
}

static void
start_optimizing(struct ink_routine *routine)
{
   struct ink_code *code = container_of(routine, struct ink_code, routine);
   struct ink_upgrade *upgrade = code->upgrade;

   /* One that a fork() put off may still be leaving the pool. */
   ink_background_wait(upgrade->ticket);
   upgrade->job = (struct ink_job){.run = optimize, .data = code, .items = 1};
   upgrade->ticket = ink_background_start(&upgrade->job);
}

/* Without memory for this, the code stays quick. */
static void
prepare_upgrade(struct ink_code_cache *cache, struct ink_code *code,
                const struct ink_variant *variant, int64_t nanoseconds_to_make)
{
   struct ink_upgrade *upgrade = calloc(1, sizeof(*upgrade));
   if (!upgrade)
      return;

   upgrade->cache = cache;
   memcpy(&upgrade->variant, variant, sizeof(*variant));
   ink_shader_keep(variant->vertex_shader);
   ink_shader_keep(variant->fragment_shader);
   code->upgrade = upgrade;
   code->routine.on_hot = start_optimizing;
   code->routine.patience = MAX2(nanoseconds_to_make, MIN_PATIENCE_NANOSECONDS);
}

static void
destroy_upgrade(struct ink_upgrade *upgrade)
{
   upgrade->is_needless = true;
   ink_background_wait(upgrade->ticket);
   ink_machine_code_free(upgrade->machine);
   ink_shader_destroy((struct ink_shader *)upgrade->variant.vertex_shader);
   ink_shader_destroy((struct ink_shader *)upgrade->variant.fragment_shader);
   free(upgrade);
}

void
ink_code_release(struct ink_code *code)
{
   if (code && --code->references == 0) {
      if (code->upgrade)
         destroy_upgrade(code->upgrade);
      ink_machine_code_free(code->machine);
      free(code);
   }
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
static struct ink_code *
forget(struct ink_code_cache *cache, struct ink_code *code)
{
   list_del(&code->recent);
   _mesa_hash_table_remove_key(cache->table, code->key);
   return code;
}

/* Takes the place of a quick version, or else of the function that has gone unused the longest. */
static void
remember(struct ink_code_cache *cache, struct ink_code *code)
{
   struct ink_code *dropped = NULL;

   pthread_mutex_lock(&cache->lock);
   struct hash_entry *entry = _mesa_hash_table_search(cache->table, code->key);
   if (entry)
      dropped = forget(cache, entry->data);
   else if (cache->table->entries >= MAX_FUNCTIONS)
      dropped = forget(cache, list_last_entry(&cache->recent, struct ink_code, recent));

   if (_mesa_hash_table_insert(cache->table, code->key, code))
      list_add(&ink_code_keep(code)->recent, &cache->recent);
   pthread_mutex_unlock(&cache->lock);
   ink_code_release(dropped);
}

struct compilation {
   struct ink_code_cache *cache;
   struct ink_stats *stats;
   enum ink_effort effort;
   const struct ink_variant *variants[INK_MAX_VARIANTS_AT_ONCE];
   struct ink_code **results[INK_MAX_VARIANTS_AT_ONCE];
};

static bool
compile_one(void *data, unsigned item, unsigned worker)
{
   struct compilation *work = data;
   const struct ink_variant *variant = work->variants[item];
   struct ink_code *code = calloc(1, sizeof(*code) + ink_key_size(&variant->key));
   if (!code)
      return false;

   const int64_t start = ink_now();
   code->references = 1;
   code->key = memcpy(code + 1, &variant->key, ink_key_size(&variant->key));
   code->machine = ink_compile(&work->cache->compiler, variant, work->effort, work->stats);
   if (!code->machine.function) {
      ink_code_release(code);
      return false;
   }

   code->routine.function = code->machine.function;
   if (code->machine.effort == INK_EFFORT_QUICK)
      prepare_upgrade(work->cache, code, variant, ink_now() - start);
   remember(work->cache, code);
   *work->results[item] = code;
   return true;
}

bool
ink_code_cache_get(struct ink_code_cache *cache, const struct ink_variant *variants, unsigned count,
                   enum ink_effort effort, struct ink_code **codes, struct ink_stats *stats)
{
   struct compilation work = {cache, stats, effort};
   struct ink_job job = {.run = compile_one, .data = &work};

   for (unsigned i = 0; i < count; i++) {
      const bool is_guessed = codes[i] && keys_equal(codes[i]->key, &variants[i].key);
      codes[i] = is_guessed ? ink_code_keep(codes[i]) : find(cache, &variants[i].key);
      if (codes[i] && ink_code_effort(codes[i]) < effort) {
         ink_code_release(codes[i]);
         codes[i] = NULL;
      }
      if (!codes[i]) {
         work.variants[job.items] = &variants[i];
         work.results[job.items++] = &codes[i];
      }
   }

   ink_pool_run(cache->pool, &job);
   for (unsigned i = 0; job.stopped && i < count; i++) {
      ink_code_release(codes[i]);
      codes[i] = NULL;
   }
   return !job.stopped;
}
