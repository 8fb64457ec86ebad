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
   uint64_t memory_limit;
   char name[64];

   /* A texture that is shared with another screen's context may outlive this screen's display. */
   atomic_uint holders;

   struct list_head link; /* among the process's screens */
   atomic_bool was_forked;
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

#endif
