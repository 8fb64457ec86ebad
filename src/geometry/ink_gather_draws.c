/* SPDX-License-Identifier: MIT
 * A small draw fills no vector in setup, and leaves a run of one or two records in each tile that
 * it touches, which then cost more to start than to draw. But many programs change nothing but a
 * matrix or the vertices between draws. So a small draw only shades its vertices and lists its
 * primitives, behind those of the draws before it; the rest is done for all of them at once.
 */
#include "geometry/ink_run_batch.h"

#include "geometry/primitive/ink_primitive.h"
#include "geometry/vertex/ink_faces.h"
#include "geometry/vertex/ink_shade_vertices.h"
#include "runtime/ink_float_mode.h"
#include "runtime/ink_options.h"

/* These are what would tell where one draw ended. */
bool
ink_may_gather(const struct ink_draw *draw)
{
   const struct ink_pipeline *pipeline = draw->pipeline;
   return !pipeline->face_vertices && !pipeline->tessellation.vertices &&
          !pipeline->polygon.whole && !pipeline->stages[INK_LINES].raster.stippled &&
          !(pipeline->class == INK_POINTS && pipeline->needs_ids) && !draw->counters &&
          !draw->watch && !(draw->debug & INK_DEBUG_NO_GATHERING);
}

bool
ink_may_join(const struct ink_gathering *gathering, const struct ink_draw *draw)
{
   return draw->constants == gathering->draw.constants &&
          draw->passed_samples == gathering->draw.passed_samples;
}

void
ink_gather_draw(struct ink_gathering *gathering, const struct ink_batch *batch)
{
   struct ink_batch *all = &gathering->batch;
   if (!all->draws) {
      gathering->draw = *batch->draw;
      gathering->needs_clipping = false;
      *all = (struct ink_batch){&gathering->draw, .workspace = batch->workspace};
      all->workspace->assembled.count = 0;
   }

   struct ink_batch own = *batch;
   own.vertex_count = all->vertex_count;
   const struct ink_float_mode mode = ink_float_mode_enter();
   gathering->needs_clipping |= ink_shade_pieces(&own, ink_first_stage(&own));
   ink_float_mode_leave(mode);
   ink_assemble_more(&own);

   all->vertex_count = own.vertex_count;
   all->draws++;
}
