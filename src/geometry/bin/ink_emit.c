/* SPDX-License-Identifier: MIT
 * Calls the setup function, then the stipple counter and the binner.
 */
#include "geometry/bin/ink_bin.h"

static const uint32_t *
layers_of(struct ink_batch *batch, const struct ink_primitives *primitives)
{
   const uint32_t *channel = ink_layer_channel(batch);
   uint32_t *layers = batch->workspace->unique;
   for (uint32_t i = 0; channel && i < primitives->count; i++)
      layers[i] = channel[primitives->provoking[i]];
   return channel ? layers : NULL;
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
   ink_mark_dirty(batch, class, primitives->count, primitives);
   ink_bin_records(batch, class, primitives->count, layers_of(batch, primitives));
}

void
ink_flush_queue(struct ink_batch *batch)
{
   struct ink_primitives *queue = &batch->workspace->queued;
   if (queue->count)
      ink_emit_primitives(batch, batch->queued_class, queue);
   queue->count = 0;
}
