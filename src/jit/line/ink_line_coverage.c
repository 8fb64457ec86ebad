/* SPDX-License-Identifier: MIT
 * The part of a pixel that a line's rectangle covers, by area or by samples (OpenGL 2.1, sections
 * 3.4.2 and 3.4.4). With stipple, only the kept pieces of length 1 count.
 */
#include "jit/line/ink_line_coverage.h"

#include "jit/fragment/ink_edge_area.h"
#include "jit/fragment/ink_tile_loop.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/line/ink_line_stipple.h"

/* Half a pixel's diagonal, rounded up. */
#define PIXEL_RADIUS 0.7072

/* The pixel in the rectangle's frame, mirrored so that its sides run along (a, -b) and (b, a).
 * Coordinates are from its centre: s along the line, n across it.
 */
struct pixel {
   ink_value a, b, per_a, per_b;
   ink_value n_low, n_high;
};

struct side {
   ink_value s, n;         /* where it starts */
   ink_value ds, dn;       /* to its end */
   ink_value per_s, per_n; /* their reciprocals */
   bool s_rises, n_rises;
};

/* Where along a side it crosses two parallel lines, in the order that it does. */
static void
crossings(struct ink_builder *b, ink_value start, ink_value per, bool rises, ink_value low,
          ink_value high, ink_value at[2])
{
   at[!rises] = ink_mul(b, ink_sub(b, low, start), per);
   at[rises] = ink_mul(b, ink_sub(b, high, start), per);
}

/* Green's theorem: the area is the integral of clamp(s) dn around the pixel, where n is within the
 * line's width. clamp(s) is constant, then linear, then constant again along a side.
 */
static ink_value
side_integral(struct ink_builder *b, const struct pixel *p, struct side side, ink_value s_low,
              ink_value s_high)
{
   ink_value within[2], linear[2], value[2];
   crossings(b, side.n, side.per_n, side.n_rises, p->n_low, p->n_high, within);
   crossings(b, side.s, side.per_s, side.s_rises, s_low, s_high, linear);

   for (unsigned i = 0; i < 2; i++)
      within[i] = ink_clamp(b, within[i], 0, 1);
   for (unsigned i = 0; i < 2; i++) {
      linear[i] = ink_clamp(b, linear[i], within[0], within[1]);
      value[i] = ink_clamp(b, ink_mad(b, linear[i], side.ds, side.s), s_low, s_high);
   }

   ink_value middle = ink_mul(b, ink_add(b, linear[0], linear[1]), 0.5);
   ink_value sum = ink_mad(b, value[0], ink_sub(b, middle, within[0]),
                           ink_mul(b, value[1], ink_sub(b, within[1], middle)));
   return ink_mul(b, sum, side.dn);
}

static struct side
opposite(struct ink_builder *b, struct side side)
{
   return (struct side){ink_neg(b, side.s),  ink_neg(b, side.n),     ink_neg(b, side.ds),
                        ink_neg(b, side.dn), ink_neg(b, side.per_s), ink_neg(b, side.per_n),
                        !side.s_rises,       !side.n_rises};
}

/* The area within the line's width between two places along it. */
static ink_value
area_between(struct ink_builder *b, const struct pixel *p, ink_value s_low, ink_value s_high)
{
   ink_value far = ink_mul(b, ink_add(b, p->a, p->b), -0.5);
   ink_value near = ink_mul(b, ink_sub(b, p->a, p->b), 0.5);
   const struct side sides[] = {
      {far, ink_neg(b, near), p->a, ink_neg(b, p->b), p->per_a, ink_neg(b, p->per_b), true, false},
      {near, far, p->b, p->a, p->per_b, p->per_a, true, true},
   };

   s_low = ink_clamp(b, s_low, -1, 1);
   s_high = ink_clamp(b, s_high, s_low, 1);
   ink_value halves[2];
   for (unsigned i = 0; i < 2; i++) {
      halves[i] = ink_add(b, side_integral(b, p, sides[i], s_low, s_high),
                          side_integral(b, p, opposite(b, sides[i]), s_low, s_high));
   }
   return ink_add(b, halves[0], halves[1]);
}

