/* SPDX-License-Identifier: MIT
 * Transform feedback's targets.
 */
#include "gallium/state/ink_state.h"

#include "gallium/context/ink_context.h"
#include "util/u_inlines.h"

struct target {
   struct pipe_stream_output_target base;
   uint32_t filled, stride; /* in bytes */
};

static struct pipe_stream_output_target *
create_target(struct pipe_context *context, struct pipe_resource *buffer, unsigned offset,
              unsigned size)
{
   struct target *target = ink_new_object(context, NULL, sizeof(*target));
   if (!target)
      return NULL;

   pipe_reference_init(&target->base.reference, 1);
   pipe_resource_reference(&target->base.buffer, buffer);
   target->base.context = context;
   target->base.buffer_offset = MIN2(offset, buffer->width0);
   target->base.buffer_size = MIN2(size, buffer->width0 - target->base.buffer_offset);
   return &target->base;
}

static void
destroy_target(struct pipe_context *context, struct pipe_stream_output_target *target)
{
   pipe_resource_reference(&target->buffer, NULL);
   ink_free_vital(target);
}

static void
set_targets(struct pipe_context *context, unsigned count,
            struct pipe_stream_output_target **targets, const unsigned *offsets,
            enum mesa_prim primitive)
{
   assert(count <= PIPE_MAX_SO_BUFFERS);
   const unsigned append = UINT_MAX;
   struct ink_state *state = &ink_context(context)->state;

   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++) {
      pipe_so_target_reference(&state->stream_targets[i], i < count ? targets[i] : NULL);
      if (state->stream_targets[i] && offsets[i] != append)
         ((struct target *)targets[i])->filled = offsets[i];
   }
   if (state->stream_target_count != count)
      ink_context(context)->dirty |= INK_DIRTY_PIPELINE;
   state->stream_target_count = count;
}

uint32_t
ink_captured_vertices(const struct pipe_stream_output_target *base)
{
   const struct target *target = (const struct target *)base;
   return target->stride ? target->filled / target->stride : 0;
}

bool
ink_begin_capture(struct ink_context *context, struct ink_capture *capture)
{
   assert(ink_captures(&context->state));
   const unsigned workers = ink_pool_size(context->screen->pool);
   *capture = (struct ink_capture){.staging.store = &context->queue.blocks,
                                   .workers = workers,
                                   .cursors = calloc(workers, sizeof(*capture->cursors))};

   for (unsigned i = 0; i < context->state.stream_target_count; i++) {
      const struct target *target = (const struct target *)context->state.stream_targets[i];
      if (!target)
         continue;

      struct ink_resource *buffer = ink_resource(target->base.buffer);
      ink_sync_resource(&context->queue, buffer, true, "transform feedback");
      capture->buffers[i] = (struct ink_capture_buffer){
         buffer->image.data + target->base.buffer_offset, target->base.buffer_size, target->filled};
   }
   return capture->cursors != NULL;
}

void
ink_end_capture(struct ink_context *context, struct ink_capture *capture)
{
   for (unsigned i = 0; i < context->state.stream_target_count; i++) {
      struct target *target = (struct target *)context->state.stream_targets[i];
      if (target) {
         target->filled = capture->buffers[i].filled;
         target->stride = context->program->pipeline.captured->strides[i];
      }
   }
   free(capture->cursors);
}

void
ink_init_stream_output_functions(struct pipe_context *context)
{
   context->create_stream_output_target = create_target;
   context->stream_output_target_destroy = destroy_target;
   context->set_stream_output_targets = set_targets;
}
