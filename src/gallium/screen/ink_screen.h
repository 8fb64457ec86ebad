/* SPDX-License-Identifier: MIT
 * The screen: what all contexts of a display share.
 */
#ifndef INK_SCREEN_H
#define INK_SCREEN_H

#include "jit/ink_code_cache.h"
#include "pipe/p_screen.h"
#include "runtime/ink_options.h"
#include "util/u_transfer_helper.h"

/* This needs the standard types first. */
#include "frontend/sw_winsys.h"

struct ink_screen {
   struct pipe_screen base;
   struct sw_winsys *winsys;
   struct ink_options options;
   struct ink_pool *pool; /* the same for all screens */
   struct disk_cache *disk_cache;
   struct ink_code_cache *code_cache;
   struct ink_stats *stats; /* of that code, or NULL */
   uint64_t memory_limit;
   char name[64];
   atomic_bool has_pinned_memory; /* or has had; all later code then reads exactly */

   /* A texture that is shared with another screen's context may outlive this screen's display. */
   atomic_uint holders;
};

static inline struct ink_screen *
ink_screen(struct pipe_screen *screen)
{
   return (struct ink_screen *)screen;
}

/* Frees the structure once Mesa and the screen's resources have all let go of it. */
static inline void
ink_screen_release(struct ink_screen *screen)
{
   if (--screen->holders == 0) {
      u_transfer_helper_destroy(screen->base.transfer_helper);
      free(screen);
   }
}

/*
 * Limits, features and formats
 */

void ink_init_caps(struct ink_screen *screen);

bool ink_is_format_supported(struct pipe_screen *screen, enum pipe_format format,
                             enum pipe_texture_target target, unsigned samples,
                             unsigned storage_samples, unsigned bindings);

/*
 * Fences, which any context of any screen may wait for
 */

void ink_init_fence_functions(struct pipe_screen *screen);

/* NULL when memory runs out. */
struct pipe_fence_handle *ink_create_fence(uint64_t ticket);
bool ink_wait_for_fence(struct ink_screen *screen, const struct pipe_fence_handle *fence,
                        uint64_t timeout);

/*
 * What all screens share: the pool, and the handlers for the host's fork(), exit() and dlclose()
 */

/* The first holder decides the number of threads. NULL when memory runs out. */
struct ink_pool *ink_process_hold_pool(unsigned threads);
void ink_process_release_pool(void);

void ink_process_install_handlers(void);

#endif