static struct pixel
frame_pixel(struct ink_builder *b, const struct ink_rectangle *r)
{
   struct pixel p = {.a = ink_abs(b, r->direction_u),
                     .b = ink_max(b, ink_abs(b, r->direction_v), 1e-6)};
   p.per_a = ink_div(b, 1, p.a);
   p.per_b = ink_div(b, 1, p.b);

   ink_value mirror = ink_copysign(b, ink_float(b, 1), ink_mul(b, r->direction_u, r->direction_v));
   ink_value across = ink_mul(b, r->across, mirror);
   p.n_low = ink_sub(b, ink_neg(b, r->half_width), across);
   p.n_high = ink_sub(b, r->half_width, across);
   return p;
}

/* A pixel overlaps at most three pieces of length 1. */
static ink_value
stippled_area(struct ink_builder *b, const struct ink_rectangle *r, const struct pixel *p)
{
   ink_value whole = ink_floor(b, r->phase);
   ink_value position = ink_add(b, r->along, ink_sub(b, r->phase, whole));
   ink_value first = ink_floor(b, ink_sub(b, position, PIXEL_RADIUS));
   ink_value area = ink_variable(b, ink_splat(b, ink_float(b, 0)));

   INK_FOR(b, i, 0, 3, 1) {
      ink_value piece = ink_add(b, first, ink_to_float(b, i));
      ink_value from = ink_sub(b, piece, position);
      ink_value part =
         area_between(b, p, ink_max(b, from, ink_neg(b, r->along)),
                      ink_min(b, ink_add(b, from, 1), ink_sub(b, r->length, r->along)));
      ink_value kept = ink_stipple_keeps(b, ink_add(b, piece, whole));
      ink_set(b, area, ink_add(b, ink_get(b, area), ink_select(b, kept, part, 0)));
   }
   return ink_get(b, area);
}

ink_value
ink_rectangle_area(struct ink_builder *b, const struct ink_rectangle *r)
{
   const struct pixel p = frame_pixel(b, r);
   if (r->phase)
      return stippled_area(b, r, &p);

   /* Away from its ends a line is two parallel edges. */
   ink_value between_edges = ink_sub(b, ink_area_up_to_edge(b, p.n_high, p.a, p.b),
                                     ink_area_up_to_edge(b, p.n_low, p.a, p.b));
   ink_value to_end = ink_sub(b, r->length, r->along);
   ink_value depth = ink_min(b, r->along, to_end), reach = ink_mul(b, ink_add(b, p.a, p.b), 0.5);
   between_edges = ink_select(b, ink_gt(b, depth, ink_neg(b, reach)), between_edges, 0);
   ink_value at_end = ink_and(b, ink_lt(b, depth, reach), ink_gt(b, between_edges, 0));

   ink_value area = ink_variable(b, between_edges);
   INK_IF(b, ink_any(b, at_end)) {
      ink_set(
         b, area,
         ink_select(b, at_end, area_between(b, &p, ink_neg(b, r->along), to_end), between_edges));
   }
   return ink_get(b, area);
}

ink_value
ink_rectangle_samples(struct ink_builder *b, const struct ink_rectangle *r, ink_value y_major)
{
   ink_value samples = ink_int(b, 0), zero = ink_float(b, 0);

   /* With the sign of the direction, the lower edge is the one that belongs to the line. */
   ink_value upwards = ink_copysign(b, ink_float(b, 1), r->direction_u);
   ink_value center_across = ink_mul(b, r->across, upwards);

   for (unsigned s = 0; s < ink_key(b)->raster.samples; s++) {
      ink_value x = ink_float(b, ink_sample_shift(b, s, 0)),
                y = ink_float(b, ink_sample_shift(b, s, 1));
      ink_value u = ink_select(b, y_major, y, x), v = ink_select(b, y_major, x, y);
      ink_value along =
         ink_add(b, r->along, ink_mad(b, v, r->direction_v, ink_mul(b, u, r->direction_u)));
      ink_value shift = ink_sub(b, ink_mul(b, v, r->direction_u), ink_mul(b, u, r->direction_v));
      ink_value across = ink_mad(b, shift, upwards, center_across);

      ink_value inside = ink_and(b, ink_within(b, along, zero, r->length),
                                 ink_within(b, across, ink_neg(b, r->half_width), r->half_width));
      if (r->phase)
         inside =
            ink_and(b, inside, ink_stipple_keeps(b, ink_floor(b, ink_add(b, along, r->phase))));
      samples = ink_or(b, samples, ink_select(b, inside, 1 << s, 0));
   }
   return samples;
}
