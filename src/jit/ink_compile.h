/* SPDX-License-Identifier: MIT
 * Turns a key into machine code.
 */
#ifndef INK_COMPILE_H
#define INK_COMPILE_H

#include "jit/ink_load.h"
#include "jit/shader/ink_shader.h"
#include "runtime/ink_stats.h"

struct disk_cache;

struct ink_compiler {
   struct disk_cache *disk; /* may be NULL */
   uint32_t debug;
};

/* Safe to call from several threads at once. */
struct ink_machine_code ink_compile(const struct ink_compiler *compiler,
                                    const struct ink_variant *variant, enum ink_effort effort,
                                    struct ink_stats *stats);

/* A cache whose entries only this build on this kind of CPU will find. NULL where there is none. */
struct disk_cache *ink_disk_cache_create(void);

#endif
