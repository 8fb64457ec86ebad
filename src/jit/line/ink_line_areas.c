/* SPDX-License-Identifier: MIT
 * The area of a pixel that a smooth line's rectangle covers (OpenGL 2.1, section 3.4.2). With
 * stipple, only the kept pieces of length 1 count.
 *
 * Each lane holds a cell, a row of pixels. The rectangle is measured from the cell's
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

struct cells {
   const struct ink_rectangle *rectangle;
   const struct ink_area_terms *terms;
   struct ink_place center;
};

void
ink_prepare_areas(struct ink_builder *b, const struct ink_rectangle *r,
                  struct ink_area_terms *terms)
{
   terms->dx = ink_max(b, ink_abs(b, r->direction[0]), 1e-6);
   terms->dy = ink_max(b, ink_abs(b, r->direction[1]), 1e-6);
   terms->side_run = ink_div(b, terms->dx, terms->dy);
   terms->end_run = ink_div(b, terms->dy, terms->dx);
   if (!r->phase)
      terms->slant =
         ink_make_slant(b, ink_max(b, terms->dx, terms->dy), ink_min(b, terms->dx, terms->dy));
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
areas_of_piece(struct ink_builder *b, const struct cells *cells, ink_value from, ink_value to,
               ink_value *areas)
{
   const struct ink_rectangle *r = cells->rectangle;
   const struct ink_place center = cells->center;
   ink_value one = near_cell(b, times_sign(b, ink_sub(b, from, center.along), r->direction[0]));
   ink_value other = near_cell(b, times_sign(b, ink_sub(b, to, center.along), r->direction[0]));
   ink_value middle = times_sign(b, ink_neg(b, center.across), r->direction[1]);
   ink_value along[] = {ink_min(b, one, other), ink_max(b, one, other)};
   ink_value across[] = {near_cell(b, ink_sub(b, middle, ink_half_width(b))),
                         near_cell(b, ink_add(b, middle, ink_half_width(b)))};
   ink_value dx = cells->terms->dx, dy = cells->terms->dy;

   struct corner c[4]; /* bottom, right, left, top */
   for (unsigned i = 0; i < 4; i++) {
      c[i].x = ink_sub(b, ink_mul(b, along[i % 2], dx), ink_mul(b, across[i / 2], dy));
      c[i].y = ink_mad(b, along[i % 2], dy, ink_mul(b, across[i / 2], dx));
      c[i].in_row = ink_clamp(b, c[i].y, -0.5, 0.5);
   }

   ink_value side_run = cells->terms->side_run, end_run = cells->terms->end_run;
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
areas_of_dashes(struct ink_builder *b, const struct cells *cells, ink_value *areas)
{
   const struct ink_rectangle *r = cells->rectangle;
   const struct ink_place center = cells->center;
   ink_value reach =
      ink_mad(b, cells->terms->dx, INK_CELL / 2.0, ink_mul(b, cells->terms->dy, 0.5));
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
   areas_of_piece(b, cells, start, place_of_group(b, r, end), areas);
   for (unsigned i = 0; i < INK_CELL; i++) {
      areas[i] = ink_add(b, ink_get(b, sums[i]), ink_select(b, meets, areas[i], 0));
      ink_set(b, sums[i], areas[i]);
   }
   ink_set(b, next, ink_next_group(b, end, true));
   ink_while(b, head, ink_any(b, ink_lt(b, place_of_group(b, r, ink_get(b, next)), to)));
}

static void
areas_between_sides(struct ink_builder *b, const struct cells *cells, ink_value *areas)
{
   for (unsigned i = 0; i < INK_CELL; i++) {
      ink_value across =
         ink_mad(b, cells->rectangle->direction[1], (INK_CELL - 1) / 2.0 - i, cells->center.across);
      areas[i] = ink_area_between_edges(b, &cells->terms->slant, across, ink_half_width(b));
   }
}

static void
areas_of_whole(struct ink_builder *b, const struct cells *cells, ink_value *areas)
{
   const struct ink_rectangle *r = cells->rectangle;
   const struct ink_place center = cells->center;
   ink_value to_end = ink_min(b, center.along, ink_sub(b, r->length, center.along));
   ink_value is_midway =
      ink_and(b, ink_gt(b, to_end, CELL_RADIUS), ink_gt(b, r->length, LONG_LINE));
   ink_value results[INK_CELL];
   for (unsigned i = 0; i < INK_CELL; i++)
      results[i] = ink_variable(b, ink_splat(b, ink_float(b, 0)));

   INK_IF(b, ink_any(b, ink_not(b, is_midway))) {
      areas_of_piece(b, cells, ink_float(b, 0), r->length, areas);
      for (unsigned i = 0; i < INK_CELL; i++)
         ink_set(b, results[i], areas[i]);
   }
   INK_IF(b, ink_any(b, is_midway)) {
      areas_between_sides(b, cells, areas);
      for (unsigned i = 0; i < INK_CELL; i++)
         ink_set(b, results[i], ink_select(b, is_midway, areas[i], ink_get(b, results[i])));
   }
   for (unsigned i = 0; i < INK_CELL; i++)
      areas[i] = ink_get(b, results[i]);
}

void
ink_rectangle_areas(struct ink_builder *b, const struct ink_rectangle *rectangle,
                    const struct ink_area_terms *terms, struct ink_place center,
                    struct ink_fragment *steps)
{
   const struct cells cells = {rectangle, terms, center};
   ink_value areas[INK_CELL];
   (rectangle->phase ? areas_of_dashes : areas_of_whole)(b, &cells, areas);

   for (unsigned i = 0; i < INK_CELL; i++) {
      steps[i].alpha_factor = areas[i];
      steps[i].mask = ink_and(b, steps[i].mask, ink_gt(b, areas[i], INK_LEAST_COVERAGE));
   }
}
