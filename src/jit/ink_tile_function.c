/* SPDX-License-Identifier: MIT
 * The tile function: draws a run of records by the route that the key names.
 */
#include "jit/ink_tile_function.h"

#include "jit/line/ink_line.h"
#include "jit/point/ink_point.h"
#include "jit/triangle/ink_triangle.h"

static void
draw_chunks(struct ink_builder *b, void (*draw)(struct ink_builder *, ink_value, ink_value))
{
   ink_value all = ink_tile_member(b, count);
   INK_FOR(b, first, 0, all, INK_POINT_CHUNK) {
      draw(b, ink_point_record(b, ink_tile_member(b, records), first),
           ink_min(b, ink_sub(b, all, first), INK_POINT_CHUNK));
   }
}

static void
draw_cells(struct ink_builder *b, struct ink_shape_emitters shape)
{
   ink_draw_cells(b, &shape);
}

static void
draw_large(struct ink_builder *b, struct ink_shape_emitters shape)
{
   ink_draw_large(b, &shape);
}

static void
draw_records(struct ink_builder *b)
{
   const struct ink_key *key = ink_key(b);
   switch ((enum ink_route)key->route) {
   case INK_ROUTE_POINTS:
      draw_chunks(b, ink_draw_points);
      break;
   case INK_ROUTE_PACKED_POINTS:
      draw_chunks(b, ink_draw_packed_points);
      break;
   case INK_ROUTE_SMOOTH_POINTS:
      draw_chunks(b, ink_draw_smooth_points);
      break;
   case INK_ROUTE_LINES:
   case INK_ROUTE_WIDE_LINES:
      draw_cells(b, key->raster.shape == INK_LINE_ALIASED ? ink_aliased_line_emitters(key)
                                                          : ink_rectangle_emitters());
      break;
   case INK_ROUTE_LARGE_TRIANGLES:
   case INK_ROUTE_LARGE_DEPTH:
      draw_large(b, ink_triangle_emitters(key));
      break;
   case INK_ROUTE_TRIANGLES:
   case INK_ROUTE_DEPTH_ONLY:
   case INK_ROUTE_VISIBILITY:
   case INK_ROUTE_DEFERRED:
      draw_cells(b, ink_triangle_emitters(key));
      break;
   case INK_ROUTE_NONE:
      unreachable("a tile function has a route");
   }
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
