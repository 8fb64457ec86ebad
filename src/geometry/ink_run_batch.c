/* SPDX-License-Identifier: MIT
 * The order of a batch's stages.
 */
#include "geometry/ink_run_batch.h"

#include "geometry/ink_assemble.h"
#include "geometry/ink_bin.h"
#include "geometry/ink_clip.h"
#include "geometry/ink_emit.h"
#include "geometry/ink_faces.h"
#include "geometry/ink_outline.h"
#include "geometry/ink_shade_vertices.h"
#include "geometry/ink_sketch_batch.h"

static void
bin_faces(struct ink_batch *batch, bool (*shade)(struct ink_batch *))
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   struct ink_workspace *workspace = batch->workspace;
   if (pipeline->class == INK_POINTS && pipeline->needs_ids)
      ink_assemble(batch);

   const bool needs_clipping = shade(batch);
   if (ink_is_abandoned(batch->draw->watch))
      return;
   if (pipeline->class == INK_POINTS) {
      ink_sketch_primitives(batch, INK_POINTS, batch->vertex_count, NULL);
      ink_bin_records(batch, INK_POINTS, batch->vertex_count, ink_layer_channel(batch));
      return;
   }

   batch->shaded_vertices = batch->vertex_count;
   workspace->queued.count = 0;
   if (pipeline->polygon.whole) {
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

static bool
project_emitted(struct ink_batch *batch)
{
   return ink_project_emitted(batch, batch->workspace->faces->rows);
}

static void
bin_emitted(struct ink_batch *batch, void *data)
{
   bin_faces(batch, project_emitted);
}

void
ink_run_batch(struct ink_batch *batch)
{
   if (batch->draw->pipeline->geometry.function)
      ink_run_geometry_shader(batch, bin_emitted, NULL);
   else
      bin_faces(batch, ink_shade_vertices);
}
