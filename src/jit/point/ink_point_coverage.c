/* SPDX-License-Identifier: MIT
 * Coverage of smooth and multisampled points (OpenGL 2.1, sections 3.3.1 and 3.3.3).
 *
 * A smooth point covers the area of disc and pixel. Let G(x, y) be the signed area of the disc
 * within the rectangle from its centre to (x, y); a pixel's area is then G at its four corners.
 * With x and y clamped to the radius r, G is x y where that corner is inside the disc. Elsewhere
 * it is sign(y) T(x) + sign(x) T(y), with T(x) = sign(x) r^2 (pi / 8 - C(1 - |x| / r)), where C(h)
 * is half of the unit circle's cap of height h. T depends on one coordinate, so the pixels of a
 * column share it, and those of a row.
 *
 * In a large disc those terms would cancel, but there a pixel sees a nearly straight edge, and one
 * that is wholly inside needs no arithmetic.
 */
#include "jit/point/ink_point_private.h"

#include <math.h>

#define LARGEST_EXACT_RADIUS 16

/* More than rounding can move a distance by, in pixels. */
#define SLACK (1.0 / 128)

static ink_value
sign_of(struct ink_builder *b, ink_value x)
{
   return ink_and(b, ink_as_int(b, x), INT32_MIN);
}

static ink_value
times_sign(struct ink_builder *b, ink_value x, ink_value signed_value)
{
   return ink_as_float(b, ink_xor(b, ink_as_int(b, x), sign_of(b, signed_value)));
}

static ink_value
radius_of(struct ink_builder *b, const struct ink_point *point)
{
   return ink_mul(b, point->size, 0.5);
}

/* C(h) = h^1.5 p(h), within 3e-7. The coefficients are a minimax fit. */
static ink_value
half_cap(struct ink_builder *b, ink_value h)
{
   ink_value square = ink_mul(b, h, h);
   ink_value high = ink_mad(b, square, -0.0019931861, ink_mad(b, h, -0.000407486874, -0.013901334));
   ink_value p = ink_mad(b, high, square, ink_mad(b, h, -0.141076801, 0.942777234));
   return ink_mul(b, ink_mul(b, p, h), ink_sqrt(b, h));
}

/* A line between pixels, measured from the disc's centre. */
struct grid_line {
   ink_value place; /* clamped to the radius */
   ink_value area;  /* T */
};

static struct grid_line
measure(struct ink_builder *b, ink_value r, ink_value place)
{
   ink_value distance = ink_min(b, ink_abs(b, place), r);
   ink_value cap = half_cap(b, ink_mul(b, ink_sub(b, r, distance), ink_div(b, 1, r)));
   return (struct grid_line){
      times_sign(b, distance, place),
      times_sign(b, ink_mul(b, ink_sub(b, M_PI / 8, cap), ink_mul(b, r, r)), place)};
}

static ink_value
area_to_corner(struct ink_builder *b, ink_value r, struct grid_line x, struct grid_line y)
{
   ink_value inside = ink_lt(b, ink_mul(b, x.place, x.place),
                             ink_sub(b, ink_mul(b, r, r), ink_mul(b, y.place, y.place)));
   ink_value beyond = ink_add(b, times_sign(b, x.area, y.place), times_sign(b, y.area, x.place));
   return ink_select(b, inside, ink_mul(b, x.place, y.place), beyond);
}

static ink_value
from_center(struct ink_builder *b, const struct ink_point *point, unsigned axis, ink_value pixel)
{
   return ink_sub(b, ink_to_float(b, pixel), ink_sub(b, point->center[axis], 0.5));
}

/* From the disc's centre to the nearer side of these pixels. */
static ink_value
squared_gap(struct ink_builder *b, const struct ink_point *point, unsigned axis, ink_value pixel)
{
   ink_value gap = ink_max(b, ink_sub(b, ink_abs(b, from_center(b, point, axis, pixel)), 0.5), 0);
   return ink_mul(b, gap, gap);
}

static struct grid_line
line_before(struct ink_builder *b, const struct ink_point *point, unsigned axis, ink_value pixel)
{
   return measure(b, radius_of(b, point), ink_sub(b, ink_to_float(b, pixel), point->center[axis]));
}

/* For each of a row's pixels, the area within its column from the disc's centre up to a line. */
static void
find_strips(struct ink_builder *b, const struct ink_point *point, const struct grid_line *columns,
            unsigned width, ink_value y, ink_value *strips)
{
   const struct grid_line row = line_before(b, point, 1, y);
   ink_value r = radius_of(b, point), left = area_to_corner(b, r, columns[0], row);
   for (unsigned i = 0; i < width; i++) {
      ink_value right = area_to_corner(b, r, columns[i + 1], row);
      strips[i] = ink_sub(b, right, left);
      left = right;
   }
}

/* The arc falls short of its tangent by 1 / (24 r) on average across a pixel. */
static ink_value
straight_edge_area(struct ink_builder *b, ink_value r, const ink_value away[2])
{
   ink_value x = ink_max(b, ink_abs(b, away[0]), 1e-3), y = ink_abs(b, away[1]);
   ink_value distance = ink_sqrt(b, ink_mad(b, x, x, ink_mul(b, y, y)));
   ink_value depth = ink_sub(b, ink_sub(b, r, distance), ink_div(b, 1.0 / 24, r));
   ink_value major = ink_div(b, ink_max(b, x, y), distance);
   ink_value minor = ink_div(b, ink_min(b, x, y), distance);
   const struct ink_slant slant = ink_make_slant(b, major, minor);
   return ink_add(b, ink_area_up_to_edge(b, &slant, depth), 0.5);
}

