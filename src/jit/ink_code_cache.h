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

/* Gives a reference to the variant's code, and makes it if it is missing; or NULL. A job may call
 * this.
 */
struct ink_code *ink_code_cache_get(struct ink_code_cache *cache,
                                    const struct ink_variant *variant);

/* Compiles those that are still in the first tier, side by side. */
void ink_code_cache_compile(struct ink_code_cache *cache, struct ink_code *const *codes,
                            unsigned count);

#endif
