/* SPDX-License-Identifier: MIT
 * Sets primitives up as records, and puts those in the bins of the tiles that they touch.
 */
#ifndef INK_BIN_H
#define INK_BIN_H

#include "geometry/batch/ink_batch.h"

/* Sets primitives up, and bins them. */
void ink_emit_primitives(struct ink_batch *batch, enum ink_class class,
                         const struct ink_primitives *primitives);

/* The same for the batch's points, which the vertex function has set up. */
void ink_emit_points(struct ink_batch *batch);

/* The queue takes the primitives that the clipper and polygon modes make, one at a time. */
struct ink_queued {
   uint32_t corner[3], provoking;
   uint32_t id, flags, outline;
   float depth_offset;
};

void ink_flush_queue(struct ink_batch *batch);

static inline void
ink_enqueue(struct ink_batch *batch, enum ink_class class, struct ink_queued primitive)
{
   struct ink_primitives *queue = &batch->workspace->queued;
   const unsigned words = batch->draw->pipeline->stages[class].layout.words;
   if (class != batch->queued_class || queue->count == INK_MAX_PRIMITIVES ||
       (queue->count + 1) * words > INK_RECORD_SPACE) {
      ink_flush_queue(batch);
      batch->queued_class = class;
   }

   const uint32_t i = queue->count++;
   for (unsigned c = 0; c < 3; c++)
      queue->corner[c][i] = primitive.corner[c];
   queue->provoking[i] = primitive.provoking;
   queue->id[i] = primitive.id;
   queue->outline[i] = primitive.outline;
   queue->flags[i] = primitive.flags | (batch->stipple_reset_is_due ? INK_FLAG_RESETS_STIPPLE : 0);
   queue->depth_offset[i] = primitive.depth_offset;
   batch->stipple_reset_is_due = false;
}

/*
 * The steps after setup
 */

/* Bins the records that setup has made. `layers` has one for each, or is NULL. */
void ink_bin_records(struct ink_batch *batch, enum ink_class class, enum ink_size size,
                     uint32_t count, const uint32_t *layers);

/*
 * The stipple counter across connected lines
 */

/* Puts each line's phase in its record. */
void ink_count_stipple(struct ink_batch *batch, const struct ink_primitives *lines);

/* Tells a finished batch the counter at its start, and returns the one at its end. */
uint32_t ink_carry_stipple(const struct ink_batch *batch, uint32_t phase);

#endif
