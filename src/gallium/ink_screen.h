/* SPDX-License-Identifier: MIT
 * The screen: what all contexts of a display share.
 */
#ifndef INK_SCREEN_H
#define INK_SCREEN_H

#include "jit/ink_code_cache.h"
#include "pipe/p_screen.h"
#include "runtime/ink_options.h"

/* This needs the standard types first. */
#include "frontend/sw_winsys.h"

struct ink_screen {
   struct pipe_screen base;
   struct sw_winsys *winsys;
   struct ink_options options;
   struct ink_pool *pool;
   struct disk_cache *disk_cache;
   struct ink_code_cache *code_cache;
   char name[64];

   struct list_head link; /* among the process's screens */
   atomic_bool was_forked;
};

static inline struct ink_screen *
ink_screen(struct pipe_screen *screen)
{
   return (struct ink_screen *)screen;
}

void ink_process_add_screen(struct ink_screen *screen);
void ink_process_remove_screen(struct ink_screen *screen);
void ink_resume_after_fork(struct ink_screen *screen);

void ink_init_caps(struct ink_screen *screen);
void ink_init_resource_functions(struct pipe_screen *screen);
void ink_init_fence_functions(struct pipe_screen *screen);
struct u_transfer_helper *ink_create_transfer_helper(void);

bool ink_is_format_supported(struct pipe_screen *screen, enum pipe_format format,
                             enum pipe_texture_target target, unsigned samples,
                             unsigned storage_samples, unsigned bindings);

struct pipe_context *ink_create_context(struct pipe_screen *screen, void *priv, unsigned flags);

/* NULL when memory runs out. */
struct pipe_fence_handle *ink_create_fence(uint64_t ticket);

#endif
