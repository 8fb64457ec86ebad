/* SPDX-License-Identifier: MIT
 * The walk along an aliased line, thin or wide (OpenGL 2.1, sections 3.4.1 and 3.4.2).
 *
 * u is the line's major axis and v its minor one. A column is the pixels at one u, and k counts the
 * columns from the lowest. Setup has applied the diamond-exit rule to the two ends; between them
 * each column has one fragment, in the row floor((remainder + k * dv) / du).
 *
 * A span is the columns in the tile, counted from its edge, and a cell is four of them. Each lane
 * holds a cell. Nothing is carried from one column to the next: row, stipple bit and varyings are
 * functions of k alone, so any tile may start anywhere and get the same pixels.
 *
 * A wide line repeats each fragment along v. If its shader would tell the copies apart, each copy
 * is a row of the primitive, drawn as a thin line.
 */
#include "jit/line/ink_line_walk.h"

#include "jit/fragment/ink_pixels.h"
#include "jit/line/ink_line.h"
#include "jit/line/ink_line_stipple.h"

struct walk {
   const ink_value *record;
   ink_value flags, y_major;
   ink_value first_column, first_row, columns, slope;
   struct ink_range u, v; /* of the tile */
};

static struct ink_range
tile_range(struct ink_builder *b, ink_value is_y)
{
   const struct ink_range x = ink_tile_range(b, 0), y = ink_tile_range(b, 1);
   return (struct ink_range){ink_select(b, is_y, y.first, x.first),
                             ink_select(b, is_y, y.end, x.end)};
}

static struct walk
open_walk(struct ink_builder *b, const ink_value *record)
{
   ink_value flags = ink_int_field(b, record, INK_FIELD_FLAGS),
             start = ink_int_field(b, record, INK_FIELD_START);
   ink_value y_major = ink_lt(b, ink_shl(b, flags, 31 - util_logbase2(INK_FLAG_Y_MAJOR)), 0);
   return (struct walk){
      .record = record,
      .flags = flags,
      .y_major = y_major,
      .first_column = ink_shr(b, ink_shl(b, start, 16), 16),
      .first_row = ink_shr(b, start, 16),
      .columns = ink_and(b, flags, 0xffff),
      .slope = ink_float_field(b, record, INK_FIELD_SLOPE),
      .u = tile_range(b, y_major),
      .v = tile_range(b, ink_not(b, y_major)),
   };
}

/* The flags below it add less than one step. */
static ink_value
row_fraction(struct ink_builder *b, const struct walk *line)
{
   return ink_mul(b, ink_to_float(b, line->flags),
                  1.0 / (INK_ROW_FRACTION_STEPS << INK_ROW_FRACTION_SHIFT));
}

/* floor((remainder + k * dv) / du), exactly. A float estimate is right or one too high, and the
 * remainder tells which: it is small, so the products may wrap around.
 */
static ink_value
rows_after(struct ink_builder *b, const struct walk *line, ink_value k)
{
   const ink_value *record = line->record;
   ink_value estimate =
      ink_round_to_int(b, ink_mad(b, ink_to_float(b, k), line->slope, row_fraction(b, line)));
   ink_value exact = ink_mad(b, k, ink_int_field(b, record, INK_FIELD_DV),
                             ink_int_field(b, record, INK_FIELD_REMAINDER));
   ink_value left = ink_sub(b, exact, ink_mul(b, estimate, ink_int_field(b, record, INK_FIELD_DU)));
   return ink_add(b, estimate, ink_shr(b, left, 31));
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
   ink_value one = rows_after(b, line, k.first),
             other = rows_after(b, line, ink_max(b, ink_sub(b, k.end, 1), k.first));
   return (struct ink_range){
      ink_max(b, ink_sub(b, line->v.first, ink_add(b, line->first_row, ink_max(b, one, other))), 0),
      ink_min(b, ink_sub(b, line->v.end, ink_add(b, line->first_row, ink_min(b, one, other))),
              width_of(b))};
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
   return key->raster.wide && !key->fragment.same_across_width;
}

