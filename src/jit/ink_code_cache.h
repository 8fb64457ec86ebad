/* SPDX-License-Identifier: MIT
 * The generated functions that a screen keeps in memory, by key.
 */
#ifndef INK_CODE_CACHE_H
#define INK_CODE_CACHE_H

#include <stdatomic.h>

#include "jit/ink_compile.h"
#include "runtime/ink_pool.h"
#include "util/list.h"

struct ink_code {
   atomic_uint references;
   struct ink_machine_code machine;
   atomic_int_fast64_t busy_nanoseconds; /* roughly; kept only for quick code */
   struct list_head recent;
   const struct ink_key *key;
};

/* Quick code takes half as long to make, and runs about a third slower. It is replaced once it has
 * run for about as long as the optimised code will take to make.
 */
static inline bool
ink_code_is_worth_optimizing(const struct ink_code *code)
{
   const int64_t hot = 40000000;
   return code->machine.effort == INK_EFFORT_QUICK && code->busy_nanoseconds > hot;
}

struct ink_code_cache;

struct ink_code_cache *ink_code_cache_create(struct ink_compiler compiler, struct ink_pool *pool);
void ink_code_cache_destroy(struct ink_code_cache *cache);

#define INK_MAX_VARIANTS_AT_ONCE 8

/* Gives a reference to each variant's code, and compiles the missing ones side by side. On failure
 * all are NULL.
 */
bool ink_code_cache_get(struct ink_code_cache *cache, const struct ink_variant *variants,
                        unsigned count, enum ink_effort effort, struct ink_code **codes,
                        struct ink_stats *stats);

static inline struct ink_code *
ink_code_keep(struct ink_code *code)
{
   code->references++;
   return code;
}

void ink_code_release(struct ink_code *code);

#endif
