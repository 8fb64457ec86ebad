/* SPDX-License-Identifier: MIT
 * The order of a batch's stages.
 */
#include "geometry/ink_faces.h"

static const uint32_t *
layer_channel(const struct ink_batch *batch)
{
   const void *channel = batch->workspace->vertices.channel[INK_CHANNEL_LAYER];
   return batch->draw->pipeline->vertex.keeps_layer ? channel : NULL;
}

static const uint32_t *
layers_of(struct ink_batch *batch, const struct ink_primitives *primitives)
{
   const uint32_t *channel = layer_channel(batch);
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

   const size_t varyings = sizeof(float) * draw->pipeline->varying_stride * batch->vertex_count;
   const uint8_t *next = draw->scene->workers[batch->worker].cursor.next;
   const struct ink_setup_call call = {&workspace->vertices, primitives, &workspace->results,
                                       next ? next + varyings : NULL};
   stage->setup(&call, draw->constants, NULL, draw->constants->fragment.textures);

   if (class == INK_LINES && stage->raster.stippled &&
       (stage->raster.from_polygon || ink_is_connected(batch->mode)))
      ink_count_stipple(batch, primitives);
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

static void
bin_faces(struct ink_batch *batch, bool (*shade)(struct ink_batch *))
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   struct ink_workspace *workspace = batch->workspace;

   if (pipeline->class == INK_POINTS) {
      if (pipeline->needs_ids)
         ink_assemble(batch);
      shade(batch);
      ink_bin_records(batch, INK_POINTS, batch->vertex_count, layer_channel(batch));
      return;
   }

   const bool needs_clipping = shade(batch);
   batch->shaded_vertices = batch->vertex_count;
   workspace->queued.count = 0;
   if (pipeline->polygon.unfilled) {
      ink_outline_faces(batch, needs_clipping);
   } else {
      ink_assemble(batch);
      if (needs_clipping)
         ink_clip_assembled(batch);
      else
         ink_emit_primitives(batch, pipeline->class, &workspace->assembled);
   }
   ink_flush_queue(batch);
}

static void
bin_emitted(struct ink_batch *batch, void *data)
{
   bin_faces(batch, ink_project_emitted);
}

void
ink_run_batch(struct ink_batch *batch)
{
   if (batch->draw->pipeline->geometry.function)
      ink_run_geometry_shader(batch, bin_emitted, NULL);
   else
      bin_faces(batch, ink_shade_vertices);
}
