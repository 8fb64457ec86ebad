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

struct interval {
   ink_value low, high;
};

/* The pixels between two parallel lines: an interval of x that moves by `run` from row to row. */
struct band {
   struct interval x;
   ink_value run;
};

/* Nothing but values; those that are used together are neighbours. */
struct line {
   struct interval columns;
   struct band bands[2];
   struct ink_rectangle rectangle;
   ink_value per_length;
   struct ink_area_terms areas;
   struct ink_sample_terms samples;
   struct ink_line_ends ends;
};

static struct ink_rectangle
open_rectangle(struct ink_builder *b, const ink_value *record)
{
   struct ink_rectangle r = {.length = ink_float_field(b, record, INK_FIELD_LENGTH)};
   for (unsigned axis = 0; axis < 2; axis++) {
      r.origin[axis] = ink_sub(b, ink_float_field(b, record, INK_FIELD_ORIGIN + axis), 0.5);
      r.direction[axis] = ink_float_field(b, record, INK_FIELD_DIRECTION + axis);
   }
   if (ink_key(b)->raster.stippled)
      r.phase =
         ink_mul(b, ink_to_float(b, ink_stipple_phase(b, record)), 1.0 / (1 << INK_PHASE_BITS));
   return r;
}

/* How far from its centre a pixel reaches, along an axis. */
static double
pixel_reach(const struct ink_builder *b)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   return (raster->multisample ? (double)ink_sample_reach(raster) / INK_ONE : 0.5) + SLACK;
}

/* How far a pixel reaches along the line, or across it. */
static ink_value
slanted_reach(struct ink_builder *b, const struct ink_rectangle *r)
{
   return ink_mul(b, ink_add(b, ink_abs(b, r->direction[0]), ink_abs(b, r->direction[1])),
                  pixel_reach(b));
}

static struct interval
around(struct ink_builder *b, ink_value low, ink_value high, ink_value margin)
{
   return (struct interval){ink_sub(b, low, margin), ink_add(b, high, margin)};
}

static struct interval
extent(struct ink_builder *b, const struct ink_rectangle *r, unsigned axis)
{
   ink_value end = ink_mad(b, r->length, r->direction[axis], r->origin[axis]);
   return around(b, ink_min(b, end, r->origin[axis]), ink_max(b, end, r->origin[axis]),
                 ink_mad(b, ink_abs(b, r->direction[!axis]), ink_half_width(b), pixel_reach(b)));
}

/* Where x * per_x is within `radius` of middle + y * per_y, if both are measured from the origin.
 * x is along `axis`.
 */
static struct band
make_band(struct ink_builder *b, const struct ink_rectangle *r, unsigned axis, ink_value per_x,
          ink_value per_y, ink_value middle, ink_value radius)
{
   ink_value inverse = ink_div(b, 1, ink_max(b, ink_abs(b, per_x), 1e-9));
   ink_value scale = ink_copysign(b, inverse, per_x);
   ink_value center = middle ? ink_mad(b, middle, scale, r->origin[axis]) : r->origin[axis];
   return (struct band){around(b, center, center, ink_mul(b, radius, inverse)),
                        ink_mul(b, per_y, scale)};
}

static struct band
between_sides(struct ink_builder *b, const struct ink_rectangle *r, unsigned axis)
{
   return make_band(b, r, axis, r->direction[!axis], r->direction[axis], NULL,
                    ink_add(b, ink_half_width(b), slanted_reach(b, r)));
}

static struct band
between_ends(struct ink_builder *b, const struct ink_rectangle *r)
{
   ink_value half = ink_mul(b, r->length, 0.5);
   return make_band(b, r, 0, r->direction[0], ink_neg(b, r->direction[1]), half,
                    ink_add(b, half, slanted_reach(b, r)));
}

static void
prepare(struct ink_builder *b, const ink_value *record, ink_value *primitive)
{
   struct line *line = (struct line *)primitive;
   struct ink_rectangle *r = &line->rectangle;
   *r = open_rectangle(b, record);
   line->columns = extent(b, r, 0);
   line->bands[0] = between_sides(b, r, 0);
   line->bands[1] = between_ends(b, r);
   line->per_length = ink_div(b, 1, r->length);
   if (ink_key(b)->raster.multisample)
      ink_prepare_samples(b, r, &line->samples);
   else
      ink_prepare_areas(b, r, &line->areas);
   ink_prepare_ends(b, record, &line->ends);
}

/* Keeps what is in a band that has moved by one of two distances, or by any between them. */
static struct interval
narrow(struct ink_builder *b, struct interval x, const struct band *band, ink_value least,
       ink_value most)
{
   return (struct interval){ink_max(b, x.low, ink_add(b, band->x.low, least)),
                            ink_min(b, x.high, ink_add(b, band->x.high, most))};
}

