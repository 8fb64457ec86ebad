/* SPDX-License-Identifier: MIT
 * The walk along an aliased line, thin or wide (OpenGL 2.1, sections 3.4.1 and 3.4.2).
 *
 * u is the line's major axis and v its minor one. A column is the pixels at one u, and k counts the
 * columns from the lowest. Setup has applied the diamond-exit rule to the two ends; between them
 * each column has one fragment, floor((remainder + k * dv) / du) rows on. A line that falls is
 * mirrored in v, so that all rise.
 *
 * A span is the columns in the tile, counted from its edge, and a cell is four of them, from a k
 * that is a multiple of 4. Each lane holds a cell. A division finds its first row, and Bresenham's
 * steps the others. Nothing is carried from cell to cell, so any tile may start anywhere and get
 * the same pixels.
 *
 * A wide line repeats each fragment along v. If its shader would tell the copies apart, each copy
 * is a row of the primitive, drawn as a thin line.
 */
#include "jit/line/ink_line_private.h"

/* In columns. Finding where a shorter line leaves the tile costs more than walking all of it. */
#define SHORT_LINE 32

/* Nothing but values; those that are used together are neighbours. Rows are mirrored, and both they
 * and x count from the tile's edge.
 */
struct walk {
   ink_value flags;
   ink_value k_at_edge, x_end;
   ink_value first_row; /* of the lowest copy that reaches the tile */
   ink_value copies;    /* from that one on */
   ink_value du, dv, remainder;
   ink_value slope, first_rise; /* the last two over the first */

   /* In the tile's memory: where x and the row are 0, and the steps of both. */
   ink_value offset, u_step, v_step;
   struct ink_biased_range rows_in_tile;

   ink_value t_start, t_per_column;
   ink_value stipple_start, stipple_step;
   struct ink_line_ends ends;
};

static ink_value
flag_as_sign(struct ink_builder *b, const struct walk *line, enum ink_flag flag)
{
   return ink_shl(b, line->flags, 31 - util_logbase2(flag));
}

static ink_value
is_y_major(struct ink_builder *b, const struct walk *line)
{
   return ink_lt(b, flag_as_sign(b, line, INK_FLAG_Y_MAJOR), 0);
}

/* 0 or ~0. */
static ink_value
falls(struct ink_builder *b, const struct walk *line)
{
   return ink_shr(b, flag_as_sign(b, line, INK_FLAG_FALLS), 31);
}

/* The negative of a number, where the line falls. */
static ink_value
times_direction(struct ink_builder *b, const struct walk *line, ink_value x)
{
   return ink_sub(b, ink_xor(b, x, falls(b, line)), falls(b, line));
}

enum line_axis {
   U,
   V
};

static ink_value
along(struct ink_builder *b, const struct walk *line, enum line_axis axis, ink_value of_x,
      ink_value of_y)
{
   return ink_select(b, is_y_major(b, line), axis == U ? of_y : of_x, axis == U ? of_x : of_y);
}

static ink_value
tile_edge(struct ink_builder *b, const struct walk *line, enum line_axis axis)
{
   return along(b, line, axis, ink_tile_range(b, 0).first, ink_tile_range(b, 1).first);
}

/* A scissor beside the tile leaves it none. */
static ink_value
tile_size(struct ink_builder *b, const struct walk *line, enum line_axis axis)
{
   ink_value sizes[2];
   for (unsigned i = 0; i < 2; i++)
      sizes[i] = ink_max(b, ink_sub(b, ink_tile_range(b, i).end, ink_tile_range(b, i).first), 0);
   return along(b, line, axis, sizes[0], sizes[1]);
}

static ink_value
edge_offset(struct ink_builder *b)
{
   return ink_pixel_offset(b, ink_tile_range(b, 0).first, ink_tile_range(b, 1).first);
}

static ink_value
tile_step(struct ink_builder *b, const struct walk *line, enum line_axis axis)
{
   return along(b, line, axis, ink_int(b, 1), ink_tile_member(b, axis[1].step));
}

/* The rows that a line has risen by, and the remainder of that division less du. */
struct rise {
   ink_value rows, error;
};

/* A float estimate is right or one too high, and the remainder tells which: it is small, so the
 * products may wrap around.
 */
static struct rise
rise_after(struct ink_builder *b, const struct walk *line, ink_value k)
{
   ink_value estimate =
      ink_round_to_int(b, ink_mad(b, ink_to_float(b, k), line->slope, line->first_rise));
   ink_value left =
      ink_sub(b, ink_mad(b, k, line->dv, line->remainder), ink_mul(b, estimate, line->du));
   ink_value too_high = ink_shr(b, left, 31);
   return (struct rise){ink_add(b, estimate, too_high),
                        ink_sub(b, left, ink_and(b, ink_not(b, too_high), line->du))};
}

