/* SPDX-License-Identifier: MIT
 * How C calls a generated function. Quick code is timed, and once it has run for long enough its
 * owner is told. The owner may then put in optimised code, even in the middle of a scene.
 */
#ifndef INK_ROUTINE_H
#define INK_ROUTINE_H

#include <stdatomic.h>

#include "abi/ink_abi.h"
#include "runtime/ink_stats.h"

struct ink_routine {
   _Atomic(ink_function) function;
   atomic_int_fast64_t patience; /* the nanoseconds that are left; calls are timed while positive */
   void (*on_hot)(struct ink_routine *routine);
};

static inline uint32_t
ink_call_routine(struct ink_routine *routine, const void *call,
                 const struct ink_constants *constants, const void *vertex_textures,
                 const void *fragment_textures, struct ink_watch *watch)
{
   const ink_function function = routine->function;
   if (likely(routine->patience <= 0))
      return function(call, constants, vertex_textures, fragment_textures, watch);

   const int64_t start = ink_now();
   const uint32_t result = function(call, constants, vertex_textures, fragment_textures, watch);
   const int64_t spent = ink_now() - start, before = atomic_fetch_sub(&routine->patience, spent);
   if (before > 0 && before <= spent)
      routine->on_hot(routine);
   return result;
}

#endif
