/* SPDX-License-Identifier: MIT
 * Emits a variant's module, and hands it to one of the tiers.
 */
#include "jit/ink_compile.h"

#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "jit/baseline/ink_baseline.h"
#include "jit/ink_compiler_library.h"
#include "jit/ink_compute_function.h"
#include "jit/ink_load.h"
#include "jit/ink_setup_function.h"
#include "jit/ink_tile_function.h"
#include "jit/ink_vertex_function.h"
#include "jit/vertex/ink_geometry_shader.h"
#include "jit/vertex/ink_tessellation_shaders.h"
#include "runtime/ink_float_mode.h"
#include "runtime/ink_options.h"
#include "runtime/ink_profile.h"
#include "util/disk_cache.h"
#include "util/hex.h"
#include "util/log.h"
#include "util/u_cpu_detect.h"

#define NAME_SIZE (INK_NAME_SIZE + 48)

/* In instructions. A bilinear lookup has about 500. */
#define QUICK_INLINING 1200
#define TUNED_INLINING 4500

/* Storing a program takes about half a millisecond. One that links in less than this is stored only
 * when it is linked a second time.
 */
#define WORTH_STORING_NS 5000000

/* Mesa's variables can mask the features that its own detection finds. */
static enum ink_cpu_level
cpu_level(void)
{
#if DETECT_ARCH_X86_64
   const struct util_cpu_caps_t *cpu = util_get_cpu_caps();
   if (cpu->has_avx512f && __builtin_cpu_supports("x86-64-v4"))
      return INK_CPU_AVX512;
   if (cpu->has_avx2 && __builtin_cpu_supports("x86-64-v3"))
      return INK_CPU_AVX2;
   if (cpu->has_sse4_1 && __builtin_cpu_supports("x86-64-v2"))
      return INK_CPU_SSE4;
#endif
   return INK_CPU_GENERIC;
}

static enum ink_cpu_level
first_tier_level(const struct ink_compiler *compiler)
{
   return compiler->debug & INK_DEBUG_INTERPRET ? INK_CPU_GENERIC : ink_baseline_level(cpu_level());
}

bool
ink_first_tier_interprets(const struct ink_compiler *compiler)
{
   return first_tier_level(compiler) == INK_CPU_GENERIC;
}

struct disk_cache *
ink_disk_cache_create(void)
{
   struct mesa_sha1 hash;
   _mesa_sha1_init(&hash);
   if (!disk_cache_get_function_identifier((void *)ink_disk_cache_create, &hash))
      return NULL;

   const enum ink_cpu_level level = cpu_level();
   _mesa_sha1_update(&hash, &level, sizeof(level));

   unsigned char digest[SHA1_DIGEST_LENGTH];
   char build[2 * SHA1_DIGEST_LENGTH + 1];
   _mesa_sha1_final(&hash, digest);
   mesa_bytes_to_hex(build, digest, SHA1_DIGEST_LENGTH);
   return disk_cache_create_light("inkpipe", build, 0, WORTH_STORING_NS);
}

/* Programs may share a function, which is named after the first. */
static void
name_function(const struct ink_key *key, char name[NAME_SIZE])
{
   static const char *const kinds[] = {"vertices", "points",   "rows",    "setup",
                                       "tile",     "geometry", "control", "compute"};
   static const char *const shapes[] = {"_square", "_sprite",    "_disc",
                                        "_line",   "_rectangle", "_triangle"};
   const char *shape = key->raster.samples && !key->route ? shapes[key->raster.shape] : "";
   const struct ink_account *program = ink_current_charge().account;
   snprintf(name, NAME_SIZE, "ink_%s%s%s%s%s%s", kinds[key->kind], shape, key->route ? "_" : "",
            key->route ? ink_route_name(key->route) : "", program ? " of " : "",
            program ? program->name : "");
}

static void
add_to_perf_map(const struct ink_compiler *compiler, const struct ink_key *key,
                const struct ink_executable *executable, const char *tier)
{
   if (!(compiler->debug & INK_DEBUG_PERF) || !executable->function)
      return;

   char path[64], name[NAME_SIZE];
   name_function(key, name);
   snprintf(path, sizeof(path), "/tmp/perf-%ld.map", (long)getpid());
   const int map = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
   if (map >= 0) {
      dprintf(map, "%" PRIxPTR " %zx %s%s\n", (uintptr_t)executable->memory, executable->size, name,
              tier);
      close(map);
   }
}

struct order {
   const struct ink_compiler *compiler;
   const struct ink_variant *variant;
   bool tunes;

   /* What is made of it. */
   unsigned instructions;
   struct ink_executable executable;
   struct ink_object object;
};

