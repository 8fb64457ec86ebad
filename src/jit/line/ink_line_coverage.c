/* SPDX-License-Identifier: MIT
 * The part of a pixel that a line's rectangle covers, by area or by samples (OpenGL 2.1, sections
 * 3.4.2 and 3.4.4). With stipple, only the kept pieces of length 1 count.
 *
 * Each lane holds a cell, a row of pixels. For areas the rectangle is measured from the cell's
 * centre, cut down to the cell's neighbourhood so that all numbers are small, and mirrored so that
 * it points up and right. Its corners are then at the bottom, left, right and top. Let G(X) be its
 * area within the row and left of X; a pixel's area is G at its right side less G at its left. G is
 * a sum over the four edges: each of the two on the left adds the area between itself and X, and
 * each of the two on the right takes that away.
 *
 * Away from the ends of a long line only its two sides matter, and those are straight edges.
 */
#include "jit/line/ink_line_private.h"

/* Half a cell's diagonal, rounded up. */
#define CELL_RADIUS 2.0625

/* In a shorter line, most vectors of cells have some at an end. */
#define LONG_LINE 48

struct ink_place
ink_place_in(struct ink_builder *b, const struct ink_rectangle *r, ink_value x, ink_value y)
{
   ink_value dx = ink_sub(b, x, r->origin[0]), dy = ink_sub(b, y, r->origin[1]);
   return (struct ink_place){
      ink_mad(b, dy, r->direction[1], ink_mul(b, dx, r->direction[0])),
      ink_sub(b, ink_mul(b, dy, r->direction[0]), ink_mul(b, dx, r->direction[1]))};
}

static ink_value
times_sign(struct ink_builder *b, ink_value x, ink_value signed_value)
{
   return ink_as_float(
      b, ink_xor(b, ink_as_int(b, x), ink_and(b, ink_as_int(b, signed_value), INT32_MIN)));
}

struct corner {
   ink_value x, y;
   ink_value in_row; /* y, clamped */
};

/* The part of an edge within the row. */
struct edge {
   ink_value left, width;
};

/* `run` is the edge's width for each unit of height. */
static struct edge
cut_edge(struct ink_builder *b, struct corner left, struct corner right, ink_value run, bool rises)
{
   ink_value skipped = rises ? ink_sub(b, left.in_row, left.y) : ink_sub(b, left.y, left.in_row);
   ink_value height =
      rises ? ink_sub(b, right.in_row, left.in_row) : ink_sub(b, left.in_row, right.in_row);
   return (struct edge){ink_mad(b, skipped, run, left.x), ink_mul(b, height, run)};
}

/* The area between an edge and a vertical line to its right, times twice the edge's run. */
static ink_value
area_beside(struct ink_builder *b, struct edge edge, double x)
{
   ink_value past = ink_sub(b, x, edge.left), under = ink_clamp(b, past, 0, edge.width);
   return ink_mul(b, under, ink_add(b, ink_sub(b, past, under), past));
}

static ink_value
near_cell(struct ink_builder *b, ink_value distance)
{
   return ink_clamp(b, distance, -CELL_RADIUS, CELL_RADIUS);
}

/* The areas of the rectangle's part from `from` to `to` along it. */
static void
areas_of_piece(struct ink_builder *b, const struct ink_rectangle *r, struct ink_place center,
               ink_value from, ink_value to, ink_value *areas)
{
   ink_value one = near_cell(b, times_sign(b, ink_sub(b, from, center.along), r->direction[0]));
   ink_value other = near_cell(b, times_sign(b, ink_sub(b, to, center.along), r->direction[0]));
   ink_value middle = times_sign(b, ink_neg(b, center.across), r->direction[1]);
   ink_value along[] = {ink_min(b, one, other), ink_max(b, one, other)};
   ink_value across[] = {near_cell(b, ink_sub(b, middle, r->half_width)),
                         near_cell(b, ink_add(b, middle, r->half_width))};
   ink_value dx = ink_max(b, ink_abs(b, r->direction[0]), 1e-6),
             dy = ink_max(b, ink_abs(b, r->direction[1]), 1e-6);

   struct corner c[4]; /* bottom, right, left, top */
   for (unsigned i = 0; i < 4; i++) {
      c[i].x = ink_sub(b, ink_mul(b, along[i % 2], dx), ink_mul(b, across[i / 2], dy));
      c[i].y = ink_mad(b, along[i % 2], dy, ink_mul(b, across[i / 2], dx));
      c[i].in_row = ink_clamp(b, c[i].y, -0.5, 0.5);
   }

   ink_value side_run = ink_div(b, dx, dy), end_run = ink_div(b, dy, dx);
   const struct edge sides[] = {cut_edge(b, c[2], c[3], side_run, true),
                                cut_edge(b, c[0], c[1], side_run, true)};
   const struct edge ends[] = {cut_edge(b, c[2], c[0], end_run, false),
                               cut_edge(b, c[3], c[1], end_run, false)};
   ink_value side_scale = ink_mul(b, end_run, 0.5), end_scale = ink_mul(b, side_run, 0.5),
             before = NULL;
   for (unsigned i = 0; i <= INK_CELL; i++) {
      const double x = i - INK_CELL / 2.0;
      ink_value of_sides = ink_sub(b, area_beside(b, sides[0], x), area_beside(b, sides[1], x));
      ink_value of_ends = ink_sub(b, area_beside(b, ends[0], x), area_beside(b, ends[1], x));
      ink_value g = ink_mad(b, of_sides, side_scale, ink_mul(b, of_ends, end_scale));
      if (i)
         areas[i - 1] = ink_sub(b, g, before);
      before = g;
   }
}

