/* SPDX-License-Identifier: MIT
 * Maps memory for generated code, and times calls to it.
 */
#include "abi/ink_routine.h"

#include <sys/mman.h>

struct ink_executable
ink_map_executable(size_t size)
{
   void *memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
   return memory == MAP_FAILED ? (struct ink_executable){0}
                               : (struct ink_executable){NULL, memory, size};
}

void
ink_seal_executable(struct ink_executable *executable, size_t entry)
{
   char *code = executable->memory;
   __builtin___clear_cache(code, code + executable->size);
   if (mprotect(code, executable->size, PROT_READ | PROT_EXEC) == 0)
      executable->function = (ink_function)(code + entry);
   else
      ink_unmap_executable(executable);
}

void
ink_unmap_executable(struct ink_executable *executable)
{
   if (executable->memory)
      munmap(executable->memory, executable->size);
   *executable = (struct ink_executable){0};
}

static void
charge(struct ink_routine *routine, int64_t nanoseconds)
{
   if (routine->patience <= 0)
      return;
   const int64_t weighted = nanoseconds * MAX2(routine->weight, 1);
   const int64_t before = atomic_fetch_sub(&routine->patience, weighted);
   if (before > 0 && before <= weighted)
      routine->on_hot(routine);
}

/* The patience goes by the wall clock, which is read without a system call. */
uint32_t
ink_call_timed(struct ink_routine *routine, const void *call, const struct ink_constants *constants,
               const void *vertex_textures, const void *fragment_textures, struct ink_watch *watch)
{
   const ink_function function = routine->function;
   const int64_t cpu_start = ink_stats_cpu_clock(routine->stats), start = ink_now();
   const uint32_t result = function(call, constants, vertex_textures, fragment_textures, watch,
                                    routine->first_tier.memory);
   const int64_t spent = ink_now() - start;

   const bool is_first_tier = function != routine->compiled;
   ink_stats_add_cpu_since(routine->stats, is_first_tier ? INK_CPU_FIRST_TIER : INK_CPU_SECOND_TIER,
                           cpu_start);
   charge(routine, spent);
   return result;
}
