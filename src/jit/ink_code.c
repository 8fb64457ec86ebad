/* SPDX-License-Identifier: MIT
 * Decides when a function is tuned, and when it is compiled.
 *
 * Most functions of a test suite hardly run, so the first tier is made as quickly as can be. One
 * that has run for a few milliseconds is made again, with the passes that tune it.
 *
 * LLVM takes over a hundred times as long as the first tier takes to be made, and its code saves
 * about a seventh of the tuned code's time. How much a function will be used is not known ahead. So
 * one that a single frame uses is compiled once it has run for long enough that compiling would
 * have paid, which bounds what either choice can waste. A function that comes back in another scene
 * will most likely go on doing so, and its time counts for more.
 */
#include "jit/ink_code.h"

#include "jit/ink_compiler_library.h"
#include "runtime/ink_background.h"
#include "runtime/ink_options.h"

/* What LLVM takes, in nanoseconds: for any function, and for each instruction.
 */
#define FUNCTION_COST    3000000
#define INSTRUCTION_COST 55000

/* For each instruction, the nanoseconds of running in which tuning would have repaid itself. */
#define TUNING_PATIENCE 3000

/* The share of the first tier's time that compiling saves, in percent. */
#define NATIVE_SAVING      15
#define INTERPRETER_SAVING 90

/* A function's time counts once for each scene that has used it, up to this many times. */
#define MOST_WEIGHT 2

/* The share of a core that must have been idle for a compilation to go to the background. */
#define IDLE_SHARE 0.7

/* What a function's shaders take in memory, for each of its instructions. */
#define SHADER_BYTES 40

/* All that it takes to compile a function later. */
struct ink_upgrade {
   const struct ink_compiler *compiler;
   struct ink_variant variant;  /* with references to its shaders */
   struct ink_account *account; /* of the first program that needed it */
   int64_t patience;
   int64_t made_at, process_time; /* when the first tier was made, by both clocks */
   struct ink_job job;
   atomic_uint_fast64_t ticket;
   atomic_bool is_needless;
};

static bool
compile(void *data, unsigned item, unsigned worker)
{
   struct ink_code *code = data;
   struct ink_upgrade *upgrade = code->upgrade;
   if (upgrade->is_needless)
      return true;

   const struct ink_charge charge = ink_charge_to(upgrade->account, INK_COMPILING);
   code->second_tier = ink_compile(upgrade->compiler, &upgrade->variant);
   ink_set_charge(charge);
   if (code->second_tier.function) {
      code->routine.function = code->routine.compiled = code->second_tier.function;
   } else {
      /* A want of memory may pass. A lasting cause costs ever less. */
      upgrade->patience *= 4;
      code->routine.patience = upgrade->patience;
   }
   return true;
}

static bool
has_idle_core(const struct ink_upgrade *upgrade)
{
   const double busy =
      (double)(ink_process_time() - upgrade->process_time) / (double)(ink_now() - upgrade->made_at);
   return busy < upgrade->compiler->threads - IDLE_SHARE;
}

/* Where every core is busy, a thread in the background would only keep the slower code running for
 * longer. The first compilation loads LLVM, which must not happen while the host exits.
 */
static void
start_compiling(struct ink_routine *routine)
{
   struct ink_code *code = container_of(routine, struct ink_code, routine);
   struct ink_upgrade *upgrade = code->upgrade;
   if (!ink_has_called_compiler() || !has_idle_core(upgrade)) {
      compile(code, 0, 0);
      return;
   }

   /* One that failed may still be leaving the pool. */
   ink_background_wait(upgrade->ticket);
   upgrade->job = (struct ink_job){.run = compile, .data = code, .items = 1};
   upgrade->ticket = ink_background_start(&upgrade->job);
}

/* Without memory for that, the function stays as it is. */
static void
tune(struct ink_routine *routine)
{
   struct ink_code *code = container_of(routine, struct ink_code, routine);
   struct ink_upgrade *upgrade = code->upgrade;
   unsigned instructions;
   const struct ink_charge charge = ink_charge_to(upgrade->account, INK_COMPILING);
   code->tuned = ink_make_first_tier(upgrade->compiler, &upgrade->variant, true, &instructions);
   ink_set_charge(charge);
   if (code->tuned.function)
      routine->function = code->tuned.function;
   routine->on_hot = start_compiling;
   routine->patience = upgrade->patience;
}

