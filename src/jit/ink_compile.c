/* SPDX-License-Identifier: MIT
 * Finds a variant's code in the disk cache, or generates it and puts it there.
 */
#include "jit/ink_compile.h"

#include "gallivm/lp_bld_init.h"
#include "jit/ink_dump.h"
#include "runtime/ink_options.h"
#include "util/disk_cache.h"
#include "util/hex.h"

/* Storing a program takes about half a millisecond. One that links in less than this is stored only
 * when it is linked a second time.
 */
#define WORTH_STORING_NS 5000000

struct disk_cache *
ink_disk_cache_create(void)
{
   struct mesa_sha1 hash;
   _mesa_sha1_init(&hash);
   if (!disk_cache_get_function_identifier((void *)ink_disk_cache_create, &hash) ||
       !disk_cache_get_function_identifier((void *)LLVMLinkInMCJIT, &hash))
      return NULL;

   char *features = ink_cpu_features();
   if (!features)
      return NULL;

   char *name = LLVMGetHostCPUName();
   const unsigned gallivm_settings[] = {lp_native_vector_width, gallivm_get_perf_flags()};
   _mesa_sha1_update(&hash, name, strlen(name));
   _mesa_sha1_update(&hash, features, strlen(features));
   _mesa_sha1_update(&hash, gallivm_settings, sizeof(gallivm_settings));
   LLVMDisposeMessage(name);
   free(features);

   unsigned char digest[SHA1_DIGEST_LENGTH];
   char build[2 * SHA1_DIGEST_LENGTH + 1];
   _mesa_sha1_final(&hash, digest);
   mesa_bytes_to_hex(build, digest, SHA1_DIGEST_LENGTH);
   return disk_cache_create_light("inkpipe", build, 0, WORTH_STORING_NS);
}

static void
name_function(const struct ink_key *key, char name[64])
{
   static const char *const kinds[] = {"vertices", "points",   "rows",    "setup",
                                       "tile",     "geometry", "control", "compute"};
   static const char *const shapes[] = {"_square", "_sprite",    "_disc",
                                        "_line",   "_rectangle", "_triangle"};
   const char *shape = key->raster.samples && !key->route ? shapes[key->raster.shape] : "";
   snprintf(name, 64, "ink_%s%s%s%s_%08x", kinds[key->kind], shape, key->route ? "_" : "",
            key->route ? ink_route_name(key->route) : "", _mesa_hash_data(key, ink_key_size(key)));
}

/* Code that an earlier run thought worth optimising is as quick to load as any. */
static struct ink_object
find_on_disk(struct disk_cache *disk, const struct ink_key *key, enum ink_effort *effort,
             cache_key ids[2])
{
   disk_cache_compute_key(disk, key, ink_key_size(key), ids[INK_EFFORT_FULL]);
   disk_cache_compute_key(disk, ids[INK_EFFORT_FULL], sizeof(cache_key), ids[INK_EFFORT_QUICK]);

   struct ink_object object = {0};
   object.bytes = disk_cache_get(disk, ids[INK_EFFORT_FULL], &object.size);
   if (object.bytes)
      *effort = INK_EFFORT_FULL;
   else if (*effort == INK_EFFORT_QUICK)
      object.bytes = disk_cache_get(disk, ids[INK_EFFORT_QUICK], &object.size);
   return object;
}

struct ink_machine_code
ink_compile(const struct ink_compiler *compiler, const struct ink_variant *variant,
            enum ink_effort effort, struct ink_stats *stats)
{
   const int64_t start = ink_stats_clock(stats);
   struct disk_cache *disk =
      compiler->debug & (INK_DEBUG_IR | INK_DEBUG_ASM) ? NULL : compiler->disk;
   char name[64];
   name_function(&variant->key, name);

   cache_key ids[2];
   struct ink_object object =
      disk ? find_on_disk(disk, &variant->key, &effort, ids) : (struct ink_object){0};
   ink_stats_add(stats, object.bytes ? INK_COUNT_FROM_DISK : INK_COUNT_COMPILED, 1);
   if (!object.bytes) {
      object = ink_generate_object(variant, name, effort, compiler->debug);
      if (!object.bytes)
         return (struct ink_machine_code){0};
      if (disk && !object.holds_addresses)
         disk_cache_put(disk, ids[effort], object.bytes, object.size, NULL);
   }

   /* Loading frees the object. */
   void *symbols = compiler->debug & INK_DEBUG_PERF ? mem_dup(object.bytes, object.size) : NULL;
   struct ink_machine_code code = ink_load_object(object, name);
   code.effort = effort;
   if (code.function && symbols)
      ink_add_to_perf_map(symbols, object.size, name, (const void *)code.function);
   free(symbols);
   ink_stats_add_since(stats, INK_TIME_COMPILE, start);
   return code;
}