static void
store_row(struct ink_builder *b, const struct ink_point *point, ink_value x, ink_value y,
          unsigned width, const ink_value *areas, ink_value row)
{
   ink_value r = radius_of(b, point), words[INK_CELL] = {0};
   ink_value reach = ink_sub(b, ink_mul(b, r, r), squared_gap(b, point, 1, y));
   for (unsigned i = 0; i < width; i++) {
      ink_value misses = ink_ge(b, squared_gap(b, point, 0, ink_add(b, x, i)), reach);
      words[i] = ink_or(b, ink_as_int(b, areas[i]), ink_convert(b, misses, b->i32));
   }
   ink_store_rows(b, row, words, INK_CELL);
}

static void
cover_exactly(struct ink_builder *b, const struct ink_point *point, const ink_value start[2],
              unsigned width, ink_value rows, ink_value table)
{
   struct grid_line columns[INK_CELL + 1];
   ink_value below[INK_CELL];
   for (unsigned i = 0; i <= width; i++)
      columns[i] = line_before(b, point, 0, ink_add(b, start[0], i));
   find_strips(b, point, columns, width, start[1], below);
   for (unsigned i = 0; i < width; i++)
      below[i] = ink_variable(b, below[i]);

   ink_value ys = ink_variable(b, start[1]);
   INK_FOR(b, row, 0, rows, 1) {
      ink_value y = ink_get(b, ys), strips[INK_CELL], areas[INK_CELL];
      ink_set(b, ys, ink_add(b, y, 1));
      find_strips(b, point, columns, width, ink_get(b, ys), strips);
      for (unsigned i = 0; i < width; i++) {
         areas[i] = ink_sub(b, strips[i], ink_get(b, below[i]));
         ink_set(b, below[i], strips[i]);
      }
      store_row(b, point, start[0], y, width, areas,
                ink_address(b, table, row, 4 * INK_CELL * b->lanes));
   }
}

static ink_value
large_area(struct ink_builder *b, const struct ink_point *point, ink_value is_large, ink_value x,
           ink_value y)
{
   const ink_value away[] = {from_center(b, point, 0, x), from_center(b, point, 1, y)};
   ink_value r = radius_of(b, point), far[2];
   for (unsigned axis = 0; axis < 2; axis++)
      far[axis] = ink_add(b, ink_abs(b, away[axis]), 0.5 + SLACK);
   ink_value at_rim =
      ink_ge(b, ink_mad(b, far[0], far[0], ink_mul(b, far[1], far[1])), ink_mul(b, r, r));

   ink_value area = ink_variable(b, ink_splat(b, ink_float(b, 1)));
   INK_IF(b, ink_any(b, ink_and(b, is_large, at_rim)))
      ink_set(b, area, ink_select(b, at_rim, straight_edge_area(b, r, away), 1));
   return ink_get(b, area);
}

/* The other lanes keep what the table has. */
static void
cover_large(struct ink_builder *b, const struct ink_point *point, ink_value is_large,
            const ink_value start[2], unsigned width, ink_value rows, ink_value table)
{
   INK_FOR(b, row, 0, rows, 1) {
      ink_value address = ink_address(b, table, row, 4 * INK_CELL * b->lanes);
      ink_value y = ink_add(b, start[1], row), areas[INK_CELL];
      ink_load_rows(b, address, areas, INK_CELL);
      for (unsigned i = 0; i < width; i++)
         areas[i] =
            ink_select(b, is_large, large_area(b, point, is_large, ink_add(b, start[0], i), y),
                       ink_as_float(b, areas[i]));
      store_row(b, point, start[0], y, width, areas, address);
   }
}

void
ink_cover_disc_columns(struct ink_builder *b, const struct ink_point *point,
                       const ink_value start[2], unsigned width, ink_value rows, ink_value areas)
{
   ink_value is_large = ink_gt(b, point->size, 2 * LARGEST_EXACT_RADIUS);
   INK_IF(b, ink_any(b, ink_not(b, is_large)))
      cover_exactly(b, point, start, width, rows, areas);
   INK_IF_RARELY(b, ink_any(b, is_large))
      cover_large(b, point, is_large, start, width, rows, areas);
}

/* All but the squares are exact, so it makes no difference how a place is split in two. */
ink_value
ink_point_covers(struct ink_builder *b, const struct ink_point *point,
                 const struct ink_range box[2], const ink_value pixel[2], const ink_value shift[2])
{
   const bool is_disc = ink_key(b)->raster.shape == INK_POINT_DISC;
   ink_value r = radius_of(b, point), inside = ink_bool(b, true), place[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value low = ink_sub(b, ink_to_float(b, box[axis].first), point->center[axis]);
      ink_value high = ink_sub(b, ink_to_float(b, box[axis].end), point->center[axis]);
      if (!is_disc) {
         low = ink_max(b, low, ink_neg(b, r));
         high = ink_min(b, high, r);
      }
      place[axis] = ink_add(b, from_center(b, point, axis, pixel[axis]), shift[axis]);
      inside = ink_and(b, inside, ink_lt(b, place[axis], high));

      /* Only quads start before the box. */
      if (!is_disc || ink_key(b)->fragment.needs_quads)
         inside = ink_and(b, inside, ink_ge(b, place[axis], low));
   }
   if (!is_disc)
      return inside;
   ink_value square = ink_mad(b, place[0], place[0], ink_mul(b, place[1], place[1]));
   return ink_and(b, inside, ink_lt(b, square, ink_mul(b, r, r)));
}