static bool
emit(struct ink_module *module, const struct ink_variant *variant, bool is_first_tier, bool tunes)
{
   static void (*const bodies[])(struct ink_builder *) = {
      [INK_FUNCTION_VERTICES] = ink_emit_vertex_function,
      [INK_FUNCTION_POINTS] = ink_emit_vertex_function,
      [INK_FUNCTION_ROWS] = ink_emit_rows_function,
      [INK_FUNCTION_SETUP] = ink_emit_setup_function,
      [INK_FUNCTION_TILE] = ink_emit_tile_function,
      [INK_FUNCTION_GEOMETRY] = ink_emit_geometry_function,
      [INK_FUNCTION_CONTROL] = ink_emit_control_function,
      [INK_FUNCTION_COMPUTE] = ink_emit_compute_function,
   };
   struct ink_builder *b =
      ink_function_begin(module, variant, tunes ? TUNED_INLINING : QUICK_INLINING);
   bodies[variant->key.kind](b);
   if (!ink_function_end(b))
      return false;

   ink_optimize(module, is_first_tier, tunes);
   return true;
}

/* That of a quickly made module, with the calls that a tuned one has written out. */
static unsigned
size_when_tuned(const struct ink_module *module)
{
   unsigned called = 0;
   INK_FOR_EACH_BLOCK(module->main, block) {
      INK_FOR_EACH_INSTRUCTION(block, x)
         called += x->operation == INK_CALL ? x->callee->size : 0;
   }
   return ink_module_size(module) + MIN2(called, TUNED_INLINING - QUICK_INLINING);
}

static bool
make_first_tier(struct ink_module *module, void *data)
{
   struct order *order = data;
   module->cpu = first_tier_level(order->compiler);
   if (!emit(module, order->variant, true, order->tunes))
      return false;

   if (order->compiler->debug & INK_DEBUG_IR)
      ink_print_module(module, mesa_log_get_file());
   order->instructions = size_when_tuned(module);
   order->executable = ink_make_baseline(module);
   return true;
}

static bool
make_object(struct ink_module *module, void *data)
{
   struct order *order = data;
   module->cpu = cpu_level();
   if (!emit(module, order->variant, false, true))
      return false;

   const uint32_t debug = order->compiler->debug;
   order->object = ink_call_compiler(&(struct ink_llvm_request){
      .module = module,
      .ir = debug & INK_DEBUG_IR ? mesa_log_get_file() : NULL,
      .assembly = debug & INK_DEBUG_ASM ? mesa_log_get_file() : NULL,
   });
   return true;
}

/* Constants are folded by the CPU, in the mode in which the code will run. */
static void
carry_out(struct order *order, bool (*work)(struct ink_module *, void *), enum ink_counter clock)
{
   const int64_t start = ink_stats_cpu_clock(order->compiler->stats);
   const struct ink_float_mode mode = ink_float_mode_enter();
   char name[NAME_SIZE];
   name_function(&order->variant->key, name);
   ink_with_module(name, work, order);
   ink_float_mode_leave(mode);
   ink_stats_add_cpu_since(order->compiler->stats, clock, start);
}

struct ink_executable
ink_make_first_tier(const struct ink_compiler *compiler, const struct ink_variant *variant,
                    bool tunes, unsigned *instructions)
{
   struct order order = {compiler, variant, tunes};
   carry_out(&order, make_first_tier, INK_CPU_MAKING_FIRST_TIER);
   ink_stats_add(compiler->stats, INK_COUNT_FIRST_TIER, 1);
   add_to_perf_map(compiler, &variant->key, &order.executable, ", tier 1");
   *instructions = order.instructions;
   return order.executable;
}

/* Takes the object. */
static struct ink_executable
load(const struct ink_compiler *compiler, const struct ink_key *key, struct ink_object object,
     enum ink_counter counter)
{
   if (!object.bytes)
      return (struct ink_executable){0};

   const struct ink_executable executable = ink_load_object(object);
   free(object.bytes);
   ink_stats_add(compiler->stats, counter, 1);
   add_to_perf_map(compiler, key, &executable, "");
   return executable;
}

struct ink_executable
ink_compile(const struct ink_compiler *compiler, const struct ink_variant *variant)
{
   struct order order = {compiler, variant};
   carry_out(&order, make_object, INK_CPU_COMPILING);
   if (order.object.bytes && compiler->disk) {
      cache_key id;
      disk_cache_compute_key(compiler->disk, &variant->key, ink_key_size(&variant->key), id);
      disk_cache_put(compiler->disk, id, order.object.bytes, order.object.size, NULL);
   }
   return load(compiler, &variant->key, order.object, INK_COUNT_COMPILED);
}

struct ink_executable
ink_find_compiled(const struct ink_compiler *compiler, const struct ink_key *key)
{
   struct ink_object object = {0};
   if (compiler->disk && !(compiler->debug & (INK_DEBUG_IR | INK_DEBUG_ASM))) {
      cache_key id;
      disk_cache_compute_key(compiler->disk, key, ink_key_size(key), id);
      object.bytes = disk_cache_get(compiler->disk, id, &object.size);
   }
   return load(compiler, key, object, INK_COUNT_FROM_DISK);
}