static ink_value
width_of(struct ink_builder *b)
{
   return ink_key(b)->raster.wide ? ink_convert(b, ink_constant(b, line_width), b->i32)
                                  : ink_int(b, 1);
}

static bool
has_rows(const struct ink_key *key)
{
   return key->raster.wide && key->route != INK_ROUTE_WIDE_LINES;
}

/* As values of k. */
static struct ink_range
columns_across_tile(struct ink_builder *b, const struct walk *line)
{
   return (struct ink_range){ink_max(b, line->k_at_edge, 0),
                             ink_add(b, line->x_end, line->k_at_edge)};
}

/* Where the line passes through the tile's columns, unmirrored. */
static struct ink_range
rows_across_tile(struct ink_builder *b, const struct walk *line)
{
   const struct ink_range k = columns_across_tile(b, line);
   const ink_value ends[] = {k.first, ink_max(b, ink_sub(b, k.end, 1), k.first)};
   ink_value v[2];
   for (unsigned i = 0; i < 2; i++)
      v[i] =
         ink_xor(b, ink_add(b, line->first_row, rise_after(b, line, ends[i]).rows), falls(b, line));
   return (struct ink_range){ink_min(b, v[0], v[1]), ink_add(b, ink_max(b, v[0], v[1]), 1)};
}

/* Leaves out the copies that are wholly below the tile. */
static void
prepare_copies(struct ink_builder *b, struct walk *line)
{
   const struct ink_range v = rows_across_tile(b, line);
   ink_value first = ink_max(b, ink_sub(b, 1, v.end), 0);
   ink_value end = ink_min(b, ink_sub(b, tile_size(b, line, V), v.first), width_of(b));
   line->first_row = ink_add(b, line->first_row, times_direction(b, line, first));
   line->copies = ink_min(b, ink_sub(b, end, first), INK_MOST_ROWS);
}

static ink_value
first_row_met(struct ink_builder *b, const struct walk *line)
{
   return ink_and(b, falls(b, line), ink_neg(b, tile_size(b, line, V)));
}

/* A wide line's cells are placed unmirrored. */
static void
prepare_offsets(struct ink_builder *b, struct walk *line)
{
   if (ink_key(b)->route == INK_ROUTE_WIDE_LINES)
      return;

   ink_value v_step = tile_step(b, line, V);
   line->offset = ink_sub(b, edge_offset(b), ink_and(b, falls(b, line), v_step));
   line->u_step = tile_step(b, line, U);
   line->v_step = times_direction(b, line, v_step);
   line->rows_in_tile = ink_bias_range(b, first_row_met(b, line), tile_size(b, line, V));
}

static void
prepare_stipple(struct ink_builder *b, const ink_value *record, ink_value columns,
                struct walk *line)
{
   ink_value phase = ink_ushr(b, ink_stipple_phase(b, record), INK_PHASE_BITS);
   ink_value backwards = ink_lt(b, flag_as_sign(b, line, INK_FLAG_BACKWARDS), 0);
   line->stipple_start =
      ink_to_float(b, ink_add(b, phase, ink_select(b, backwards, ink_sub(b, columns, 1), 0)));
   line->stipple_step = ink_select(b, backwards, ink_float(b, -1), 1);
}

/* floor((x * du + y * dv - 1) / 256) for small x and y, whose products may not fit in 32 bits. */
static ink_value
scaled_sum(struct ink_builder *b, ink_value x, ink_value du, ink_value y, ink_value dv)
{
   ink_value whole = ink_mad(b, x, ink_shr(b, du, INK_SUBPIXEL_BITS),
                             ink_mul(b, y, ink_shr(b, dv, INK_SUBPIXEL_BITS)));
   ink_value part =
      ink_mad(b, x, ink_and(b, du, INK_ONE - 1), ink_mul(b, y, ink_and(b, dv, INK_ONE - 1)));
   return ink_add(b, whole, ink_shr(b, ink_sub(b, part, 1), INK_SUBPIXEL_BITS));
}

/* From a line's lowest end, in fixed point. */
struct low_end {
   ink_value to_center;     /* along u, to the middle of its first column */
   ink_value to_row_center; /* along v, to the middle of the row that the end is in */
   ink_value dv;            /* to the other end, unmirrored */
};

