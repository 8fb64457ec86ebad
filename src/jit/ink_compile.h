/* SPDX-License-Identifier: MIT
 * Turns a key into machine code.
 */
#ifndef INK_COMPILE_H
#define INK_COMPILE_H

#include "jit/ink_shader.h"
#include "runtime/ink_stats.h"

struct disk_cache;
struct gallivm_state;

/* Only the shaders that the key names need be set. */
struct ink_variant {
   struct ink_key key;
   const struct ink_shader *vertex_shader, *fragment_shader;
};

struct ink_compiler {
   struct disk_cache *disk; /* may be NULL */
   uint32_t debug;
};

/* Both give the same pixels. */
enum ink_effort {
   INK_EFFORT_QUICK,
   INK_EFFORT_FULL,
};

struct ink_machine_code {
   ink_function function;  /* NULL on failure */
   enum ink_effort effort; /* at least what was asked for */
   struct gallivm_state *owner;
};

/* Safe to call from several threads at once. */
struct ink_machine_code ink_compile(const struct ink_compiler *compiler,
                                    const struct ink_variant *variant, enum ink_effort effort,
                                    struct ink_stats *stats);
void ink_machine_code_free(struct ink_machine_code code);

/* A cache whose entries only this build on this kind of CPU will find. NULL where there is none. */
struct disk_cache *ink_disk_cache_create(void);

#endif
