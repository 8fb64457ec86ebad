/* SPDX-License-Identifier: MIT
 * A batch on its way through one worker: shade, assemble, clip, set up, bin.
 */
#ifndef INK_BATCH_H
#define INK_BATCH_H

#include "geometry/batch/ink_pipeline.h"

#define INK_VERTEX_CACHE_SIZE 8192
#define INK_MAX_BIN_ENTRIES   65536
#define INK_OUTLINE_SPACE     (4 * INK_MAX_VERTICES)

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
   uint32_t outlines[INK_OUTLINE_SPACE]; /* of the smooth ones in the queue */

   /* The binner's. */
   uint32_t entry_tiles[INK_MAX_BIN_ENTRIES];
   uint16_t entry_primitives[INK_MAX_BIN_ENTRIES];
   uint32_t touched_tiles[INK_MAX_BIN_ENTRIES + 1];

   struct ink_vertices vertices;

   /* These are made when first needed. */
   struct ink_face_workspace *faces;
   struct ink_pattern_cache *patterns;
};

/* The outputs of the last shader before the rasterizer, a row for each vertex. */
struct ink_output_rows {
   const uint32_t *words;
   unsigned stride;
   const uint32_t *list; /* the rows of the pieces' vertices */
   uint32_t listed;
};

/* A batch's patches in the store. A patch that makes too much for one batch is split over `parts`
 * batches.
 */
struct ink_patch_range {
   struct ink_patch_store *store;
   uint32_t first, count;
   uint32_t part, parts;
};

struct ink_batch {
   const struct ink_draw *draw;
   enum mesa_prim mode;
   const struct ink_piece *pieces;
   unsigned piece_count;

   struct ink_workspace *workspace;
   unsigned worker;
   uint32_t sequence;
   bool failed, has_runs, may_cover;
   float pixels; /* roughly, of all that it has binned */

   struct ink_patch_range patches;
   struct ink_staged *staged, *last_staged; /* for transform feedback */
   struct ink_output_rows rows;
   uint32_t shaded_vertices;
   uint32_t vertex_count; /* with those that the clipper has added */
   enum ink_class queued_class;
   uint32_t outline_words;

   /* The stipple counter. It counts from the last reset, or if there was none from the start of the
    * batch.
    */
   uint32_t stipple_phase;
   bool stipple_was_reset, stipple_reset_is_due;
   uint32_t *stipple_carry; /* in the scene */
};

/* The layer of each vertex, or NULL where all go to the first. */
static inline const uint32_t *
ink_layer_channel(const struct ink_batch *batch)
{
   const void *channel = batch->workspace->vertices.channel[INK_CHANNEL_LAYER];
   return batch->draw->pipeline->vertex.keeps_layer ? channel : NULL;
}

/*
 * Counting for queries
 */

static inline void
ink_add_statistic(const struct ink_batch *batch, enum pipe_statistics_query_index which,
                  uint32_t count)
{
   if (batch->draw->counters)
      batch->draw->counters->statistics[which] += count;
}

/* The points, segments or triangles that the batch's pieces make. */
uint32_t ink_count_primitives(const struct ink_batch *batch);

/* Add the batch's pieces to the counters: as the draw call gave them, and as the last shader left
 * them.
 */
void ink_count_submitted(const struct ink_batch *batch);
void ink_count_generated(const struct ink_batch *batch, unsigned stream);

#endif