/* Where a group of the stipple starts along the line, or the line's nearer end. */
static ink_value
place_of_group(struct ink_builder *b, const struct ink_rectangle *r, ink_value group)
{
   return ink_clamp(b, ink_sub(b, ink_group_start(b, group), r->phase), 0, r->length);
}

/* A dash is a stretch of kept groups. Most cells meet one at most. */
static void
areas_of_dashes(struct ink_builder *b, const struct ink_rectangle *r, struct ink_place center,
                ink_value *areas)
{
   ink_value reach = ink_mad(b, ink_abs(b, r->direction[0]), INK_CELL / 2.0,
                             ink_mul(b, ink_abs(b, r->direction[1]), 0.5));
   ink_value from = ink_clamp(b, ink_sub(b, center.along, reach), 0, r->length);
   ink_value to = ink_min(b, ink_add(b, center.along, reach), r->length);
   ink_value next = ink_variable(
      b, ink_next_group(b, ink_stipple_group(b, ink_floor(b, ink_add(b, from, r->phase))), true));
   ink_value sums[INK_CELL];
   for (unsigned i = 0; i < INK_CELL; i++)
      sums[i] = ink_variable(b, ink_splat(b, ink_float(b, 0)));

   ink_label head = ink_do(b);
   ink_value first = ink_get(b, next), end = ink_next_group(b, first, false);
   ink_value start = place_of_group(b, r, first), meets = ink_lt(b, start, to);
   areas_of_piece(b, r, center, start, place_of_group(b, r, end), areas);
   for (unsigned i = 0; i < INK_CELL; i++) {
      areas[i] = ink_add(b, ink_get(b, sums[i]), ink_select(b, meets, areas[i], 0));
      ink_set(b, sums[i], areas[i]);
   }
   ink_set(b, next, ink_next_group(b, end, true));
   ink_while(b, head, ink_any(b, ink_lt(b, place_of_group(b, r, ink_get(b, next)), to)));
}

static void
areas_between_sides(struct ink_builder *b, const struct ink_rectangle *r, struct ink_place center,
                    ink_value *areas)
{
   ink_value dx = ink_abs(b, r->direction[0]), dy = ink_abs(b, r->direction[1]);
   ink_value major = ink_max(b, dx, dy), minor = ink_min(b, dx, dy);
   for (unsigned i = 0; i < INK_CELL; i++) {
      ink_value across = ink_mad(b, r->direction[1], (INK_CELL - 1) / 2.0 - i, center.across);
      areas[i] = ink_add(b, ink_area_up_to_edge(b, ink_sub(b, r->half_width, across), major, minor),
                         ink_area_up_to_edge(b, ink_add(b, r->half_width, across), major, minor));
   }
}

static void
areas_of_whole(struct ink_builder *b, const struct ink_rectangle *r, struct ink_place center,
               ink_value *areas)
{
   ink_value to_end = ink_min(b, center.along, ink_sub(b, r->length, center.along));
   ink_value is_midway =
      ink_and(b, ink_gt(b, to_end, CELL_RADIUS), ink_gt(b, r->length, LONG_LINE));
   ink_value results[INK_CELL];
   for (unsigned i = 0; i < INK_CELL; i++)
      results[i] = ink_variable(b, ink_splat(b, ink_float(b, 0)));

   INK_IF(b, ink_any(b, ink_not(b, is_midway))) {
      areas_of_piece(b, r, center, ink_float(b, 0), r->length, areas);
      for (unsigned i = 0; i < INK_CELL; i++)
         ink_set(b, results[i], areas[i]);
   }
   INK_IF(b, ink_any(b, is_midway)) {
      areas_between_sides(b, r, center, areas);
      for (unsigned i = 0; i < INK_CELL; i++)
         ink_set(b, results[i], ink_select(b, is_midway, areas[i], ink_get(b, results[i])));
   }
   for (unsigned i = 0; i < INK_CELL; i++)
      areas[i] = ink_get(b, results[i]);
}

