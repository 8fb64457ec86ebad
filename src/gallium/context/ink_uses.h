/* SPDX-License-Identifier: MIT
 * The resources that a scene holds, and how it uses each.
 */
#ifndef INK_USES_H
#define INK_USES_H

#include "gallium/context/ink_queue.h"

void ink_claim_slowly(struct ink_queue *queue, struct ink_resource *resource);

/* Must come before a context takes the address of a resource's memory. ink_queue_use() and the
 * calls that flush or wait for a resource do it.
 */
static inline struct ink_image *
ink_claim(struct ink_queue *queue, struct pipe_resource *base)
{
   struct ink_resource *resource = ink_resource(base);
   if (resource->first_user != queue && !resource->is_shared)
      ink_claim_slowly(queue, resource);
   return &resource->image;
}

/* Its enum ink_use bits. */
unsigned ink_use_of(const struct ink_submission *submission, const struct pipe_resource *resource);

/* Holds the resource, and adds enum ink_use bits to it. False when memory runs out. */
bool ink_add_use(struct ink_submission *submission, struct pipe_resource *resource, unsigned use);
void ink_drop_resource(struct ink_submission *submission, struct ink_resource *resource);

/* Before a scene's tiles run, once it has its ticket, and when it is drawn. */
void ink_acquire_resources(struct ink_queue *queue, const struct ink_submission *submission);
void ink_note_resources(const struct ink_submission *submission);
void ink_release_resources(struct ink_submission *submission);

/* Of the resources that only scenes keep alive. */
uint64_t ink_orphan_bytes(const struct ink_submission *submission);

#endif