/* The row of column 0 for the copy that is drawn; the lowest, if all are. */
static ink_value
start_row(struct ink_builder *b, const struct walk *line, ink_value y)
{
   return has_rows(ink_key(b))
             ? ink_add(b, line->first_row, ink_add(b, copies_in_tile(b, line).first, y))
             : line->first_row;
}

/* Leaves out the columns that pass above or below the tile. */
static struct ink_range
span(struct ink_builder *b, const ink_value *record, ink_value y, ink_value *note)
{
   const double margin = 0.125;
   const struct walk line = open_walk(b, record);
   const struct ink_range k = columns_across_tile(b, &line);
   ink_value low = ink_add(b, ink_to_float(b, start_row(b, &line, y)), row_fraction(b, &line));
   ink_value high =
      has_rows(ink_key(b)) ? low : ink_add(b, low, ink_to_float(b, ink_sub(b, width_of(b), 1)));

   ink_value per_row =
      ink_div(b, 1, ink_copysign(b, ink_max(b, ink_abs(b, line.slope), 1e-7), line.slope));
   ink_value one =
      ink_mul(b, ink_sub(b, ink_to_float(b, line.v.first), ink_add(b, high, margin)), per_row);
   ink_value other =
      ink_mul(b, ink_sub(b, ink_to_float(b, line.v.end), ink_sub(b, low, margin)), per_row);
   ink_value least = ink_to_float(b, k.first), most = ink_to_float(b, k.end);
   ink_value enters = ink_convert(b, ink_clamp(b, ink_min(b, one, other), least, most), b->i32);
   ink_value leaves =
      ink_convert(b, ink_clamp(b, ink_add(b, ink_max(b, one, other), 1), least, most), b->i32);

   ink_value to_tile = ink_sub(b, line.first_column, line.u.first);
   return (struct ink_range){ink_add(b, enters, to_tile), ink_add(b, leaves, to_tile)};
}

static void
place_column(struct ink_builder *b, const struct walk *line, ink_value u, ink_value v,
             struct ink_fragment *f)
{
   if (ink_key(b)->fragment.same_across_width) {
      const struct ink_range run =
         ink_intersect(b, (struct ink_range){v, ink_add(b, v, width_of(b))}, line->v);
      v = run.first;
      f->repeats = ink_sub(b, run.end, run.first);
      f->repeat_step = ink_select(b, line->y_major, 1, ink_tile_member(b, axis[1].step));
   } else {
      f->mask = ink_and(b, f->mask, ink_within(b, v, line->v.first, line->v.end));
   }
   f->x = ink_select(b, line->y_major, v, u);
   f->y = ink_select(b, line->y_major, u, v);
   f->offset = ink_pixel_offset(b, f->x, f->y);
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
   ink_value per_v = ink_mul(b, per_u, line.slope);
   struct ink_projection projection = {.per_pixel = {ink_select(b, line.y_major, per_v, per_u),
                                                     ink_select(b, line.y_major, per_u, per_v)}};

   ink_value u = ink_add(b, cells.x, line.u.first), first = ink_sub(b, u, line.first_column),
             row = start_row(b, &line, cells.y);
   ink_value count =
      ink_select(b, ink_lt(b, cells.x, 0), 0, ink_sub(b, columns_across_tile(b, &line).end, first));
   for (unsigned i = 0; i < ink_cell_shape(ink_key(b)).width; i++) {
      ink_value k = ink_add(b, first, i), rise = rows_after(b, &line, k);
      steps[i].mask = ink_gt(b, count, i);
      if (ink_key(b)->raster.stippled)
         steps[i].mask = ink_and(b, steps[i].mask, stipple_keeps_column(b, &line, k));
      place_column(b, &line, ink_add(b, u, i), ink_add(b, row, rise), &steps[i]);
      projection.t[i] =
         ink_mad(b, ink_to_float(b, rise), per_v, ink_mad(b, ink_to_float(b, k), per_u, t_start));
   }
   ink_fill_line_cells(b, record, &projection, steps);
}

struct ink_shape_emitters
ink_aliased_line_emitters(const struct ink_key *key)
{
   return (struct ink_shape_emitters){
      .rows = has_rows(key) ? rows : NULL, .span = span, .cover_cells = cover_cells};
}
