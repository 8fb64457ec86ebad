/* SPDX-License-Identifier: MIT
 * A dispatch: waits for its memory, finds its code, and runs to its end during the call.
 */
#include "gallium/draw/ink_draw_call.h"

#include "compute/ink_dispatch.h"
#include "gallium/context/ink_context.h"
#include "gallium/program/ink_program.h"
#include "gallium/screen/ink_screen.h"
#include "gallium/state/ink_state.h"
#include "gallium/state/ink_storage_state.h"
#include "runtime/ink_stack.h"

#define GUESSED_TURNS 16

/* More would run for hours, even if each invocation did next to nothing. */
#define MAX_INVOCATIONS 0x1p40

struct launch {
   struct ink_context *context;
   const uint32_t *block;
   struct ink_dispatch dispatch;
   double invocations;
   bool complete;
};

static struct ink_code *
find_code(const struct launch *launch)
{
   struct ink_screen *screen = launch->context->screen;
   const struct ink_shader_state *stage = &launch->context->state.stages[PIPE_SHADER_COMPUTE];
   struct ink_variant variant;
   struct ink_key *key = memset(&variant.key, 0, offsetof(struct ink_key, textures));
   variant.vertex_shader = stage->shader;
   variant.fragment_shader = NULL;

   key->kind = INK_FUNCTION_COMPUTE;
   key->lanes = screen->options.lanes;
   key->reads_exactly = screen->has_pinned_memory;
   for (unsigned axis = 0; axis < 3; axis++)
      key->group_size[axis] = launch->block[axis];
   memcpy(key->vertex.shader, stage->shader->sha1, sizeof(key->vertex.shader));
   key->vertex.textures = stage->shader->textures;
   for (unsigned unit = 0; unit < key->vertex.textures; unit++)
      ink_texture_key(stage, unit, &key->textures[unit]);
   ink_image_keys(stage, key->vertex.images);

   return ink_code_cache_get(screen->code_cache, &variant);
}

static bool
run_code(struct ink_context *context, struct ink_dispatch dispatch, struct ink_code *code)
{
   struct ink_watch watch;
   if (context->state.stages[PIPE_SHADER_COMPUTE].shader->needs_watch) {
      context->queue.watchdog.draws++;
      ink_watch_init(&watch, &context->queue.watchdog);
      dispatch.watch = &watch;
   }

   struct ink_bindings bindings = {0};
   dispatch.bindings = &bindings;
   dispatch.function = &code->routine;
   ink_code_count_use(code, 0);
   const bool complete = ink_record_bindings(context, PIPE_SHADER_COMPUTE, &bindings) &&
                         ink_run_dispatch(&dispatch, context->screen->pool);

   ink_arena_reset(&context->dispatch_arena);
   context->dispatch_cursor = (struct ink_cursor){0};
   return complete;
}

static void
run(void *data)
{
   struct launch *launch = data;
   struct ink_context *context = launch->context;
   struct ink_account *account =
      ink_program_account(&context->queue.names, context->state.stages[PIPE_SHADER_COMPUTE].shader);
   const struct ink_charge charge = ink_charge_to(account, INK_DRAWING);
   struct ink_code *code = find_code(launch);
   if (context->queue.storing_count)
      ink_sync_plain_buffers(context, NULL);
   ink_sync_textures(context, PIPE_SHADER_COMPUTE);

   launch->complete = code && run_code(context, launch->dispatch, code);
   if (account && code) {
      account->count++;
      account->tiers |= ink_code_tier(code);
   }
   ink_code_release(code);
   ink_set_charge(charge);
}

/* Counts that lie outside their buffer are 0. */
static void
read_grid(struct ink_context *context, const struct pipe_grid_info *info, uint32_t grid[3])
{
   if (!info->indirect) {
      memcpy(grid, info->grid, sizeof(info->grid));
   } else if (info->indirect_offset + sizeof(info->grid) <= info->indirect->width0) {
      struct ink_resource *buffer = ink_resource(info->indirect);
      ink_sync_resource(&context->queue, buffer, false, "indirect dispatch");
      memcpy(grid, buffer->image.data + info->indirect_offset, sizeof(info->grid));
   }
}

static bool
is_too_large(const struct launch *launch)
{
   const struct ink_dispatch *dispatch = &launch->dispatch;
   return launch->invocations > MAX_INVOCATIONS ||
          MAX3(dispatch->grid[0], dispatch->grid[1], dispatch->grid[2]) > INK_MAX_GRID_SIZE;
}

static void
launch_grid(struct pipe_context *base, const struct pipe_grid_info *info)
{
   struct ink_context *context = ink_context(base);
   const struct ink_shader *shader = context->state.stages[PIPE_SHADER_COMPUTE].shader;
   if (!shader || !ink_condition_allows(context))
      return;

   struct launch launch = {context, info->block};
   struct ink_dispatch *dispatch = &launch.dispatch;
   dispatch->storage = &shader->storage;
   dispatch->group_size = info->block[0] * info->block[1] * info->block[2];
   dispatch->lanes = context->screen->options.lanes;
   dispatch->cost = shader->cost * (shader->has_loops ? GUESSED_TURNS : 1);
   read_grid(context, info, dispatch->grid);
   launch.invocations =
      (double)dispatch->group_size * dispatch->grid[0] * dispatch->grid[1] * dispatch->grid[2];
   if (launch.invocations == 0)
      return;

   if (is_too_large(&launch))
      ink_report_refusal(context, "a dispatch with too many work groups");
   else if (!ink_stack_call(run, &launch) || !launch.complete)
      ink_report_no_memory(context, "a dispatch");
   else if (ink_geometry_counters(context))
      context->counters.statistics[PIPE_STAT_QUERY_CS_INVOCATIONS] += (uint64_t)launch.invocations;
   ink_report_abandoned(&context->queue);
}

void
ink_init_compute_functions(struct pipe_context *context)
{
   context->launch_grid = launch_grid;
   ink_context(context)->dispatch_arena.store = &ink_context(context)->queue.blocks;
}
