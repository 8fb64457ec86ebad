/* SPDX-License-Identifier: MIT
 * A batch on its way through one worker: shade, assemble, clip, set up, bin.
 */
#ifndef INK_BATCH_H
#define INK_BATCH_H

#include "geometry/ink_draw.h"

#define INK_VERTEX_CACHE_SIZE 8192
#define INK_MAX_BIN_ENTRIES   65536

/* One for each worker, reused by every batch so that it stays in cache. */
struct ink_workspace {
   uint32_t elements[INK_VERTICES_ROOM]; /* the pieces' lists of vertices */
   uint32_t slots[INK_VERTICES_ROOM];    /* where each was shaded */
   uint32_t unique[INK_VERTICES_ROOM];
   uint16_t vertex_cache[INK_VERTEX_CACHE_SIZE];

   struct ink_primitives assembled, queued;
   struct ink_setup_results results;

   /* Polygons being clipped. */
   uint32_t polygons[2][INK_VERTICES_ROOM];

   /* The binner's. */
   uint32_t entry_tiles[INK_MAX_BIN_ENTRIES];
   uint16_t entry_primitives[INK_MAX_BIN_ENTRIES];
   uint32_t touched_tiles[INK_MAX_BIN_ENTRIES + 1];

   struct ink_vertices vertices;
   struct ink_face_workspace *faces; /* made when first needed */
};

struct ink_batch {
   const struct ink_draw *draw;
   enum mesa_prim mode;
   const struct ink_piece *pieces;
   unsigned piece_count;

   struct ink_workspace *workspace;
   unsigned worker;
   uint32_t sequence;
   bool failed, has_runs;

   uint32_t listed_rows; /* that a geometry shader has emitted */
   uint32_t shaded_vertices;
   uint32_t vertex_count; /* with those that the clipper has added */
   enum ink_class queued_class;

   /* The stipple counter: from the batch's start until a reset, and from that reset after it. */
   uint32_t stipple_phase;
   bool stipple_was_reset, stipple_reset_is_due;
   uint32_t *stipple_carry; /* in the scene */
};

void ink_run_batch(struct ink_batch *batch);

/* Shades the batch's vertices, and fills the workspace's slots. Returns whether any needs
 * clipping. Points are set up at the same time.
 */
bool ink_shade_vertices(struct ink_batch *batch);

/* The same for the rows that a geometry shader has emitted. */
bool ink_project_emitted(struct ink_batch *batch);

/* Some of the workspace's elements, all of one instance. */
struct ink_vertex_group {
   ink_function function;
   struct ink_vertices *vertices;
   uint32_t instance;
   uint32_t first, count;
   bool may_repeat;
};

bool ink_shade_group(struct ink_batch *batch, struct ink_vertex_group group);

/* Fills the workspace's list of assembled primitives. */
void ink_assemble(struct ink_batch *batch);

/* Sets primitives up, and bins them. */
void ink_emit_primitives(struct ink_batch *batch, enum ink_class class,
                         const struct ink_primitives *primitives);

/* Bins the records that setup has made. `layers` has one for each, or is NULL. */
void ink_bin_records(struct ink_batch *batch, enum ink_class class, uint32_t count,
                     const uint32_t *layers);

/* Puts each line's phase in its record. */
void ink_count_stipple(struct ink_batch *batch, const struct ink_primitives *lines);

/* Tells a finished batch the counter at its start, and returns the one at its end. */
uint32_t ink_carry_stipple(const struct ink_batch *batch, uint32_t phase);

/* The queue takes the primitives that the clipper and polygon modes make, one at a time. */
struct ink_queued {
   uint32_t corner[3], provoking;
   uint32_t id, flags;
   float depth_offset;
};

void ink_flush_queue(struct ink_batch *batch);

/* Before a face is clipped: makes sure that its new vertices will fit. */
void ink_make_room_to_clip(struct ink_batch *batch);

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
   queue->flags[i] = primitive.flags | (batch->stipple_reset_is_due ? INK_FLAG_RESETS_STIPPLE : 0);
   queue->depth_offset[i] = primitive.depth_offset;
   batch->stipple_reset_is_due = false;
}

/* Queues the assembled primitives, clipped. */
void ink_clip_assembled(struct ink_batch *batch);

/* Queues the batch's faces as glPolygonMode asks. */
void ink_outline_faces(struct ink_batch *batch, bool needs_clipping);

#endif
