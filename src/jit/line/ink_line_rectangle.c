/* SPDX-License-Identifier: MIT
 * The rows, spans and cells of a smooth or multisampled line (OpenGL 2.1, sections 3.4.2
 * and 3.4.4).
 *
 * A pixel touches the rectangle only if it does so along each of four directions: x, y, along the
 * line and across it. Each bounds the pixel's centre between two parallel lines.
 */
#include "jit/line/ink_line_private.h"

/* More than rounding can move a distance by, in pixels. */
#define SLACK (1.0 / 128)

static struct ink_rectangle
open_rectangle(struct ink_builder *b, const ink_value *record)
{
   struct ink_rectangle r = {.length = ink_float_field(b, record, INK_FIELD_LENGTH),
                             .half_width = ink_mul(b, ink_constant(b, line_width), 0.5)};
   for (unsigned axis = 0; axis < 2; axis++) {
      r.origin[axis] = ink_sub(b, ink_float_field(b, record, INK_FIELD_ORIGIN + axis), 0.5);
      r.direction[axis] = ink_float_field(b, record, INK_FIELD_DIRECTION + axis);
   }
   if (ink_key(b)->raster.stippled)
      r.phase =
         ink_mul(b, ink_to_float(b, ink_stipple_phase(b, record)), 1.0 / (1 << INK_PHASE_BITS));
   return r;
}

/* Distances from the rectangle's origin. */
struct interval {
   ink_value low, high;
};

/* How far from its centre a pixel reaches, along an axis. */
static double
pixel_reach(const struct ink_builder *b)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   return (raster->multisample ? (double)ink_sample_reach(raster) / INK_ONE : 0.5) + SLACK;
}

static struct interval
extent(struct ink_builder *b, const struct ink_rectangle *r, unsigned axis)
{
   ink_value end = ink_mul(b, r->length, r->direction[axis]);
   ink_value margin = ink_mad(b, ink_abs(b, r->direction[!axis]), r->half_width, pixel_reach(b));
   return (struct interval){ink_sub(b, ink_min(b, end, 0), margin),
                            ink_add(b, ink_max(b, end, 0), margin)};
}

/* Keeps the values of x for which x * factor is within `radius` of somewhere from `one` to `other`.
 */
static void
narrow(struct ink_builder *b, struct interval *x, ink_value factor, ink_value one, ink_value other,
       ink_value radius)
{
   ink_value inverse = ink_div(b, 1, ink_max(b, ink_abs(b, factor), 1e-9));
   ink_value scale = ink_copysign(b, inverse, factor), margin = ink_mul(b, radius, inverse);
   one = ink_mul(b, one, scale);
   other = ink_mul(b, other, scale);
   x->low = ink_max(b, x->low, ink_sub(b, ink_min(b, one, other), margin));
   x->high = ink_min(b, x->high, ink_add(b, ink_max(b, one, other), margin));
}

/* How far a pixel reaches along the line, or across it. */
static ink_value
slanted_reach(struct ink_builder *b, const struct ink_rectangle *r)
{
   return ink_mul(b, ink_add(b, ink_abs(b, r->direction[0]), ink_abs(b, r->direction[1])),
                  pixel_reach(b));
}

static struct ink_range
pixels_within(struct ink_builder *b, const struct ink_rectangle *r, unsigned axis,
              struct interval centers)
{
   ink_value first = ink_min(b, ink_add(b, centers.low, r->origin[axis]), 2 * INK_MAX_TARGET_SIZE);
   ink_value end = ink_max(b, ink_add(b, centers.high, r->origin[axis]), -1);
   return (struct ink_range){ink_ceil_to_int(b, first), ink_ceil_to_int(b, end)};
}

/* Leaves out the rows in which the line is beside the tile. */
static struct ink_range
rows(struct ink_builder *b, const ink_value *record)
{
   const struct ink_rectangle r = open_rectangle(b, record);
   const struct ink_range tile = ink_tile_range(b, 0);
   ink_value left = ink_sub(b, ink_to_float(b, tile.first), r.origin[0]),
             right = ink_sub(b, ink_to_float(b, tile.end), r.origin[0]);

   struct interval y = extent(b, &r, 1);
   narrow(b, &y, r.direction[0], ink_mul(b, left, r.direction[1]),
          ink_mul(b, right, r.direction[1]), ink_add(b, r.half_width, slanted_reach(b, &r)));
   return ink_grid_range(b, 1, pixels_within(b, &r, 1, y));
}

static struct ink_range
span(struct ink_builder *b, const ink_value *record, ink_value row, ink_value *note)
{
   const struct ink_rectangle r = open_rectangle(b, record);
   ink_value y = ink_sub(b, ink_to_float(b, ink_add(b, row, ink_grid_corner(b, 1))), r.origin[1]);
   ink_value reach = slanted_reach(b, &r), half_length = ink_mul(b, r.length, 0.5);
   ink_value on_axis = ink_mul(b, y, r.direction[0]),
             in_middle = ink_sub(b, half_length, ink_mul(b, y, r.direction[1]));

   struct interval x = extent(b, &r, 0);
   narrow(b, &x, r.direction[1], on_axis, on_axis, ink_add(b, r.half_width, reach));
   narrow(b, &x, r.direction[0], in_middle, in_middle, ink_add(b, half_length, reach));
   const struct ink_range pixels = pixels_within(b, &r, 0, x);
   if (ink_key(b)->fragment.needs_quads)
      *note = ink_sub(b, pixels.first, ink_grid_corner(b, 0));
   return ink_grid_range(b, 0, pixels);
}

static void
cover_cells(struct ink_builder *b, const ink_value *record, struct ink_cells cells,
            struct ink_fragment steps[INK_CELL])
{
   const struct ink_rectangle r = open_rectangle(b, record);
   ink_value kept = NULL;
   if (ink_key(b)->fragment.needs_quads) {
      kept = ink_and(b, ink_sub(b, cells.x, cells.note), INK_CELL - 1);
      cells.x = ink_sub(b, cells.x, kept);
   }
   ink_place_cells(b, cells.x, cells.y, steps);
   if (ink_key(b)->raster.multisample)
      ink_rectangle_samples(b, &r, steps);
   else
      ink_rectangle_areas(b, &r, steps);

   ink_value per_length = ink_div(b, 1, r.length);
   struct ink_projection projection = {.per_pixel = {ink_mul(b, r.direction[0], per_length),
                                                     ink_mul(b, r.direction[1], per_length)}};
   const struct ink_place first =
      ink_place_in(b, &r, ink_to_float(b, steps[0].x), ink_to_float(b, steps[0].y));
   projection.t[0] = ink_mul(b, first.along, per_length);
   for (unsigned i = 1; i < INK_CELL; i++)
      projection.t[i] = ink_add(b, projection.t[i - 1], projection.per_pixel[0]);
   ink_fill_line_cells(b, record, &projection, kept, steps);
}

struct ink_shape_emitters
ink_rectangle_emitters(void)
{
   return (struct ink_shape_emitters){.rows = rows, .span = span, .cover_cells = cover_cells};
}
