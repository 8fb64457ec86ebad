/* SPDX-License-Identifier: MIT
 * The generated functions that a screen keeps in memory, by key.
 */
#ifndef INK_CODE_CACHE_H
#define INK_CODE_CACHE_H

#include "jit/ink_code.h"
#include "runtime/ink_pool.h"

struct ink_code_cache;

struct ink_code_cache *ink_code_cache_create(struct ink_compiler compiler, struct ink_pool *pool);
void ink_code_cache_destroy(struct ink_code_cache *cache);

#define INK_MAX_VARIANTS_AT_ONCE 10

/* Gives a reference to each variant's code, and makes what is missing. On failure all are NULL.
 * On entry each of `codes` is NULL or a guess that the caller holds, which saves a search if right.
 */
bool ink_code_cache_get(struct ink_code_cache *cache, const struct ink_variant *variants,
                        unsigned count, struct ink_code **codes);

/* Before a draw of very many vertices. Where such draws keep coming, their functions are compiled
 * side by side.
 */
void ink_code_cache_count_large_draw(struct ink_code_cache *cache, struct ink_code *const *codes,
                                     unsigned count);

#endif
