/* SPDX-License-Identifier: MIT
 * Merges small draws. By itself a small draw fills no vector in setup, and leaves a run of one or
 * two records in each tile that it touches, which costs more to start than to draw. Many programs
 * change nothing but a matrix or the vertices between draws. So a small draw only shades its
 * vertices and appends its primitives to those of the draws before it. Clipping, setup and binning
 * then run once for all of them.
 */
#include "geometry/ink_run_batch.h"

#include "geometry/primitive/ink_primitive.h"
#include "geometry/vertex/ink_faces.h"
#include "geometry/vertex/ink_shade_vertices.h"
#include "runtime/ink_float_mode.h"
#include "runtime/ink_options.h"

/* Each of these features needs to know where one draw ends and the next starts. */
bool
ink_may_merge(const struct ink_draw *draw)
{
   const struct ink_pipeline *pipeline = draw->pipeline;
   return !pipeline->face_vertices && !pipeline->tessellation.vertices &&
          !pipeline->polygon.whole && !pipeline->stages[INK_LINES].raster.stippled &&
          !(pipeline->class == INK_POINTS && pipeline->needs_ids) && !draw->counters &&
          !draw->watch && !(draw->debug & INK_DEBUG_NO_MERGING);
}

bool
ink_may_join(const struct ink_merged_draws *merged, const struct ink_draw *draw)
{
   return draw->constants == merged->draw.constants &&
          draw->passed_samples == merged->draw.passed_samples;
}

void
ink_merge_draw(struct ink_merged_draws *merged, const struct ink_batch *batch)
{
   assert(ink_may_merge(batch->draw) && batch->worker == 0);
   assert(!merged->batch.draws || ink_may_join(merged, batch->draw));

   struct ink_batch *all = &merged->batch;
   if (!all->draws) {
      merged->draw = *batch->draw;
      merged->needs_clipping = false;
      *all = (struct ink_batch){&merged->draw, .workspace = batch->workspace};
      all->workspace->assembled.count = 0;
   }

   struct ink_batch own = *batch;
   own.vertex_count = all->vertex_count;
   const struct ink_float_mode mode = ink_float_mode_enter();
   merged->needs_clipping |= ink_shade_pieces(&own, ink_first_stage(&own));
   ink_float_mode_leave(mode);
   ink_assemble_more(&own);

   all->vertex_count = own.vertex_count;
   all->draws++;
}