static struct low_end
prepare_rise(struct ink_builder *b, const ink_value *record, struct walk *line)
{
   ink_value u = ink_int_field(b, record, INK_FIELD_DU), v = ink_int_field(b, record, INK_FIELD_DV);
   line->du = ink_ushr(b, u, INK_SUBPIXEL_BITS);
   line->dv = ink_ushr(b, v, INK_SUBPIXEL_BITS);

   ink_value early = ink_and(b, ink_ushr(b, line->flags, INK_EARLY_SHIFT), INK_ONE);
   ink_value in_row = ink_and(b, v, INK_ONE - 1);
   const struct low_end end = {ink_sub(b, ink_or(b, ink_and(b, u, INK_ONE - 1), early), INK_HALF),
                               ink_sub(b, INK_HALF, in_row), times_direction(b, line, line->dv)};
   ink_value remainder = scaled_sum(b, in_row, line->du, end.to_center, end.dv);
   line->remainder =
      ink_add(b, ink_xor(b, remainder, falls(b, line)), ink_and(b, line->du, falls(b, line)));

   ink_value per_du = ink_div(b, 1, ink_to_float(b, line->du));
   line->slope = ink_mul(b, ink_to_float(b, line->dv), per_du);
   line->first_rise = ink_mul(b, ink_to_float(b, line->remainder), per_du);
   return end;
}

/* Equation 3.5 at the centre of the first column's pixel, in the row of the lowest end. */
static void
prepare_projection(struct ink_builder *b, struct low_end end, struct walk *line)
{
   ink_value sign = ink_and(b, flag_as_sign(b, line, INK_FLAG_BACKWARDS), INT32_MIN);
   ink_value backwards = ink_shr(b, sign, 31);
   ink_value du = ink_to_float(b, line->du), dv = ink_to_float(b, end.dv),
             slope = ink_div(b, dv, du);
   ink_value step =
      ink_as_float(b, ink_xor(b, ink_as_int(b, ink_div(b, 1, ink_mad(b, dv, slope, du))), sign));
   ink_value to_u = ink_to_float(b, ink_sub(b, end.to_center, ink_and(b, line->du, backwards)));
   ink_value to_v = ink_to_float(b, ink_sub(b, end.to_row_center, ink_and(b, end.dv, backwards)));
   line->t_start = ink_mul(b, ink_mad(b, to_v, slope, to_u), step);
   line->t_per_column = ink_mul(b, step, INK_ONE);
}

static bool
interpolates(const struct ink_raster_key *raster)
{
   return raster->has_depth || raster->has_w || raster->has_smooth_varyings ||
          raster->carries_color;
}

static void
prepare(struct ink_builder *b, const ink_value *record, ink_value *primitive)
{
   struct walk *line = (struct walk *)primitive;
   line->flags = ink_int_field(b, record, INK_FIELD_FLAGS);
   ink_value start = ink_int_field(b, record, INK_FIELD_START),
             columns = ink_and(b, line->flags, 0xffff);
   line->k_at_edge = ink_sub(b, tile_edge(b, line, U), ink_shr(b, ink_shl(b, start, 16), 16));
   line->x_end = ink_min(b, tile_size(b, line, U), ink_sub(b, columns, line->k_at_edge));
   line->first_row =
      ink_sub(b, ink_shr(b, start, 16), times_direction(b, line, tile_edge(b, line, V)));

   const struct low_end end = prepare_rise(b, record, line);
   if (has_rows(ink_key(b)))
      prepare_copies(b, line);
   prepare_offsets(b, line);

   if (interpolates(&ink_key(b)->raster))
      prepare_projection(b, end, line);
   if (ink_key(b)->raster.stippled)
      prepare_stipple(b, record, columns, line);
   ink_prepare_ends(b, record, &line->ends);
}

static struct ink_range
rows(struct ink_builder *b, const ink_value *primitive)
{
   return (struct ink_range){ink_int(b, 0), ((const struct walk *)primitive)->copies};
}

/* The row of column 0 for the copy that is drawn; the lowest, if all are. */
static ink_value
start_row(struct ink_builder *b, const struct walk *line, ink_value y)
{
   return has_rows(ink_key(b)) ? ink_add(b, line->first_row, times_direction(b, line, y))
                               : line->first_row;
}

