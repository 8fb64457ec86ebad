/* SPDX-License-Identifier: MIT
 * Fences: a fence is the pool's ticket for the last scene before it.
 */
#include "gallium/screen/ink_screen.h"

#include "runtime/ink_alloc.h"
#include "util/u_inlines.h"

struct pipe_fence_handle {
   struct pipe_reference reference;
   uint64_t ticket;
};

struct pipe_fence_handle *
ink_create_fence(uint64_t ticket)
{
   struct pipe_fence_handle *fence = ink_alloc_vital(sizeof(*fence));
   if (fence) {
      pipe_reference_init(&fence->reference, 1);
      fence->ticket = ticket;
   }
   return fence;
}

static void
fence_reference(struct pipe_screen *screen, struct pipe_fence_handle **holder,
                struct pipe_fence_handle *fence)
{
   if (pipe_reference(*holder ? &(*holder)->reference : NULL, fence ? &fence->reference : NULL))
      ink_free_vital(*holder);
   *holder = fence;
}

bool
ink_wait_for_fence(struct ink_screen *screen, const struct pipe_fence_handle *fence,
                   uint64_t timeout)
{
   return ink_pool_wait_for(screen->pool, fence->ticket, timeout);
}

void
ink_init_fence_functions(struct pipe_screen *screen)
{
   screen->fence_reference = fence_reference;
}