void
ink_rectangle_areas(struct ink_builder *b, const struct ink_rectangle *r,
                    struct ink_fragment *steps)
{
   const struct ink_place center =
      ink_place_in(b, r, ink_add(b, ink_to_float(b, steps[0].x), (INK_CELL - 1) / 2.0),
                   ink_to_float(b, steps[0].y));
   ink_value areas[INK_CELL];
   if (r->phase)
      areas_of_dashes(b, r, center, areas);
   else
      areas_of_whole(b, r, center, areas);

   for (unsigned i = 0; i < INK_CELL; i++) {
      steps[i].alpha_factor = areas[i];
      steps[i].mask = ink_and(b, steps[i].mask, ink_gt(b, areas[i], INK_LEAST_COVERAGE));
   }
}

/* Measured this way round, the line's lower or left side is the one that belongs to it. */
static ink_value
side_sign(struct ink_builder *b, const struct ink_rectangle *r)
{
   ink_value y_major = ink_lt(b, ink_abs(b, r->direction[0]), ink_abs(b, r->direction[1]));
   return ink_select(b, y_major, ink_neg(b, r->direction[1]), r->direction[0]);
}

/* Places along and across the line are compared in fixed point, with this many steps to a pixel.
 * That is as fine as a float holds window coordinates, and the longest and widest lines still fit.
 */
#define STEPS_ALONG  (1 << 14)
#define STEPS_ACROSS (1 << 20)

static struct ink_place
in_steps(struct ink_builder *b, struct ink_place place, ink_value across_scale)
{
   return (struct ink_place){ink_round_to_int(b, ink_mul(b, place.along, STEPS_ALONG)),
                             ink_round_to_int(b, ink_mul(b, place.across, across_scale))};
}

struct sampled_cell {
   struct ink_place centers[INK_CELL];
   ink_value across_scale;
   ink_value covered[INK_CELL]; /* variables */
};

/* The ranges are of the pixels' centres whose sample is inside. */
static void
test_sample(struct ink_builder *b, const struct ink_rectangle *r, const struct sampled_cell *cell,
            ink_value sample)
{
   struct ink_rectangle at_zero = *r;
   at_zero.origin[0] = at_zero.origin[1] = ink_float(b, 0);
   const struct ink_place shift = ink_place_in(b, &at_zero, ink_shift_of_sample(b, sample, 0),
                                               ink_shift_of_sample(b, sample, 1));
   ink_value half_width = ink_round_to_int(b, ink_mul(b, r->half_width, STEPS_ACROSS));
   ink_value length = ink_round_to_int(b, ink_mul(b, r->length, STEPS_ALONG));
   const struct ink_place steps = in_steps(b, shift, cell->across_scale);
   const struct ink_biased_range lengthwise = ink_bias_range(b, ink_neg(b, steps.along), length);
   const struct ink_biased_range crosswise = ink_bias_range(
      b, ink_neg(b, ink_add(b, steps.across, half_width)), ink_mul(b, half_width, 2));

   for (unsigned i = 0; i < INK_CELL; i++) {
      const struct ink_place center = in_steps(b, cell->centers[i], cell->across_scale);
      ink_value inside = ink_and(b, ink_in_range(b, lengthwise, center.along),
                                 ink_in_range(b, crosswise, center.across));
      if (r->phase) {
         ink_value along = ink_add(b, cell->centers[i].along, shift.along);
         inside =
            ink_and(b, inside, ink_stipple_keeps(b, ink_floor(b, ink_add(b, along, r->phase))));
      }
      ink_set(
         b, cell->covered[i],
         ink_or(b, ink_get(b, cell->covered[i]), ink_select(b, inside, ink_shl(b, 1, sample), 0)));
   }
}

void
ink_rectangle_samples(struct ink_builder *b, const struct ink_rectangle *r,
                      struct ink_fragment *steps)
{
   const unsigned samples = ink_key(b)->raster.samples;
   struct sampled_cell cell = {.across_scale =
                                  ink_copysign(b, ink_float(b, STEPS_ACROSS), side_sign(b, r))};
   for (unsigned i = 0; i < INK_CELL; i++) {
      cell.centers[i] =
         ink_place_in(b, r, ink_to_float(b, steps[i].x), ink_to_float(b, steps[i].y));
      cell.covered[i] = ink_variable(b, ink_splat(b, ink_int(b, 0)));
   }

   if (r->phase) {
      INK_FOR(b, sample, 0, samples, 1)
         test_sample(b, r, &cell, sample);
   } else {
      for (unsigned sample = 0; sample < samples; sample++)
         test_sample(b, r, &cell, ink_int(b, sample));
   }
   for (unsigned i = 0; i < INK_CELL; i++)
      steps[i].samples = ink_get(b, cell.covered[i]);
}
