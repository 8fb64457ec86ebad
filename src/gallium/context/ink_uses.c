/* SPDX-License-Identifier: MIT */
#include "gallium/context/ink_uses.h"

#include "util/hash_table.h"
#include "util/u_inlines.h"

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

bool
ink_add_use(struct ink_submission *submission, struct pipe_resource *resource, unsigned use)
{
   struct hash_entry *entry = _mesa_hash_table_search(submission->resources, resource);
   if (!entry) {
      entry = _mesa_hash_table_insert(submission->resources, resource, NULL);
      if (!entry)
         return false;
      pipe_reference(NULL, &resource->reference);
      ink_resource(resource)->scene_references++;
   }
   entry->data = (void *)(uintptr_t)(use_in(entry) | use);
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
ink_drop_resource(struct ink_submission *submission, struct ink_resource *resource)
{
   struct hash_entry *entry = _mesa_hash_table_search(submission->resources, resource);
   if (entry) {
      release_resource(entry);
      _mesa_hash_table_remove(submission->resources, entry);
   }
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
