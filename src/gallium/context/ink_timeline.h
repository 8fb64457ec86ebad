/* SPDX-License-Identifier: MIT
 * What waits until all of a context's scenes up to some serial are drawn: timestamps, to get their
 * time, and memory that those scenes point into, to be freed.
 */
#ifndef INK_TIMELINE_H
#define INK_TIMELINE_H

#include "tile/ink_scene.h"
#include "util/list.h"

struct ink_timestamp {
   struct list_head link;
   uint64_t serial, ticket; /* of the last scenes that were begun and submitted before it */
   int64_t time;            /* until it is settled, the earliest that its draws could start */
   int64_t work;            /* the nanoseconds that those took */
};

/* It starts a block from ink_alloc_vital(), which is freed together with `memory`. */
struct ink_leftover {
   struct list_head link;
   uint64_t serial;
   struct ink_memory memory;
};

/* Both lists are in the order of their serials. */
struct ink_timeline {
   struct list_head timestamps, leftovers;
   int64_t last_time;
   uint64_t leftover_bytes;
};

void ink_timeline_init(struct ink_timeline *timeline);
void ink_timeline_add_leftover(struct ink_timeline *timeline, struct ink_leftover *leftover,
                               uint64_t serial);

/* Shares a drawn scene's time out among the timestamps. */
void ink_timeline_note_scene(struct ink_timeline *timeline, const struct ink_scene *scene,
                             uint64_t ticket, int64_t submitted_at);

/* All scenes before this serial are drawn and noted. */
void ink_timeline_advance(struct ink_timeline *timeline, uint64_t serial);

#endif