/* Leaves out the columns that pass above or below the tile. */
static struct ink_range
columns_near_tile(struct ink_builder *b, const struct walk *line, ink_value y)
{
   const double margin = 0.125;
   const struct ink_range k = columns_across_tile(b, line);
   ink_value below = has_rows(ink_key(b)) ? ink_int(b, 0) : ink_sub(b, width_of(b), 1);
   ink_value first =
      ink_sub(b, first_row_met(b, line), ink_and(b, ink_not(b, falls(b, line)), below));

   ink_value to_enter =
      ink_sub(b, ink_to_float(b, ink_sub(b, first, start_row(b, line, y))), line->first_rise);
   ink_value to_leave =
      ink_add(b, to_enter, ink_to_float(b, ink_add(b, tile_size(b, line, V), below)));
   ink_value per_row = ink_div(b, 1, ink_max(b, line->slope, 1e-12));
   ink_value least = ink_to_float(b, k.first), most = ink_to_float(b, k.end);
   ink_value enters = ink_mul(b, ink_sub(b, to_enter, margin), per_row);
   ink_value leaves = ink_mad(b, ink_add(b, to_leave, margin), per_row, 1);
   return (struct ink_range){ink_convert(b, ink_clamp(b, enters, least, most), b->i32),
                             ink_convert(b, ink_clamp(b, leaves, least, most), b->i32)};
}

static struct ink_range
span(struct ink_builder *b, const ink_value *primitive, ink_value y, ink_value *note)
{
   const struct walk *line = (const struct walk *)primitive;
   struct ink_range k = columns_across_tile(b, line);
   ink_value first = ink_variable(b, k.first), end = ink_variable(b, k.end);
   INK_IF(b, ink_any(b, ink_gt(b, ink_sub(b, k.end, k.first), SHORT_LINE))) {
      k = columns_near_tile(b, line, y);
      ink_set(b, first, k.first);
      ink_set(b, end, k.end);
   }

   k = (struct ink_range){ink_get(b, first), ink_get(b, end)};
   ink_value aligned = ink_and(b, k.first, -(int)ink_cell_shape(ink_key(b)).width);
   return (struct ink_range){
      ink_sub(b, ink_select(b, ink_lt(b, k.first, k.end), aligned, k.end), line->k_at_edge),
      ink_sub(b, k.end, line->k_at_edge)};
}

/* A cell's columns. */
struct columns {
   ink_value x; /* of the first */
   ink_value rows[INK_CELL];
   ink_value rises[INK_CELL]; /* ~0 where a column is a row on from the one before, or else 0 */
};

static void
place_thin(struct ink_builder *b, const struct walk *line, const struct columns *c,
           struct ink_fragment steps[INK_CELL])
{
   ink_value offset =
      ink_mad(b, c->rows[0], line->v_step, ink_mad(b, c->x, line->u_step, line->offset));
   ink_value biased_row = ink_add(b, c->rows[0], line->rows_in_tile.bias);
   for (unsigned i = 0; i < INK_CELL; i++) {
      if (i) {
         offset =
            ink_add(b, ink_add(b, offset, line->u_step), ink_and(b, c->rises[i], line->v_step));
         biased_row = ink_sub(b, biased_row, c->rises[i]);
      }

      struct ink_fragment *f = &steps[i];
      ink_value u = ink_add(b, ink_add(b, c->x, tile_edge(b, line, U)), i);
      ink_value v = ink_add(b, ink_xor(b, c->rows[i], falls(b, line)), tile_edge(b, line, V));
      f->x = along(b, line, U, u, v);
      f->y = along(b, line, V, u, v);
      f->offset = offset;
      f->mask = ink_and(b, f->mask, ink_lt(b, biased_row, line->rows_in_tile.limit));
   }
}

/* An x-major cell's columns lie side by side, so they are merged a row at a time. */
static void
place_wide(struct ink_builder *b, const struct walk *line, const struct columns *c,
           struct ink_fragment steps[INK_CELL])
{
   const struct ink_range tile = {ink_int(b, 0), tile_size(b, line, V)};
   struct ink_range runs[INK_CELL];
   for (unsigned i = 0; i < INK_CELL; i++) {
      ink_value v = ink_xor(b, c->rows[i], falls(b, line));
      runs[i] = ink_intersect(b, (struct ink_range){v, ink_add(b, v, width_of(b))}, tile);
   }
   ink_value lowest =
      ink_min(b, ink_min(b, runs[0].first, runs[INK_CELL - 1].first), ink_sub(b, tile.end, 1));
   ink_value y_major = is_y_major(b, line), row_step = ink_tile_member(b, axis[1].step);
   ink_value offset = ink_mad(b, along(b, line, V, c->x, lowest), row_step,
                              ink_add(b, along(b, line, U, c->x, lowest), edge_offset(b)));

