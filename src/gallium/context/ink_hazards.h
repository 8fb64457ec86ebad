/* SPDX-License-Identifier: MIT
 * Orders the program's own reads and writes after the scenes that use the same resource.
 */
#ifndef INK_HAZARDS_H
#define INK_HAZARDS_H

#include "gallium/context/ink_uses.h"

/* Waits for the scenes that write the resource, or with `writes` for all that use it. */
void ink_sync_resource(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                       const char *reason);

/* The same, but only this box of the memory is made current. Instead of waiting for scenes that
 * read the resource, it may move the resource to other memory.
 */
void ink_sync_box(struct ink_queue *queue, struct ink_resource *resource,
                  const struct pipe_box *box, enum ink_access access, const char *reason);

#endif
