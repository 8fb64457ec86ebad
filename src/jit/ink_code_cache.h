/* SPDX-License-Identifier: MIT
 * The generated functions that a screen keeps in memory, by key.
 */
#ifndef INK_CODE_CACHE_H
#define INK_CODE_CACHE_H

#include <stdatomic.h>

#include "abi/ink_routine.h"
#include "jit/ink_compile.h"
#include "runtime/ink_pool.h"
#include "util/list.h"

struct ink_code_cache;

struct ink_code {
   struct ink_routine routine; /* the best code so far */
   atomic_uint references;
   struct ink_machine_code machine; /* as first made */
   struct list_head recent;
   const struct ink_key *key;
   struct ink_upgrade *upgrade; /* NULL unless that was quick code */
};

static inline enum ink_effort
ink_code_effort(const struct ink_code *code)
{
   return code->routine.function == code->machine.function ? code->machine.effort : INK_EFFORT_FULL;
}

struct ink_code_cache *ink_code_cache_create(struct ink_compiler compiler, struct ink_pool *pool);
void ink_code_cache_destroy(struct ink_code_cache *cache);

#define INK_MAX_VARIANTS_AT_ONCE 10

/* Gives a reference to each variant's code, and compiles the missing ones side by side. On failure
 * all are NULL. Quick code that proves busy is later optimised in the background.
 * On entry each of `codes` is NULL or a guess that the caller holds, which saves a search if right.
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
