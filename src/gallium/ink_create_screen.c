/* SPDX-License-Identifier: MIT
 * Creates the screen.
 */
#include "gallium/context/ink_context.h"
#include "gallium/screen/ink_resource.h"
#include "gallium/screen/ink_screen.h"
#include "gallium/transfer/ink_transfer.h"
#include "inkpipe/ink_public.h"
#include "jit/shader/ink_create_shader.h"
#include "runtime/ink_cpu.h"
#include "runtime/ink_stack.h"
#include "util/disk_cache.h"
#include "util/u_screen.h"
#include "util/u_transfer_helper.h"

/* Each fragment then goes through every stage, in the order of the program's calls. */
#define FLAGS_FOR_HISTORY                                                                          \
   (INK_DEBUG_TIER1 | INK_DEBUG_NO_SHADE_ONCE | INK_DEBUG_NO_PACKING | INK_DEBUG_NO_EARLY_DEPTH |  \
    INK_DEBUG_NO_DEFERRING | INK_DEBUG_NO_COVERS | INK_DEBUG_NO_DIRTY_REGION | INK_DEBUG_NO_ASYNC)

static const char *
get_name(struct pipe_screen *screen)
{
   return ink_screen(screen)->name;
}

static const char *
get_vendor(struct pipe_screen *screen)
{
   return "Mesa";
}

static int
get_screen_fd(struct pipe_screen *screen)
{
   struct sw_winsys *winsys = ink_screen(screen)->winsys;
   return winsys->get_fd ? winsys->get_fd(winsys) : -1;
}

static const void *
get_compiler_options(struct pipe_screen *screen, enum pipe_shader_ir ir,
                     enum pipe_shader_type stage)
{
   return &ink_nir_options;
}

static struct disk_cache *
get_disk_shader_cache(struct pipe_screen *screen)
{
   return ink_screen(screen)->disk_cache;
}

static bool
fence_finish(struct pipe_screen *screen, struct pipe_context *context,
             struct pipe_fence_handle *fence, uint64_t timeout)
{
   const bool ended = ink_wait_for_fence(ink_screen(screen), fence, timeout);
   if (context)
      ink_report_abandoned(&ink_context(context)->queue);
   return ended;
}

static void
destroy(struct pipe_screen *base)
{
   struct ink_screen *screen = ink_screen(base);
   ink_code_cache_destroy(screen->code_cache);
   ink_stats_destroy(screen->stats);
   if (screen->pool)
      ink_process_release_pool();
   disk_cache_destroy(screen->disk_cache);
   glsl_type_singleton_decref();
   ink_screen_release(screen);
}

/* A loader may make several screens; the user need hear of a bad value only once. */
static struct ink_options
read_options(void)
{
   static atomic_flag reported = ATOMIC_FLAG_INIT;
   struct ink_options options = ink_options_read(!atomic_flag_test_and_set(&reported));
   ink_open_monitor(options.debug & (INK_DEBUG_IR | INK_DEBUG_ASM | INK_DEBUG_PERF));
   if (ink_monitor && ink_monitor->keeps_history)
      options.debug = (options.debug & ~INK_DEBUG_TIER2) | FLAGS_FOR_HISTORY;
   return options;
}

/* The code cache comes last, so it shows that all went well. */
static void
start_runtime(void *data)
{
   struct ink_screen *screen = data;
   screen->options = read_options();
   screen->memory_limit = ink_memory_limit();
   screen->pool = ink_process_hold_pool(screen->options.threads);
   screen->base.transfer_helper = ink_create_transfer_helper();
   if (!screen->pool || !screen->base.transfer_helper)
      return;

   if (!(screen->options.debug & INK_DEBUG_NO_CACHE))
      screen->disk_cache = ink_disk_cache_create();
   if (screen->options.debug & INK_DEBUG_STATS)
      screen->stats = ink_stats_create();
   const struct ink_compiler compiler = {screen->disk_cache, screen->stats, screen->options.debug,
                                         ink_pool_size(screen->pool)};
   screen->code_cache = ink_code_cache_create(compiler, screen->pool);
}

struct pipe_screen *
ink_create_screen(struct sw_winsys *winsys)
{
   struct ink_screen *screen = calloc(1, sizeof(*screen));
   if (!screen)
      return NULL;

   struct pipe_screen *base = &screen->base;
   glsl_type_singleton_init_or_ref();
   screen->holders = 1;
   screen->winsys = winsys;
   if (!ink_stack_call(start_runtime, screen) || !screen->code_cache) {
      destroy(base);
      return NULL;
   }

   snprintf(screen->name, sizeof(screen->name), "inkpipe (LLVM %s, %u lanes)", INK_LLVM_VERSION,
            screen->options.lanes);
   base->destroy = destroy;
   base->get_name = get_name;
   base->get_vendor = base->get_device_vendor = get_vendor;
   base->get_screen_fd = get_screen_fd;
   base->get_compiler_options = get_compiler_options;
   base->get_disk_shader_cache = get_disk_shader_cache;
   base->call_with_large_stack = ink_stack_call;
   base->get_timestamp = u_default_get_timestamp;
   base->is_format_supported = ink_is_format_supported;
   base->fence_finish = fence_finish;
   base->context_create = ink_create_context;
   ink_init_resource_functions(base);
   ink_init_import_functions(base);
   ink_init_fence_functions(base);
   ink_init_caps(screen);
   ink_process_install_handlers();
   return base;
}
