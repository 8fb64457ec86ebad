/* SPDX-License-Identifier: MIT
 * The tile function: walks a run of records, and draws them with the loop for their shape.
 */
#include "jit/ink_tile_function.h"

#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_tile_loop.h"
#include "jit/function/ink_function.h"
#include "jit/line/ink_line_bundle.h"
#include "jit/line/ink_line_rectangle.h"
#include "jit/line/ink_line_walk.h"
#include "jit/point/ink_point_loop.h"
#include "jit/triangle/ink_triangle_loop.h"

void
ink_emit_tile_function(struct ink_builder *b)
{
   const enum ink_shape shape = ink_key(b)->raster.shape;
   const ink_record_emitter draw = ink_is_point(shape)           ? ink_draw_point
                                   : shape == INK_LINE_ALIASED   ? ink_draw_aliased_line
                                   : shape == INK_LINE_RECTANGLE ? ink_draw_line_rectangle
                                                                 : ink_draw_triangle;
   if (ink_key(b)->target.pixel_points)
      ink_emit_pixel_point_loop(b);
   else if (ink_key(b)->target.bundles_lines && !b->quick)
      ink_emit_bundle_loop(b);
   else
      ink_draw_records(b, ink_int(b, 0), ink_tile_member(b, count), draw);
}
