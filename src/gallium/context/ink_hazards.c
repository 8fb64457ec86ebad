/* SPDX-License-Identifier: MIT
 * A write to a resource that scenes still read need not wait for them. The resource is renamed
 * instead: it moves to fresh memory, and the old is freed once those scenes are drawn. Only a
 * resource that a single context has used can move, since another would keep its old address.
 */
#include "gallium/context/ink_hazards.h"

#include "runtime/ink_alloc.h"
#include "util/hash_table.h"
#include "util/u_inlines.h"

#define WRITES (INK_USE_ATTACH | INK_USE_STORE)

/* Copying more to its new memory would cost more than a flush. */
#define MOST_COPIED_BYTES (512u << 10)

void
ink_claim_slowly(struct ink_queue *queue, struct ink_resource *resource)
{
   pthread_mutex_lock(&resource->image.lock);
   if (resource->first_user)
      resource->is_shared = true;
   else
      resource->first_user = queue;
   pthread_mutex_unlock(&resource->image.lock);
}

static unsigned
use_in(const struct hash_entry *entry)
{
   return entry ? (uintptr_t)entry->data : 0;
}

unsigned
ink_use_of(const struct ink_submission *submission, const struct pipe_resource *resource)
{
   return use_in(_mesa_hash_table_search(submission->resources, resource));
}

static void
flush_users(struct ink_queue *queue, const struct ink_submission *spared,
            const struct pipe_resource *resource, bool writes, const char *reason)
{
   ink_foreach_submission(submission, queue)
   {
      if (submission != spared && !submission->ticket &&
          (ink_use_of(submission, resource) & (writes ? ~0u : WRITES)))
         ink_flush_scene(queue, submission, reason);
   }
}

bool
ink_queue_use(struct ink_queue *queue, struct pipe_resource *resource, enum ink_use use)
{
   struct ink_submission *open = queue->open;
   struct hash_entry *entry = _mesa_hash_table_search(open->resources, resource);
   if (use_in(entry) & use)
      return true;

   ink_claim(queue, resource);
   if (ink_resource(resource)->scene_references > (entry != NULL))
      flush_users(queue, open, resource, use & WRITES,
                  use & WRITES ? "another scene writes what it uses" : "its result is sampled");
   if (!entry) {
      entry = _mesa_hash_table_insert(open->resources, resource, NULL);
      if (!entry)
         return false;
      pipe_reference(NULL, &resource->reference);
      ink_resource(resource)->scene_references++;
   }

   const bool stores = use == INK_USE_STORE;
   entry->data = (void *)(uintptr_t)(use_in(entry) | use | (stores ? INK_USE_READ : 0));
   queue->storing_count += stores && !open->has_stores;
   open->has_stores |= stores;
   open->writes_imports |= (use & WRITES) && ink_resource(resource)->import;
   return true;
}

static struct ink_image *
image_in(const struct hash_entry *entry)
{
   return &((struct ink_resource *)entry->key)->image;
}

void
ink_acquire_resources(struct ink_queue *queue, const struct ink_submission *submission)
{
   hash_table_foreach(submission->resources, entry) {
      if (use_in(entry) & INK_USE_READ)
         ink_image_acquire(image_in(entry), queue->pool, use_in(entry) & INK_USE_STORE);
   }
}

void
ink_note_resources(const struct ink_submission *submission)
{
   hash_table_foreach(submission->resources, entry) {
      if (use_in(entry) & INK_USE_STORE)
         ink_image_note_write(image_in(entry), submission->ticket);
      else if (use_in(entry) & INK_USE_READ)
         ink_image_note_read(image_in(entry), submission->ticket);
   }
}

static void
release_resource(struct hash_entry *entry)
{
   struct pipe_resource *resource = (struct pipe_resource *)entry->key;
   assert(ink_resource(resource)->scene_references > 0);
   ink_resource(resource)->scene_references--;
   ink_resource_release(resource);
}

void
ink_release_resources(struct ink_submission *submission)
{
   _mesa_hash_table_clear(submission->resources, release_resource);
}

uint64_t
ink_orphan_bytes(const struct ink_submission *submission)
{
   uint64_t bytes = 0;
   hash_table_foreach(submission->resources, entry) {
      const struct ink_resource *resource = entry->key;
      if (p_atomic_read(&resource->base.reference.count) <= resource->scene_references)
         bytes += resource->image.size + sizeof(*resource);
   }
   return bytes;
}

void
ink_flush_if_used(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                  const char *reason)
{
   ink_claim(queue, &resource->base);
   if (resource->scene_references)
      flush_users(queue, NULL, &resource->base, writes, reason);
}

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
   ink_foreach_submission(submission, queue) use |=
      submission->ticket ? 0 : ink_use_of(submission, &resource->base);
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
   ink_foreach_submission(submission, queue)
   {
      struct hash_entry *entry = _mesa_hash_table_search(submission->resources, resource);
      if (entry && !submission->ticket) {
         release_resource(entry);
         _mesa_hash_table_remove(submission->resources, entry);
      }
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
