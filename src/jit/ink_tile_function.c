/* SPDX-License-Identifier: MIT
 * The tile function: draws a run of records with the emitters for their shape.
 */
#include "jit/ink_tile_function.h"

#include "jit/fragment/ink_cells.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/line/ink_line_rectangle.h"
#include "jit/line/ink_line_walk.h"
#include "jit/point/ink_point_blocks.h"
#include "jit/point/ink_smooth_points.h"
#include "jit/triangle/ink_triangle_cells.h"

static void
draw_points(struct ink_builder *b)
{
   ink_value all = ink_tile_member(b, count);
   INK_FOR(b, first, 0, all, INK_POINT_CHUNK) {
      (ink_is_smooth(&ink_key(b)->raster) ? ink_draw_smooth_points : ink_draw_sharp_points)(
         b, ink_point_record(b, ink_tile_member(b, records), first),
         ink_min(b, ink_sub(b, all, first), INK_POINT_CHUNK));
   }
}

static void
draw_records(struct ink_builder *b)
{
   const enum ink_shape shape = ink_key(b)->raster.shape;
   if (ink_is_point(shape)) {
      draw_points(b);
      return;
   }

   const struct ink_shape_emitters emitters =
      shape == INK_LINE_ALIASED     ? ink_aliased_line_emitters(ink_key(b))
      : shape == INK_LINE_RECTANGLE ? ink_rectangle_emitters()
                                    : ink_triangle_emitters(ink_key(b));
   ink_draw_cells(b, &emitters);
}

void
ink_emit_tile_function(struct ink_builder *b)
{
   if (!ink_key(b)->fragment.per_sample) {
      draw_records(b);
      return;
   }

   INK_FOR(b, sample, 0, ink_key(b)->raster.samples, 1) {
      ink_fn(b)->sample = sample;
      draw_records(b);
   }
}
