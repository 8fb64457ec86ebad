/* SPDX-License-Identifier: MIT
 * Turns a key into code of either tier. Both come from the same emitters, and give the same bits.
 */
#ifndef INK_COMPILE_H
#define INK_COMPILE_H

#include "abi/ink_routine.h"
#include "jit/function/ink_function.h"
#include "jit/shader/ink_shader.h"

struct disk_cache;

struct ink_compiler {
   struct disk_cache *disk; /* may be NULL */
   struct ink_stats *stats; /* likewise */
   uint32_t debug;
   unsigned threads; /* that render */
};

/* A cache whose entries only this build on a CPU of this level will find. NULL where there is none.
 */
struct disk_cache *ink_disk_cache_create(void);

/* These three may run on several threads at once. The function is NULL on failure. `instructions`
 * is about how many ink_compile() would have to compile. The second tier is always tuned: its
 * loops are split and its instructions scheduled.
 */
struct ink_executable ink_make_first_tier(const struct ink_compiler *compiler,
                                          const struct ink_variant *variant, bool tunes,
                                          unsigned *instructions);
struct ink_executable ink_compile(const struct ink_compiler *compiler,
                                  const struct ink_variant *variant);

/* What an earlier ink_compile() left on disk, in any process. */
struct ink_executable ink_find_compiled(const struct ink_compiler *compiler,
                                        const struct ink_key *key);

/* Whether the first tier is an interpreter, and so many times slower than the second. */
bool ink_first_tier_interprets(const struct ink_compiler *compiler);

#endif
