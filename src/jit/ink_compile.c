/* SPDX-License-Identifier: MIT
 * Emits a function, optimises it and hands it to gallivm's JIT engine, or loads it from disk.
 */
#include "jit/ink_compile.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/Transforms/PassBuilder.h>

#include "gallivm/lp_bld_misc.h"
#include "jit/ink_dump.h"
#include "jit/ink_front.h"
#include "jit/ink_tile_loop.h"
#include "runtime/ink_options.h"
#include "util/disk_cache.h"
#include "util/hex.h"
#include "util/u_cpu_detect.h"

struct disk_cache *
ink_disk_cache_create(void)
{
   struct mesa_sha1 hash;
   _mesa_sha1_init(&hash);
   if (!disk_cache_get_function_identifier((void *)ink_disk_cache_create, &hash) ||
       !disk_cache_get_function_identifier((void *)LLVMLinkInMCJIT, &hash))
      return NULL;

   /* LLVM is given the CPU's name, and the features that Mesa's variables may have masked. */
   char *name = LLVMGetHostCPUName(), *features = LLVMGetHostCPUFeatures();
   const struct util_cpu_caps_t *cpu = util_get_cpu_caps();
   const unsigned settings[] = {
      cpu->has_sse2,          cpu->has_sse3,
      cpu->has_ssse3,         cpu->has_sse4_1,
      cpu->has_sse4_2,        cpu->has_avx,
      cpu->has_avx2,          cpu->has_f16c,
      cpu->has_fma,           cpu->has_avx512f,
      cpu->has_avx512bw,      cpu->has_avx512vl,
      lp_native_vector_width, gallivm_get_perf_flags(),
   };
   _mesa_sha1_update(&hash, name, strlen(name));
   _mesa_sha1_update(&hash, features, strlen(features));
   _mesa_sha1_update(&hash, settings, sizeof(settings));
   LLVMDisposeMessage(name);
   LLVMDisposeMessage(features);

   unsigned char digest[SHA1_DIGEST_LENGTH];
   char build[2 * SHA1_DIGEST_LENGTH + 1];
   _mesa_sha1_final(&hash, digest);
   mesa_bytes_to_hex(build, digest, SHA1_DIGEST_LENGTH);
   return disk_cache_create("inkpipe", build, 0);
}

static void
name_function(const struct ink_key *key, char name[64])
{
   static const char *const kinds[] = {"vertices", "points", "setup", "tile", "geometry"};
   static const char *const shapes[] = {"_square", "_sprite",    "_disc",
                                        "_line",   "_rectangle", "_triangle"};
   snprintf(name, 64, "ink_%s%s_%08x", kinds[key->kind],
            !key->raster.samples ? "" : shapes[key->raster.shape],
            _mesa_hash_data(key, ink_key_size(key)));
}

static void
emit_body(struct ink_builder *b)
{
   if (b->key->kind == INK_FUNCTION_TILE)
      ink_emit_tile_function(b);
   else if (b->key->kind == INK_FUNCTION_SETUP)
      ink_emit_setup_function(b);
   else if (b->key->kind == INK_FUNCTION_GEOMETRY)
      ink_emit_geometry_function(b);
   else
      ink_emit_vertex_function(b);
}

/* gallivm's own passes follow. They move nothing out of loops, which the emitters count on. */
static bool
optimize(LLVMModuleRef module)
{
   char *complaint = NULL;
   const bool broken = LLVMVerifyModule(module, LLVMReturnStatusAction, &complaint);
   if (broken)
      fprintf(stderr, "inkpipe: internal error, generated code is invalid: %s", complaint);
   LLVMDisposeMessage(complaint);
   if (broken)
      return false;

   LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
   LLVMErrorRef error = LLVMRunPasses(
      module, "function(sroa,early-cse<memssa>,simplifycfg,adce,loop-mssa(licm))", NULL, options);
   LLVMDisposePassBuilderOptions(options);
   if (error)
      LLVMConsumeError(error);
   return !error;
}

/* With an object from the cache, the module needs only a function of the right name. */
static ink_function
generate(struct gallivm_state *gallivm, const struct ink_variant *variant, const char *name,
         uint32_t debug)
{
   const bool cached = gallivm->cache->data_size != 0;
   struct ink_builder b = {
      .key = &variant->key,
      .vertex_shader = variant->vertex_shader,
      .fragment_shader = variant->fragment_shader,
   };
   ink_function_begin(&b, gallivm, name);
   if (!cached)
      emit_body(&b);
   ink_function_end(&b);

   if (b.failed || (!cached && !optimize(gallivm->module)))
      return NULL;

   gallivm_compile_module(gallivm);
   ink_dump_module(gallivm, debug);
   ink_function function = (ink_function)gallivm_jit_function(gallivm, b.function, name);
   if (function && (debug & INK_DEBUG_PERF))
      ink_add_to_perf_map(name, (const void *)function, gallivm->cache);
   return function;
}

struct ink_machine_code
ink_compile(const struct ink_compiler *compiler, const struct ink_variant *variant,
            struct ink_stats *stats)
{
   const int64_t start = ink_stats_clock(stats);
   struct disk_cache *disk =
      compiler->debug & (INK_DEBUG_IR | INK_DEBUG_ASM) ? NULL : compiler->disk;
   struct lp_cached_code object = {0};
   cache_key id;
   if (disk) {
      disk_cache_compute_key(disk, &variant->key, ink_key_size(&variant->key), id);
      object.data = disk_cache_get(disk, id, &object.data_size);
   }
   const bool cached = object.data != NULL;

   char name[64];
   name_function(&variant->key, name);
   lp_context_ref context;
   lp_context_create(&context);
   LLVMContextSetDiscardValueNames(context.ref, !(compiler->debug & INK_DEBUG_IR));

   struct ink_machine_code code = {.owner = gallivm_create(name, &context, &object)};
   if (code.owner) {
      code.function = generate(code.owner, variant, name, compiler->debug);
      if (code.function && disk && !cached && !object.dont_cache)
         disk_cache_put(disk, id, object.data, object.data_size, NULL);
      gallivm_free_ir(code.owner);
   }
   lp_context_destroy(&context);

   ink_stats_add(stats, cached ? INK_COUNT_FROM_DISK : INK_COUNT_COMPILED, 1);
   ink_stats_add_since(stats, INK_TIME_COMPILE, start);
   return code;
}

void
ink_machine_code_free(struct ink_machine_code code)
{
   if (code.owner)
      gallivm_destroy(code.owner);
}
