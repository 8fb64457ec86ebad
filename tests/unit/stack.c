/* SPDX-License-Identifier: MIT
 * Stacks: when one is borrowed, and that callers and workers have the room that was promised.
 */
#include <sched.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "runtime/ink_pool.h"
#include "runtime/ink_stack.h"
#include "support/check.h"

static void
note_frame(void *frame)
{
   *(uintptr_t *)frame = (uintptr_t)__builtin_frame_address(0);
}

static bool
stays_on_this_stack(void)
{
   uintptr_t frame;
   CHECK(ink_stack_call(note_frame, &frame), "no stack");
   return (uintptr_t)__builtin_frame_address(0) - frame < 4096;
}

/* From the top down, so that it meets the guard page if there is too little. */
__attribute__((noinline)) static void
fill_a_huge_frame(void)
{
   volatile char frame[INK_STACK_SHADER_BYTES];
   for (size_t i = sizeof(frame); i > 0; i -= 1024)
      frame[i - 1] = 1;
}

static void
fill_within_a_call(void *unused)
{
   CHECK(stays_on_this_stack(), "a call within a call took another stack");
   fill_a_huge_frame();
}

static bool
fill_as_an_item(void *unused, unsigned item, unsigned worker)
{
   fill_a_huge_frame();
   return true;
}

static void
fill_in_a_pool(unsigned threads)
{
   struct ink_pool *pool = ink_pool_create(threads);
   struct ink_job job = {.run = fill_as_an_item, .items = 1};
   const uint64_t ticket = ink_pool_start(pool, &job);
   while (!ink_pool_done(pool, ticket))
      sched_yield();
   ink_pool_destroy(pool);
}

int
main(void)
{
   struct rlimit limit;
   if (!getrlimit(RLIMIT_STACK, &limit) && limit.rlim_cur >= 2UL * INK_STACK_BASE_BYTES)
      CHECK(stays_on_this_stack(), "the main stack was not enough");

   ink_stack_expect_shader(SIZE_MAX);
   CHECK(ink_stack_call(fill_within_a_call, NULL), "no stack");
   fill_in_a_pool(1);
   fill_in_a_pool(2);
   return EXIT_SUCCESS;
}
