/* SPDX-License-Identifier: MIT
 * Calls the setup function, then the stipple counter and the binner.
 */
#include "geometry/bin/ink_bin.h"

/* A guess, since their setup counts no pixels. */
#define PIXELS_PER_POINT 16

/* Below this size triangles are dense, unless they are too few to be worth a function of their own.
 */
#define DENSE_SIZE      0.6f
#define FEWEST_IF_DENSE 256

static const uint32_t *
layers_of(struct ink_batch *batch, const struct ink_primitives *primitives)
{
   const uint32_t *channel = ink_layer_channel(batch);
   uint32_t *layers = batch->workspace->unique;
   for (uint32_t i = 0; channel && i < primitives->count; i++)
      layers[i] = channel[primitives->provoking[i]];
   return channel ? layers : NULL;
}

static float
take_sum(float lanes[INK_MAX_LANES])
{
   float sums[4] = {0};
   for (unsigned lane = 0; lane < INK_MAX_LANES; lane++) {
      sums[lane % 4] += lanes[lane];
      lanes[lane] = 0;
   }
   return sums[0] + sums[1] + sums[2] + sums[3];
}

static enum ink_size
find_size(struct ink_batch *batch, enum ink_class class, uint32_t count)
{
   const float pixels = take_sum(batch->workspace->results.pixels);
   const float pieces = take_sum(batch->workspace->results.pieces);
   batch->pixels += pixels;
   if (class != INK_TRIANGLES)
      return INK_SIZE_SMALL;
   if (pixels >= pieces * batch->draw->pipeline->stages[class].large_size)
      return INK_SIZE_LARGE;
   return count >= FEWEST_IF_DENSE && pixels < pieces * DENSE_SIZE ? INK_SIZE_DENSE
                                                                   : INK_SIZE_SMALL;
}

void
ink_emit_points(struct ink_batch *batch)
{
   batch->pixels += (float)batch->vertex_count * PIXELS_PER_POINT;
   ink_bin_records(batch, INK_POINTS, INK_SIZE_SMALL, batch->vertex_count,
                   ink_layer_channel(batch));
}

void
ink_emit_primitives(struct ink_batch *batch, enum ink_class class,
                    const struct ink_primitives *primitives)
{
   const struct ink_draw *draw = batch->draw;
   const struct ink_stage *stage = &draw->pipeline->stages[class];
   struct ink_workspace *workspace = batch->workspace;

   assert(stage->setup);
   assert(primitives->count <= INK_MAX_PRIMITIVES);
   assert(primitives->count * stage->layout.words <= INK_RECORD_SPACE);
   const size_t varyings = sizeof(float) * draw->pipeline->varying_stride * batch->vertex_count;
   const uint8_t *next = draw->scene->workers[batch->worker].cursor.next;
   const struct ink_setup_call call = {&workspace->vertices, primitives, workspace->outlines,
                                       &workspace->results, next ? next + varyings : NULL};
   ink_call_routine(stage->setup, &call, draw->constants, NULL, draw->constants->fragment.textures,
                    draw->watch);
   if (ink_is_abandoned(draw->watch))
      return;

   if (class == INK_LINES && stage->raster.stippled &&
       (stage->raster.from_polygon || ink_is_connected(batch->mode)))
      ink_count_stipple(batch, primitives);
   ink_bin_records(batch, class,
                   class == INK_POINTS ? INK_SIZE_SMALL
                                       : find_size(batch, class, primitives->count),
                   primitives->count, layers_of(batch, primitives));
}

void
ink_flush_queue(struct ink_batch *batch)
{
   struct ink_primitives *queue = &batch->workspace->queued;
   if (queue->count)
      ink_emit_primitives(batch, batch->queued_class, queue);
   queue->count = 0;
}
