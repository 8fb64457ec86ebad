/* SPDX-License-Identifier: MIT
 * A write to a resource that scenes still read need not wait for them. The resource is renamed
 * instead: it moves to fresh memory, and the old is freed once those scenes are drawn. Only a
 * resource that a single context has used can move, since another would keep its old address.
 */
#include "gallium/context/ink_hazards.h"

#include "runtime/ink_alloc.h"
#include "util/u_inlines.h"

/* Copying more to its new memory would cost more than a flush. */
#define MOST_COPIED_BYTES (512u << 10)

void
ink_sync_resource(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                  const char *reason)
{
   ink_flush_if_used(queue, resource, writes, reason);
   ink_image_acquire(&resource->image, queue->pool, writes);
   ink_report_abandoned(queue);
}

static bool
is_all_of(const struct pipe_resource *resource, const struct pipe_box *box)
{
   return !resource->last_level && (uint32_t)box->width == resource->width0 &&
          box->height == resource->height0 && box->depth == (int)util_num_layers(resource, 0);
}

/* Whether scenes have yet to read the resource, and none has yet to write it. */
static bool
is_only_read(struct ink_queue *queue, struct ink_resource *resource)
{
   unsigned use = ink_pool_done(queue->pool, resource->image.last_use) ? 0 : INK_USE_READ;
   ink_foreach_submission(submission, queue)
      use |= submission->ticket ? 0 : ink_use_of(submission, &resource->base);
   return use == INK_USE_READ && ink_pool_done(queue->pool, resource->image.last_write);
}

static void
try_to_rename(struct ink_queue *queue, struct ink_resource *resource, bool keeps_contents)
{
   struct ink_image *image = ink_claim(queue, &resource->base);
   if (!image->memory.data || resource->decoded || resource->maps ||
       (keeps_contents && image->size > MOST_COPIED_BYTES) || !is_only_read(queue, resource))
      return;

   struct ink_leftover *old = ink_alloc_vital(sizeof(*old));
   pthread_mutex_lock(&image->lock);
   if (old && !resource->is_shared)
      old->memory = ink_image_rename(image, queue->pool, keeps_contents);
   pthread_mutex_unlock(&image->lock);
   if (!old || !old->memory.data) {
      ink_free_vital(old);
      return;
   }

   ink_queue_free_later(queue, old);
   ink_foreach_submission(submission, queue) {
      if (!submission->ticket)
         ink_drop_resource(submission, resource);
   }
   queue->epoch++;
   ink_stats_count_paths(queue->stats, INK_DEBUG_NO_RENAMING);
}

void
ink_sync_box(struct ink_queue *queue, struct ink_resource *resource, const struct pipe_box *box,
             enum ink_access access, const char *reason)
{
   const bool writes = access != INK_ACCESS_READ;
   if (writes && resource->scene_references && !(queue->debug & INK_DEBUG_NO_RENAMING))
      try_to_rename(queue, resource,
                    access != INK_ACCESS_REPLACE || !is_all_of(&resource->base, box));

   ink_flush_if_used(queue, resource, writes, reason);
   ink_image_acquire_box(&resource->image, queue->pool, box, access);
   ink_report_abandoned(queue);
}
