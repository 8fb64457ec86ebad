/* SPDX-License-Identifier: MIT
 * Generated code in memory, and how C calls it. The first tier is timed, and once it has run for
 * long enough its owner is told. The owner may then put in the second, even in the middle of a
 * scene.
 */
#ifndef INK_ROUTINE_H
#define INK_ROUTINE_H

#include <stdatomic.h>

#include "abi/ink_abi.h"
#include "runtime/ink_stats.h"

/* A function, and the pages that it lives in. */
struct ink_executable {
   ink_function function;
   void *memory;
   size_t size;
};

/* The memory is writable, or NULL. Sealing makes it executable instead, and sets the function. */
struct ink_executable ink_map_executable(size_t size);
void ink_seal_executable(struct ink_executable *executable, size_t entry);
void ink_unmap_executable(struct ink_executable *executable);

struct ink_routine {
   _Atomic(ink_function) function;
   struct ink_executable first_tier; /* empty if the second was there from the start */
   _Atomic(ink_function) compiled;   /* the second, or NULL */
   atomic_int_fast64_t patience; /* the nanoseconds that are left; calls are timed while positive */
   atomic_uint weight;           /* by which a call's time is multiplied */
   void (*on_hot)(struct ink_routine *routine);
   struct ink_stats *stats;
};

uint32_t ink_call_timed(struct ink_routine *routine, const void *call,
                        const struct ink_constants *constants, const void *vertex_textures,
                        const void *fragment_textures, struct ink_watch *watch);

static inline uint32_t
ink_call_routine(struct ink_routine *routine, const void *call,
                 const struct ink_constants *constants, const void *vertex_textures,
                 const void *fragment_textures, struct ink_watch *watch)
{
   if (unlikely(routine->patience > 0 || routine->stats))
      return ink_call_timed(routine, call, constants, vertex_textures, fragment_textures, watch);
   const ink_function function = routine->function;
   return function(call, constants, vertex_textures, fragment_textures, watch,
                   routine->first_tier.memory);
}

#endif
