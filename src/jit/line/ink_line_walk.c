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

struct walk {
   const ink_value *record;
   ink_value flags, y_major;
   ink_value falls;                            /* 0 or ~0 */
   ink_value first_column, first_row, columns; /* the row is mirrored */
   ink_value du, dv, remainder;
   ink_value slope, first_rise; /* the last two over the first */
   struct ink_range u, v;       /* of the tile */
};

static struct ink_range
tile_range(struct ink_builder *b, ink_value is_y)
{
   const struct ink_range x = ink_tile_range(b, 0), y = ink_tile_range(b, 1);
   return (struct ink_range){ink_select(b, is_y, y.first, x.first),
                             ink_select(b, is_y, y.end, x.end)};
}

static ink_value
flag_as_sign(struct ink_builder *b, ink_value flags, enum ink_flag flag)
{
   return ink_shl(b, flags, 31 - util_logbase2(flag));
}

static struct walk
open_walk(struct ink_builder *b, const ink_value *record)
{
   ink_value flags = ink_int_field(b, record, INK_FIELD_FLAGS),
             start = ink_int_field(b, record, INK_FIELD_START);
   ink_value y_major = ink_lt(b, flag_as_sign(b, flags, INK_FLAG_Y_MAJOR), 0);
   struct walk line = {
      .record = record,
      .flags = flags,
      .y_major = y_major,
      .falls = ink_shr(b, flag_as_sign(b, flags, INK_FLAG_FALLS), 31),
      .first_column = ink_shr(b, ink_shl(b, start, 16), 16),
      .first_row = ink_shr(b, start, 16),
      .columns = ink_and(b, flags, 0xffff),
      .du = ink_int_field(b, record, INK_FIELD_DU),
      .dv = ink_int_field(b, record, INK_FIELD_DV),
      .remainder = ink_int_field(b, record, INK_FIELD_REMAINDER),
      .u = tile_range(b, y_major),
      .v = tile_range(b, ink_not(b, y_major)),
   };
   ink_value per_du = ink_div(b, 1, ink_to_float(b, line.du));
   line.slope = ink_mul(b, ink_to_float(b, line.dv), per_du);
   line.first_rise = ink_mul(b, ink_to_float(b, line.remainder), per_du);
   return line;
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
row_after(struct ink_builder *b, const struct walk *line, ink_value k)
{
   return ink_xor(b, ink_add(b, line->first_row, rise_after(b, line, k).rows), line->falls);
}

/* The negative of a number, where the line falls. */
static ink_value
times_direction(struct ink_builder *b, const struct walk *line, ink_value x)
{
   return ink_sub(b, ink_xor(b, x, line->falls), line->falls);
}

/* The first of some rows, as the mirrored line meets them. */
static ink_value
first_met(struct ink_builder *b, const struct walk *line, struct ink_range rows)
{
   return ink_select(b, ink_lt(b, line->falls, 0), ink_neg(b, rows.end), rows.first);
}

static ink_value
stipple_keeps_column(struct ink_builder *b, const struct walk *line, ink_value k)
{
   ink_value phase = ink_ushr(b, ink_stipple_phase(b, line->record), INK_PHASE_BITS);
   ink_value backwards = ink_has_bits(b, line->flags, INK_FLAG_BACKWARDS);
   ink_value start = ink_add(b, phase, ink_select(b, backwards, ink_sub(b, line->columns, 1), 0));
   ink_value step = ink_select(b, backwards, ink_float(b, -1), 1);
   return ink_stipple_keeps(b, ink_mad(b, ink_to_float(b, k), step, ink_to_float(b, start)));
}

static ink_value
width_of(struct ink_builder *b)
{
   return ink_key(b)->raster.wide ? ink_convert(b, ink_constant(b, line_width), b->i32)
                                  : ink_int(b, 1);
}

/* As values of k. */
static struct ink_range
columns_across_tile(struct ink_builder *b, const struct walk *line)
{
   return (struct ink_range){
      ink_max(b, ink_sub(b, line->u.first, line->first_column), 0),
      ink_min(b, ink_sub(b, line->u.end, line->first_column), line->columns)};
}

/* The copies that reach the tile, where 0 is the lowest. There are fewer than INK_MOST_ROWS. */
static struct ink_range
copies_in_tile(struct ink_builder *b, const struct walk *line)
{
   const struct ink_range k = columns_across_tile(b, line);
   ink_value one = row_after(b, line, k.first),
             other = row_after(b, line, ink_max(b, ink_sub(b, k.end, 1), k.first));
   return (struct ink_range){
      ink_max(b, ink_sub(b, line->v.first, ink_max(b, one, other)), 0),
      ink_min(b, ink_sub(b, line->v.end, ink_min(b, one, other)), width_of(b))};
}

static struct ink_range
rows(struct ink_builder *b, const ink_value *record)
{
   const struct walk line = open_walk(b, record);
   const struct ink_range copies = copies_in_tile(b, &line);
   return (struct ink_range){ink_int(b, 0),
                             ink_min(b, ink_sub(b, copies.end, copies.first), INK_MOST_ROWS)};
}

static bool
has_rows(const struct ink_key *key)
{
   return key->raster.wide && key->route != INK_ROUTE_WIDE_LINES;
}

/* The mirrored row of column 0 for the copy that is drawn; the lowest, if all are. */
static ink_value
start_row(struct ink_builder *b, const struct walk *line, ink_value y)
{
   if (!has_rows(ink_key(b)))
      return line->first_row;
   return ink_add(b, line->first_row,
                  times_direction(b, line, ink_add(b, copies_in_tile(b, line).first, y)));
}

/* Leaves out the columns that pass above or below the tile. */
static struct ink_range
columns_near_tile(struct ink_builder *b, const ink_value *record, ink_value y)
{
   const double margin = 0.125;
   const struct walk line = open_walk(b, record);
   const struct ink_range k = columns_across_tile(b, &line);
   struct ink_range v = line.v;
   if (!has_rows(ink_key(b)))
      v.first = ink_sub(b, v.first, ink_sub(b, width_of(b), 1));

   ink_value to_enter =
      ink_sub(b, ink_to_float(b, ink_sub(b, first_met(b, &line, v), start_row(b, &line, y))),
              line.first_rise);
   ink_value to_leave = ink_add(b, to_enter, ink_to_float(b, ink_sub(b, v.end, v.first)));
   ink_value per_row =
      ink_div(b, ink_to_float(b, line.du), ink_max(b, ink_to_float(b, line.dv), 1e-6));
   ink_value least = ink_to_float(b, k.first), most = ink_to_float(b, k.end);
   ink_value enters = ink_mul(b, ink_sub(b, to_enter, margin), per_row);
   ink_value leaves = ink_mad(b, ink_add(b, to_leave, margin), per_row, 1);
   return (struct ink_range){ink_convert(b, ink_clamp(b, enters, least, most), b->i32),
                             ink_convert(b, ink_clamp(b, leaves, least, most), b->i32)};
}

static struct ink_range
span(struct ink_builder *b, const ink_value *record, ink_value y, ink_value *note)
{
   const struct walk line = open_walk(b, record);
   struct ink_range k = columns_across_tile(b, &line);
   ink_value first = ink_variable(b, k.first), end = ink_variable(b, k.end);
   INK_IF(b, ink_any(b, ink_gt(b, line.columns, SHORT_LINE))) {
      k = columns_near_tile(b, record, y);
      ink_set(b, first, k.first);
      ink_set(b, end, k.end);
   }

   k = (struct ink_range){ink_get(b, first), ink_get(b, end)};
   ink_value aligned = ink_and(b, k.first, -(int)ink_cell_shape(ink_key(b)).width);
   ink_value to_tile = ink_sub(b, line.first_column, line.u.first);
   return (struct ink_range){
      ink_add(b, ink_select(b, ink_lt(b, k.first, k.end), aligned, k.end), to_tile),
      ink_add(b, k.end, to_tile)};
}

static void
place(struct ink_builder *b, const struct walk *line, ink_value u, ink_value v,
      struct ink_fragment *f)
{
   f->x = ink_select(b, line->y_major, v, u);
   f->y = ink_select(b, line->y_major, u, v);
   f->offset = ink_pixel_offset(b, f->x, f->y);
}

/* A cell's columns. */
struct columns {
   ink_value u;               /* of the first */
   ink_value rows[INK_CELL];  /* mirrored */
   ink_value rises[INK_CELL]; /* ~0 where a column is a row on from the one before, or else 0 */
};

static ink_value
step_along(struct ink_builder *b, ink_value is_y)
{
   return ink_select(b, is_y, ink_tile_member(b, axis[1].step), 1);
}

static void
place_thin(struct ink_builder *b, const struct walk *line, const struct columns *c,
           struct ink_fragment steps[INK_CELL])
{
   const struct ink_biased_range in_tile =
      ink_bias_range(b, first_met(b, line, line->v), ink_sub(b, line->v.end, line->v.first));
   ink_value u_step = step_along(b, line->y_major);
   ink_value v_step = times_direction(b, line, step_along(b, ink_not(b, line->y_major)));

   for (unsigned i = 0; i < INK_CELL; i++) {
      struct ink_fragment *f = &steps[i];
      place(b, line, ink_add(b, c->u, i), ink_xor(b, c->rows[i], line->falls), f);
      if (i) {
         f->offset =
            ink_add(b, ink_add(b, steps[i - 1].offset, u_step), ink_and(b, c->rises[i], v_step));
      }
      f->mask = ink_and(b, f->mask, ink_in_range(b, in_tile, c->rows[i]));
   }
}

/* An x-major cell's columns lie side by side, so they are merged a row at a time. */
static void
place_wide(struct ink_builder *b, const struct walk *line, const struct columns *c,
           struct ink_fragment steps[INK_CELL])
{
   struct ink_range runs[INK_CELL];
   for (unsigned i = 0; i < INK_CELL; i++) {
      ink_value v = ink_xor(b, c->rows[i], line->falls);
      runs[i] = ink_intersect(b, (struct ink_range){v, ink_add(b, v, width_of(b))}, line->v);
   }
   ink_value lowest =
      ink_min(b, ink_min(b, runs[0].first, runs[INK_CELL - 1].first), ink_sub(b, line->v.end, 1));
   struct ink_fragment corner;
   place(b, line, c->u, lowest, &corner);

   ink_value u_step = ink_select(b, line->y_major, ink_tile_member(b, axis[1].step), 0);
   ink_value rows = ink_sub(b, ink_max(b, runs[0].end, runs[INK_CELL - 1].end), lowest);
   for (unsigned i = 0; i < INK_CELL; i++) {
      struct ink_fragment *f = &steps[i];
      f->rise = ink_min(b, ink_sub(b, runs[i].first, lowest), INK_CELL);
      f->repeats = ink_select(b, f->mask, ink_max(b, ink_sub(b, runs[i].end, runs[i].first), 0), 0);
      f->rows = ink_select(b, line->y_major, -1, ink_max(b, rows, 0));
      f->offset = ink_add(b, corner.offset, ink_select(b, line->y_major, f->rise, 0));
      corner.offset = ink_add(b, corner.offset, u_step);
   }
}

static void
cover_cells(struct ink_builder *b, const ink_value *record, struct ink_cells cells,
            struct ink_fragment steps[INK_CELL])
{
   const struct walk line = open_walk(b, record);
   ink_value t_start = ink_float_field(b, record, INK_FIELD_T_START),
             per_u = ink_float_field(b, record, INK_FIELD_T_STEP);
   if (!per_u)
      t_start = per_u = ink_float(b, 0);
   ink_value per_rise = ink_mul(b, per_u, line.slope);
   ink_value per_v = ink_select(b, ink_lt(b, line.falls, 0), ink_neg(b, per_rise), per_rise);
   struct ink_projection projection = {.per_pixel = {ink_select(b, line.y_major, per_v, per_u),
                                                     ink_select(b, line.y_major, per_u, per_v)}};

   ink_value kept = NULL;
   if (ink_key(b)->fragment.needs_quads) {
      kept =
         ink_and(b, ink_sub(b, ink_add(b, cells.x, line.u.first), line.first_column), INK_CELL - 1);
      cells.x = ink_sub(b, cells.x, kept);
   }

   struct columns c = {ink_add(b, cells.x, line.u.first)};
   ink_value k = ink_sub(b, c.u, line.first_column);
   struct rise rise = rise_after(b, &line, k);
   c.rows[0] = ink_add(b, start_row(b, &line, cells.y), rise.rows);
   projection.t[0] = ink_mad(b, ink_to_float(b, rise.rows), per_rise,
                             ink_mad(b, ink_to_float(b, k), per_u, t_start));
   for (unsigned i = 1; i < INK_CELL; i++) {
      rise.error = ink_add(b, rise.error, line.dv);
      c.rises[i] = ink_convert(b, ink_gt(b, rise.error, -1), b->i32);
      rise.error = ink_sub(b, rise.error, ink_and(b, c.rises[i], line.du));
      c.rows[i] = ink_sub(b, c.rows[i - 1], c.rises[i]);
      projection.t[i] = ink_add(b, ink_add(b, projection.t[i - 1], per_u),
                                ink_as_float(b, ink_and(b, c.rises[i], ink_as_int(b, per_rise))));
   }

   /* A bit for each column that is on the line and in the tile, from the top down. */
   ink_value before = ink_clamp(b, ink_neg(b, cells.x), 0, INK_CELL);
   ink_value count = ink_clamp(b, ink_sub(b, columns_across_tile(b, &line).end, k), 0, INK_CELL);
   ink_value live = ink_and(b, ink_ushr(b, -1, before), ink_not(b, ink_ushr(b, -1, count)));
   for (unsigned i = 0; i < INK_CELL; i++) {
      steps[i].mask = ink_lt(b, ink_shl(b, live, i), 0);
      if (ink_key(b)->raster.stippled)
         steps[i].mask =
            ink_and(b, steps[i].mask, stipple_keeps_column(b, &line, ink_add(b, k, i)));
   }
   (ink_key(b)->route == INK_ROUTE_WIDE_LINES ? place_wide : place_thin)(b, &line, &c, steps);
   ink_fill_line_cells(b, record, &projection, kept, steps);
}

struct ink_shape_emitters
ink_aliased_line_emitters(const struct ink_key *key)
{
   return (struct ink_shape_emitters){
      .rows = has_rows(key) ? rows : NULL, .span = span, .cover_cells = cover_cells};
}