   ink_value rows = ink_sub(b, ink_max(b, runs[0].end, runs[INK_CELL - 1].end), lowest);
   for (unsigned i = 0; i < INK_CELL; i++) {
      struct ink_fragment *f = &steps[i];
      f->rise = ink_min(b, ink_sub(b, runs[i].first, lowest), INK_CELL);
      f->repeats = ink_select(b, f->mask, ink_max(b, ink_sub(b, runs[i].end, runs[i].first), 0), 0);
      f->rows = ink_select(b, y_major, -1, ink_max(b, rows, 0));
      f->offset = ink_add(b, offset, ink_select(b, y_major, f->rise, 0));
      offset = ink_add(b, offset, ink_select(b, y_major, row_step, 0));
   }
}

/* The columns that are on the line and in the tile, and that the stipple keeps. */
static void
mask_columns(struct ink_builder *b, const struct walk *line, ink_value x, ink_value k,
             struct ink_fragment steps[INK_CELL])
{
   const struct ink_biased_range live =
      ink_bias_range(b, ink_int(b, 0), ink_max(b, line->x_end, 0));
   ink_value counter = line->stipple_step
                          ? ink_mad(b, ink_to_float(b, k), line->stipple_step, line->stipple_start)
                          : NULL;
   for (unsigned i = 0; i < INK_CELL; i++) {
      steps[i].mask = ink_in_range(b, live, ink_add(b, x, i));
      if (counter) {
         steps[i].mask = ink_and(b, steps[i].mask, ink_stipple_keeps(b, counter));
         counter = ink_add(b, counter, line->stipple_step);
      }
   }
}

/* A column's counter stands for the piece from there to the next whole number. */
static ink_value
meets_dash(struct ink_builder *b, const ink_value *primitive, struct ink_cells cells)
{
   const struct walk *line = (const struct walk *)primitive;
   const double half = (INK_CELL - 1) / 2.0;
   ink_value k = ink_add(b, ink_to_float(b, ink_add(b, cells.x, line->k_at_edge)), half);
   ink_value counter = ink_mad(b, k, line->stipple_step, ink_add(b, line->stipple_start, 0.5));
   return ink_stipple_keeps_near(b, counter, ink_float(b, half));
}

static void
cover_cells(struct ink_builder *b, const ink_value *primitive, struct ink_cells cells,
            struct ink_fragment steps[INK_CELL])
{
   const struct walk *line = (const struct walk *)primitive;
   ink_value t_start = line->t_start ? line->t_start : ink_float(b, 0);
   ink_value per_u = line->t_per_column ? line->t_per_column : ink_float(b, 0);
   ink_value per_rise = ink_mul(b, per_u, line->slope);
   ink_value per_v = ink_select(b, ink_lt(b, falls(b, line), 0), ink_neg(b, per_rise), per_rise);
   struct ink_projection projection = {
      .per_pixel = {along(b, line, U, per_u, per_v), along(b, line, V, per_u, per_v)}};

   ink_value kept = NULL;
   if (ink_key(b)->fragment.needs_quads) {
      kept = ink_and(b, ink_add(b, cells.x, line->k_at_edge), INK_CELL - 1);
      cells.x = ink_sub(b, cells.x, kept);
   }

   struct columns c = {cells.x};
   ink_value k = ink_add(b, c.x, line->k_at_edge);
   struct rise rise = rise_after(b, line, k);
   c.rows[0] = ink_add(b, start_row(b, line, cells.y), rise.rows);
   projection.t[0] = ink_mad(b, ink_to_float(b, rise.rows), per_rise,
                             ink_mad(b, ink_to_float(b, k), per_u, t_start));
   for (unsigned i = 1; i < INK_CELL; i++) {
      rise.error = ink_add(b, rise.error, line->dv);
      c.rises[i] = ink_convert(b, ink_gt(b, rise.error, -1), b->i32);
      rise.error = ink_sub(b, rise.error, ink_and(b, c.rises[i], line->du));
      c.rows[i] = ink_sub(b, c.rows[i - 1], c.rises[i]);
      projection.t[i] = ink_add(b, ink_add(b, projection.t[i - 1], per_u),
                                ink_as_float(b, ink_and(b, c.rises[i], ink_as_int(b, per_rise))));
   }

   mask_columns(b, line, c.x, k, steps);
   (ink_key(b)->route == INK_ROUTE_WIDE_LINES ? place_wide : place_thin)(b, line, &c, steps);
   ink_fill_line_cells(b, &line->ends, &projection, kept, steps);
}

struct ink_shape_emitters
ink_aliased_line_emitters(const struct ink_key *key)
{
   return (struct ink_shape_emitters){.prepare = prepare,
                                      .values = sizeof(struct walk) / sizeof(ink_value),
                                      .rows = has_rows(key) ? rows : NULL,
                                      .span = span,
                                      .may_cover = meets_dash,
                                      .cover_cells = cover_cells};
}
