/* SPDX-License-Identifier: MIT
 * Creates and destroys a context.
 */
#include "gallium/context/ink_context.h"

#include "gallium/draw/ink_draw_call.h"
#include "gallium/screen/ink_screen.h"
#include "gallium/state/ink_state.h"
#include "gallium/state/ink_storage_state.h"
#include "gallium/transfer/ink_transfer.h"
#include "util/u_blitter.h"
#include "util/u_debug.h"
#include "util/u_framebuffer.h"
#include "util/u_inlines.h"
#include "util/u_upload_mgr.h"

static void
release_stage(struct ink_shader_state *stage)
{
   for (unsigned i = 0; i < INK_MAX_UNIFORM_BUFFERS; i++) {
      pipe_resource_reference(&stage->buffers[i].buffer, NULL);
      ink_free_vital(stage->user_constants[i].data);
   }
   for (unsigned i = 0; i < INK_MAX_TEXTURES; i++)
      pipe_sampler_view_reference(&stage->views[i], NULL);
   ink_release_storage(stage);
}

static void
release_state(struct ink_state *state)
{
   for (unsigned i = 0; i < ARRAY_SIZE(state->stages); i++)
      release_stage(&state->stages[i]);
   for (unsigned i = 0; i < state->vertex_buffer_count; i++)
      pipe_vertex_buffer_unreference(&state->vertex_buffers[i]);
   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++)
      pipe_so_target_reference(&state->stream_targets[i], NULL);
   util_unreference_framebuffer_state(&state->framebuffer);
}

static void
destroy(struct pipe_context *base)
{
   struct ink_context *context = ink_context(base);
   context->queue.on_no_memory = NULL; /* GL's context has gone already */
   ink_finish(&context->queue, "the context ends");
   if (context->blitter)
      util_blitter_destroy(context->blitter);
   if (base->stream_uploader)
      u_upload_destroy(base->stream_uploader);

   release_state(&context->state);
   ink_queue_destroy(&context->queue);
   ink_release_program(context->program);
   ink_program_cache_finish(&context->programs);
   ink_stats_destroy(context->stats);
   free(context);
}

static void
get_sample_position(struct pipe_context *context, unsigned samples, unsigned sample,
                    float *position)
{
   for (unsigned axis = 0; axis < 2; axis++)
      position[axis] = 0.5f + (float)ink_sample_offset(samples, sample)[axis] / 16;
}

static void
init_functions(struct pipe_context *base)
{
   base->destroy = destroy;
   base->get_sample_position = get_sample_position;
   ink_init_report_functions(base);
   ink_init_state_functions(base);
   ink_init_shader_functions(base);
   ink_init_view_functions(base);
   ink_init_stream_output_functions(base);
   ink_init_transfer_functions(base);
   ink_init_query_functions(base);
   ink_init_clear_functions(base);
   ink_init_blit_functions(base);
   ink_init_draw_functions(base);
   ink_init_flush_functions(base);
   ink_init_storage_functions(base);
   ink_init_compute_functions(base);
}

struct pipe_context *
ink_create_context(struct pipe_screen *screen, void *priv, unsigned flags)
{
   struct ink_context *context = calloc(1, sizeof(*context));
   if (!context)
      return NULL;

   struct pipe_context *base = &context->base;
   base->screen = screen;
   base->priv = priv;
   init_functions(base);

   context->screen = ink_screen(screen);
   context->dirty = INK_DIRTY_ALL;
   context->state.keeps_history = ink_monitor && ink_monitor->keeps_history;
   context->state.sample_mask = ~0u;
   context->state.samples = context->state.layers = 1;
   if (context->screen->options.debug & INK_DEBUG_STATS)
      context->stats = ink_stats_create();
   const bool has_queue = ink_queue_init(&context->queue, context->screen->pool,
                                         &context->screen->options, context->stats);

   base->stream_uploader = base->const_uploader = u_upload_create_default(base);
   if (has_queue && base->stream_uploader && ink_program_cache_init(&context->programs) &&
       ink_names_init(&context->queue.names, context->screen->name))
      context->blitter = util_blitter_create(base);

   if (!context->blitter) {
      destroy(base);
      return NULL;
   }
   return base;
}