static struct ink_range
pixels_within(struct ink_builder *b, struct interval centers)
{
   return (struct ink_range){ink_ceil_to_int(b, ink_min(b, centers.low, 2 * INK_MAX_TARGET_SIZE)),
                             ink_ceil_to_int(b, ink_max(b, centers.high, -1))};
}

static ink_value
from_origin(struct ink_builder *b, const struct ink_rectangle *r, unsigned axis, ink_value pixel)
{
   return ink_sub(b, ink_to_float(b, pixel), r->origin[axis]);
}

/* Leaves out the rows in which the line is beside the tile. */
static struct ink_range
rows(struct ink_builder *b, const ink_value *primitive)
{
   const struct ink_rectangle *r = &((const struct line *)primitive)->rectangle;
   const struct ink_range tile = ink_tile_range(b, 0);
   const struct band band = between_sides(b, r, 1);
   ink_value left = ink_mul(b, from_origin(b, r, 0, tile.first), band.run),
             right = ink_mul(b, from_origin(b, r, 0, tile.end), band.run);
   const struct interval y =
      narrow(b, extent(b, r, 1), &band, ink_min(b, left, right), ink_max(b, left, right));
   return ink_grid_range(b, 1, pixels_within(b, y));
}

static struct ink_range
span(struct ink_builder *b, const ink_value *primitive, ink_value row, ink_value *note)
{
   const struct line *line = (const struct line *)primitive;
   ink_value y = from_origin(b, &line->rectangle, 1, ink_add(b, row, ink_grid_corner(b, 1)));
   struct interval x = line->columns;
   for (unsigned i = 0; i < 2; i++) {
      ink_value moved = ink_mul(b, y, line->bands[i].run);
      x = narrow(b, x, &line->bands[i], moved, moved);
   }

   const struct ink_range pixels = pixels_within(b, x);
   if (ink_key(b)->fragment.needs_quads)
      *note = ink_sub(b, pixels.first, ink_grid_corner(b, 0));
   return ink_grid_range(b, 0, pixels);
}

static ink_value
meets_dash(struct ink_builder *b, const ink_value *primitive, struct ink_cells cells)
{
   /* More than a counter is rounded by, at the end of the longest line. */
   const double slack = 1.0 / 16;
   const struct ink_rectangle *r = &((const struct line *)primitive)->rectangle;
   ink_value x = from_origin(b, r, 0, ink_add(b, cells.x, ink_grid_corner(b, 0)));
   ink_value y = from_origin(b, r, 1, ink_add(b, cells.y, ink_grid_corner(b, 1)));
   const struct ink_place center = ink_place_in(b, r, ink_add(b, x, (INK_CELL - 1) / 2.0), y);
   ink_value reach = ink_mad(b, ink_abs(b, r->direction[0]), INK_CELL / 2.0,
                             ink_mad(b, ink_abs(b, r->direction[1]), 0.5, slack));
   return ink_stipple_keeps_near(b, ink_add(b, center.along, r->phase), reach);
}

static void
cover_cells(struct ink_builder *b, const ink_value *primitive, struct ink_cells cells,
            struct ink_fragment steps[INK_CELL])
{
   const struct line *line = (const struct line *)primitive;
   const struct ink_rectangle *r = &line->rectangle;
   ink_value kept = NULL;
   if (ink_key(b)->fragment.needs_quads) {
      kept = ink_and(b, ink_sub(b, cells.x, cells.note), INK_CELL - 1);
      cells.x = ink_sub(b, cells.x, kept);
   }
   ink_place_cells(b, cells.x, cells.y, steps);

   /* Areas are measured from the cell's centre, and samples from its first pixel's. */
   const double shift = ink_key(b)->raster.multisample ? 0 : (INK_CELL - 1) / 2.0;
   ink_value x = from_origin(b, r, 0, steps[0].x);
   const struct ink_place place =
      ink_place_in(b, r, shift ? ink_add(b, x, shift) : x, from_origin(b, r, 1, steps[0].y));
   if (ink_key(b)->raster.multisample)
      ink_rectangle_samples(b, r, &line->samples, place, steps);
   else
      ink_rectangle_areas(b, r, &line->areas, place, steps);

   struct ink_projection projection = {
      .per_pixel = {ink_mul(b, r->direction[0], line->per_length),
                    ink_mul(b, r->direction[1], line->per_length)}};
   ink_value along = shift ? ink_mad(b, r->direction[0], -shift, place.along) : place.along;
   projection.t[0] = ink_mul(b, along, line->per_length);
   for (unsigned i = 1; i < INK_CELL; i++)
      projection.t[i] = ink_add(b, projection.t[i - 1], projection.per_pixel[0]);
   ink_fill_line_cells(b, &line->ends, &projection, kept, steps);
}

struct ink_shape_emitters
ink_rectangle_emitters(void)
{
   return (struct ink_shape_emitters){.prepare = prepare,
                                      .values = sizeof(struct line) / sizeof(ink_value),
                                      .rows = rows,
                                      .span = span,
                                      .may_cover = meets_dash,
                                      .cover_cells = cover_cells};
}