/* Without memory for this, the code stays in the first tier. */
static void
prepare_upgrade(struct ink_code *code, const struct ink_compiler *compiler,
                const struct ink_variant *variant, unsigned instructions)
{
   struct ink_upgrade *upgrade = calloc(1, sizeof(*upgrade));
   if (!upgrade)
      return;

   const int64_t cost = FUNCTION_COST + (int64_t)INSTRUCTION_COST * instructions;
   upgrade->compiler = compiler;
   upgrade->account = ink_current_charge().account;
   memcpy(&upgrade->variant, variant, sizeof(*variant));
   ink_shader_keep(variant->vertex_shader);
   ink_shader_keep(variant->fragment_shader);
   upgrade->patience =
      100 * cost / (ink_first_tier_interprets(compiler) ? INTERPRETER_SAVING : NATIVE_SAVING);
   upgrade->made_at = ink_now();
   upgrade->process_time = ink_process_time();

   code->upgrade = upgrade;
   code->bytes +=
      sizeof(*upgrade) + 2 * code->routine.first_tier.size + (size_t)SHADER_BYTES * instructions;
   const bool tunes = !ink_first_tier_interprets(compiler);
   code->routine.on_hot = tunes ? tune : start_compiling;
   code->routine.patience = tunes ? (int64_t)TUNING_PATIENCE * instructions : upgrade->patience;
}

static void
make_code(struct ink_code *code, const struct ink_compiler *compiler,
          const struct ink_variant *variant)
{
   const bool may_compile = !(compiler->debug & INK_DEBUG_TIER1);
   if (may_compile)
      code->second_tier = ink_find_compiled(compiler, &variant->key);
   if (may_compile && !code->second_tier.function && (compiler->debug & INK_DEBUG_TIER2))
      code->second_tier = ink_compile(compiler, variant);
   code->routine.function = code->routine.compiled = code->second_tier.function;
   if (code->routine.function)
      return;

   unsigned instructions;
   code->routine.first_tier = ink_make_first_tier(compiler, variant, !may_compile, &instructions);
   code->routine.function = code->routine.first_tier.function;
   if (code->routine.function && may_compile)
      prepare_upgrade(code, compiler, variant, instructions);
}

struct ink_code *
ink_code_create(const struct ink_compiler *compiler, const struct ink_variant *variant)
{
   const size_t key_size = ink_key_size(&variant->key), page = 4096;
   struct ink_code *code = calloc(1, sizeof(*code) + key_size);
   if (!code)
      return NULL;

   code->references = 1;
   code->key = memcpy(code + 1, &variant->key, key_size);
   code->routine.stats = compiler->stats;
   const struct ink_charge charge = ink_charge_to(ink_current_charge().account, INK_COMPILING);
   make_code(code, compiler, variant);
   ink_set_charge(charge);
   code->bytes += key_size + align64(code->routine.first_tier.size + code->second_tier.size, page);
   if (code->routine.function)
      return code;

   ink_code_release(code);
   return NULL;
}

void
ink_code_count_use(struct ink_code *code, uint64_t user)
{
   if (code->routine.weight < MOST_WEIGHT &&
       (atomic_exchange(&code->last_user, user) != user || !user))
      code->routine.weight++;
}

void
ink_code_compile_now(struct ink_code *code)
{
   if (atomic_exchange(&code->routine.patience, 0) > 0)
      compile(code, 0, 0);
}

void
ink_code_stay(struct ink_code *code)
{
   if (code->upgrade)
      code->upgrade->is_needless = true;
}

void
ink_code_release(struct ink_code *code)
{
   if (!code || --code->references > 0)
      return;

   if (code->upgrade) {
      ink_code_stay(code);
      ink_background_wait(code->upgrade->ticket);
      ink_shader_destroy((struct ink_shader *)code->upgrade->variant.vertex_shader);
      ink_shader_destroy((struct ink_shader *)code->upgrade->variant.fragment_shader);
      free(code->upgrade);
   }
   ink_unmap_executable(&code->routine.first_tier);
   ink_unmap_executable(&code->tuned);
   ink_unmap_executable(&code->second_tier);
   free(code);
}
