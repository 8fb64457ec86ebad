/* SPDX-License-Identifier: MIT
 * Gallium's flushes and barriers.
 */
#include "gallium/context/ink_context.h"

#include "gallium/screen/ink_screen.h"

static void
flush(struct pipe_context *base, struct pipe_fence_handle **fence, unsigned flags)
{
   struct ink_queue *queue = &ink_context(base)->queue;
   ink_flush(queue, "asked for");
   if (flags & PIPE_FLUSH_HINT_FINISH)
      ink_finish(queue, "asked for");
   if (fence) {
      base->screen->fence_reference(base->screen, fence, NULL);
      *fence = ink_create_fence(queue->last_ticket);
      if (!*fence)
         ink_finish(queue, "no fence");
   }
}

/* A window system that shares the memory has no fence to wait on. */
static void
flush_resource(struct pipe_context *base, struct pipe_resource *resource)
{
   if (ink_resource(resource)->display_target)
      ink_sync_resource(&ink_context(base)->queue, ink_resource(resource), false, "shared");
}

/* A draw that surely samples an attachment starts a new scene anyway. After a barrier, so does one
 * that perhaps does. A fetch from the framebuffer is always in order.
 */
static void
texture_barrier(struct pipe_context *base, unsigned flags)
{
   ink_foreach_submission(submission, &ink_context(base)->queue)
      submission->has_barrier |= flags != PIPE_TEXTURE_BARRIER_FRAMEBUFFER;
}

/* The next GL command that uses the memory waits for the scene. A program that has mapped the
 * memory reads it with no GL command, so that kind of barrier waits here.
 */
static void
memory_barrier(struct pipe_context *base, unsigned flags)
{
   struct ink_queue *queue = &ink_context(base)->queue;
   if (flags & PIPE_BARRIER_MAPPED_BUFFER && queue->storing_count)
      ink_finish(queue, "memory barrier");
   ink_foreach_submission(submission, queue) {
      if (submission->has_stores && !submission->ticket)
         ink_flush_scene(queue, submission, "memory barrier");
   }

   /* A draw may have stored to a uniform buffer after its own copy was taken. */
   if (flags & PIPE_BARRIER_CONSTANT_BUFFER)
      queue->epoch++;
}

static void
fence_server_sync(struct pipe_context *base, struct pipe_fence_handle *fence)
{
   base->screen->fence_finish(base->screen, base, fence, OS_TIMEOUT_INFINITE);
}

void
ink_init_flush_functions(struct pipe_context *context)
{
   context->flush = flush;
   context->flush_resource = flush_resource;
   context->texture_barrier = texture_barrier;
   context->memory_barrier = memory_barrier;
   context->fence_server_sync = fence_server_sync;
}
