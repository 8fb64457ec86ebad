/* SPDX-License-Identifier: MIT
 * Coverage of smooth and multisampled points (OpenGL 2.1, sections 3.3.1 and 3.3.3).
 *
 * A smooth point covers the area of disc and pixel. Let G(x, y) be the signed area of the disc
 * within the rectangle from its centre to (x, y); a pixel's area is then G at its four corners.
 * With x and y clamped to the radius r, G is x y where that corner is inside the disc. Elsewhere
 * it is sign(y) T(x) + sign(x) T(y), with T(x) = sign(x) r^2 (pi / 8 - C(1 - |x| / r)), where C(h)
 * is half of the unit circle's cap of height h. T depends on one coordinate, so the pixels of a
 * cell share it.
 *
 * In a large disc those terms would cancel, but there a pixel sees a nearly straight edge.
 *
 * Each lane holds a cell. Cells that are wholly inside their point need none of this.
 */
#include "jit/point/ink_point_coverage.h"

#include <math.h>

#include "jit/ir/ink_flow.h"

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

/* How far from its centre a pixel reaches, along an axis. */
static double
pixel_reach(const struct ink_builder *b)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   return raster->multisample ? (double)ink_sample_reach(raster) / INK_ONE : 0.5;
}

struct ink_range
ink_disc_chord(struct ink_builder *b, const struct ink_point *point, ink_value y)
{
   const double height = ink_cell_shape(ink_key(b)).height, reach = pixel_reach(b) + SLACK;
   ink_value away = ink_sub(b, ink_add(b, ink_to_float(b, y), height / 2), point->center[1]);
   ink_value gap = ink_max(b, ink_sub(b, ink_abs(b, away), (height - 1) / 2 + reach), 0),
             r = radius_of(b, point);
   ink_value half = ink_sqrt(b, ink_max(b, ink_mul(b, ink_sub(b, r, gap), ink_add(b, r, gap)), 0));
   return (struct ink_range){
      ink_ceil_to_int(b, ink_sub(b, point->center[0], ink_add(b, half, reach + 0.5))),
      ink_ceil_to_int(b, ink_add(b, point->center[0], ink_add(b, half, reach - 0.5)))};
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

static void
exact_areas(struct ink_builder *b, const struct ink_point *point, const struct ink_fragment *first,
            ink_value areas[INK_CELL])
{
   const struct ink_cell_shape cell = ink_cell_shape(ink_key(b));
   ink_value r = radius_of(b, point), below[INK_CELL] = {0};
   struct grid_line columns[INK_CELL + 1];
   for (unsigned i = 0; i <= cell.width; i++)
      columns[i] =
         measure(b, r, ink_sub(b, ink_to_float(b, ink_add(b, first->x, i)), point->center[0]));

   for (unsigned j = 0; j <= cell.height; j++) {
      const struct grid_line row =
         measure(b, r, ink_sub(b, ink_to_float(b, ink_add(b, first->y, j)), point->center[1]));
      ink_value left = area_to_corner(b, r, columns[0], row);
      for (unsigned i = 0; i < cell.width; i++) {
         ink_value right = area_to_corner(b, r, columns[i + 1], row),
                   strip = ink_sub(b, right, left);
         if (j)
            areas[(j - 1) * cell.width + i] = ink_sub(b, strip, below[i]);
         below[i] = strip;
         left = right;
      }
   }
}

/* The area of a pixel between its centre and a straight edge at a signed distance. The edge's
 * normal has the components `major` and `minor`, with major >= minor >= 0.
 */
static ink_value
area_up_to_edge(struct ink_builder *b, ink_value distance, ink_value major, ink_value minor)
{
   /* The area grows linearly until the edge meets a corner, then along a parabola. */
   minor = ink_max(b, minor, 1e-6);
   ink_value far = ink_mul(b, ink_add(b, major, minor), 0.5);
   ink_value near = ink_mul(b, ink_sub(b, major, minor), 0.5);
   ink_value per_major = ink_div(b, 1, major);

   ink_value x = ink_clamp(b, distance, ink_neg(b, far), far);
   ink_value past = ink_sub(b, x, ink_clamp(b, x, ink_neg(b, near), near));
   ink_value corner = ink_mul(b, ink_mul(b, past, ink_abs(b, past)), ink_div(b, 0.5, minor));
   return ink_mul(b, ink_sub(b, x, corner), per_major);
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
   return ink_add(b, area_up_to_edge(b, depth, major, minor), 0.5);
}

/* From the point's centre to each pixel's. */
struct distances {
   ink_value away[INK_CELL][2];
};

static ink_value
is_wholly_inside(struct ink_builder *b, const struct ink_point *point, const struct distances *d)
{
   ink_value far[2], r = radius_of(b, point);
   for (unsigned axis = 0; axis < 2; axis++)
      far[axis] = ink_add(b, ink_max(b, ink_neg(b, d->away[0][axis]), d->away[INK_CELL - 1][axis]),
                          pixel_reach(b) + SLACK);
   if (ink_key(b)->raster.shape != INK_POINT_DISC)
      return ink_lt(b, ink_max(b, far[0], far[1]), r);
   return ink_lt(b, ink_mad(b, far[0], far[0], ink_mul(b, far[1], far[1])), ink_mul(b, r, r));
}

static void
set_where(struct ink_builder *b, ink_value variable, ink_value condition, ink_value value)
{
   ink_set(b, variable, ink_select(b, condition, value, ink_get(b, variable)));
}

static void
cover_smooth(struct ink_builder *b, const struct ink_point *point, const struct distances *d,
             struct ink_fragment steps[INK_CELL])
{
   ink_value r = radius_of(b, point);
   ink_value at_rim = ink_not(b, is_wholly_inside(b, point, d)),
             is_large = ink_gt(b, r, LARGEST_EXACT_RADIUS);
   ink_value variables[INK_CELL], exact[INK_CELL];
   for (unsigned i = 0; i < INK_CELL; i++)
      variables[i] = ink_variable(b, ink_splat(b, ink_float(b, 1)));

   INK_IF(b, ink_any(b, ink_and(b, at_rim, ink_not(b, is_large)))) {
      exact_areas(b, point, &steps[0], exact);
      for (unsigned i = 0; i < INK_CELL; i++)
         ink_set(b, variables[i], exact[i]);
   }
   INK_IF(b, ink_any(b, ink_and(b, at_rim, is_large))) {
      for (unsigned i = 0; i < INK_CELL; i++)
         set_where(b, variables[i], is_large, straight_edge_area(b, r, d->away[i]));
   }

   for (unsigned i = 0; i < INK_CELL; i++) {
      ink_value gap[2], far[2];
      for (unsigned axis = 0; axis < 2; axis++) {
         gap[axis] = ink_max(b, ink_sub(b, ink_abs(b, d->away[i][axis]), 0.5), 0);
         gap[axis] = ink_mul(b, gap[axis], gap[axis]);
         far[axis] = ink_add(b, ink_abs(b, d->away[i][axis]), 0.5);
         far[axis] = ink_mul(b, far[axis], far[axis]);
      }
      /* A pixel inside gets exactly 1, whether or not its cell is. */
      ink_value square = ink_mul(b, r, r);
      steps[i].mask = ink_and(b, steps[i].mask, ink_lt(b, gap[0], ink_sub(b, square, gap[1])));
      steps[i].alpha_factor =
         ink_select(b, ink_lt(b, far[0], ink_sub(b, square, far[1])), 1, ink_get(b, variables[i]));
   }
}

static ink_value
covers_place(struct ink_builder *b, ink_value r, ink_value x, ink_value y)
{
   if (ink_key(b)->raster.shape == INK_POINT_DISC)
      return ink_lt(b, ink_mad(b, x, x, ink_mul(b, y, y)), ink_mul(b, r, r));
   return ink_and(b, ink_within(b, x, ink_neg(b, r), r), ink_within(b, y, ink_neg(b, r), r));
}

static void
cover_samples(struct ink_builder *b, const struct ink_point *point, const struct distances *d,
              struct ink_fragment steps[INK_CELL])
{
   const unsigned samples = ink_key(b)->raster.samples;
   ink_value at_rim = ink_any(b, ink_not(b, is_wholly_inside(b, point, d))), covered[INK_CELL];
   for (unsigned i = 0; i < INK_CELL; i++)
      covered[i] = ink_variable(b, ink_splat(b, ink_select(b, at_rim, 0, BITFIELD_MASK(samples))));

   INK_FOR(b, sample, 0, ink_select(b, at_rim, samples, 0), 1) {
      ink_value shift[] = {ink_shift_of_sample(b, sample, 0), ink_shift_of_sample(b, sample, 1)};
      for (unsigned i = 0; i < INK_CELL; i++) {
         ink_value inside =
            covers_place(b, radius_of(b, point), ink_add(b, d->away[i][0], shift[0]),
                         ink_add(b, d->away[i][1], shift[1]));
         ink_set(
            b, covered[i],
            ink_or(b, ink_get(b, covered[i]), ink_select(b, inside, ink_shl(b, 1, sample), 0)));
      }
   }
   for (unsigned i = 0; i < INK_CELL; i++)
      steps[i].samples = ink_get(b, covered[i]);
}

void
ink_cover_point(struct ink_builder *b, const struct ink_point *point,
                struct ink_fragment steps[INK_CELL])
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   if (!raster->multisample && !ink_is_smooth(raster))
      return;

   struct distances d;
   for (unsigned i = 0; i < INK_CELL; i++) {
      d.away[i][0] = ink_sub(b, ink_to_float(b, steps[i].x), ink_sub(b, point->center[0], 0.5));
      d.away[i][1] = ink_sub(b, ink_to_float(b, steps[i].y), ink_sub(b, point->center[1], 0.5));
   }
   if (raster->multisample)
      cover_samples(b, point, &d, steps);
   else
      cover_smooth(b, point, &d, steps);
}
