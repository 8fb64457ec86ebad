/* SPDX-License-Identifier: MIT
 * Orders scenes and the program's own reads and writes by the resources that they use.
 */
#ifndef INK_HAZARDS_H
#define INK_HAZARDS_H

#include "gallium/context/ink_queue.h"

void ink_claim_slowly(struct ink_queue *queue, struct ink_resource *resource);

/* Must come before a context takes the address of a resource's memory. All calls below do it. */
static inline struct ink_image *
ink_claim(struct ink_queue *queue, struct pipe_resource *base)
{
   struct ink_resource *resource = ink_resource(base);
   if (resource->first_user != queue && !resource->is_shared)
      ink_claim_slowly(queue, resource);
   return &resource->image;
}

/* Keeps the resource alive until the open scene is drawn, and submits the other scenes that must
 * come first. False when memory runs out.
 */
bool ink_queue_use(struct ink_queue *queue, struct pipe_resource *resource, enum ink_use use);

/* Its enum ink_use bits. */
unsigned ink_use_of(const struct ink_submission *submission, const struct pipe_resource *resource);

/* Waits for the scenes that write the resource, or with `writes` for all that use it. */
void ink_sync_resource(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                       const char *reason);

/* The same, but only this box of the memory is made current. Instead of waiting for scenes that
 * read the resource, it may move the resource to other memory.
 */
void ink_sync_box(struct ink_queue *queue, struct ink_resource *resource,
                  const struct pipe_box *box, enum ink_access access, const char *reason);

/* Submits that work, and does not wait for it. */
void ink_flush_if_used(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                       const char *reason);

/*
 * For the queue
 */

/* Before a scene's tiles run, once it has its ticket, and when it is drawn. */
void ink_acquire_resources(struct ink_queue *queue, const struct ink_submission *submission);
void ink_note_resources(const struct ink_submission *submission);
void ink_release_resources(struct ink_submission *submission);

/* Of the resources that only scenes keep alive. */
uint64_t ink_orphan_bytes(const struct ink_submission *submission);

#endif
