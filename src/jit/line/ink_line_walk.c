/* SPDX-License-Identifier: MIT
 * The walk along an aliased line, thin or wide (OpenGL 2.1, sections 3.4.1 and 3.4.2).
 *
 * u is the line's major axis and v its minor one. A column is the pixels at one u, and k counts the
 * columns from the lowest. Setup has applied the diamond-exit rule to the two ends; between them
 * each column has one fragment, in the row floor((remainder + k * dv) / du). A wide line repeats
 * that fragment along v.
 *
 * Each lane holds a column. Nothing is carried from one column to the next: row, stipple bit and
 * varyings are functions of k alone, so any tile may start anywhere and get the same pixels.
 */
#include "jit/line/ink_line_walk.h"

#include "jit/fragment/ink_alpha.h"
#include "jit/fragment/ink_retire.h"
#include "jit/fragment/ink_shade.h"
#include "jit/fragment/ink_spread.h"
#include "jit/ir/ink_flow.h"
#include "jit/line/ink_line_stipple.h"

/* The flags below it add less than one step. */
static ink_value
row_fraction(struct ink_builder *b, const struct ink_line *line)
{
   return ink_mul(b, ink_to_float(b, line->flags),
                  1.0 / (INK_ROW_FRACTION_STEPS << INK_ROW_FRACTION_SHIFT));
}

/* floor((remainder + k * dv) / du), exactly. A float estimate is right or one too high, and the
 * remainder tells which: it is small, so the products may wrap around.
 */
static ink_value
rows_after(struct ink_builder *b, const struct ink_line *line, ink_value k)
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
stipple_keeps_column(struct ink_builder *b, const struct ink_line *line, ink_value k)
{
   ink_value phase = ink_ushr(b, ink_stipple_phase(b, line), INK_PHASE_BITS);
   ink_value backwards = ink_has_bits(b, line->flags, INK_FLAG_BACKWARDS);
   ink_value start = ink_add(b, phase, ink_select(b, backwards, ink_sub(b, line->columns, 1), 0));
   ink_value step = ink_select(b, backwards, ink_float(b, -1), 1);
   return ink_stipple_keeps(b, ink_mad(b, ink_to_float(b, k), step, ink_to_float(b, start)));
}

struct columns {
   ink_value live;
   ink_value count; /* of the lanes that hold a column of the line */
   ink_value u, v;  /* v is a wide line's lowest row */
   ink_value t, t_step;
};

static void
make_fragments(struct ink_builder *b, const struct ink_line *line, const struct columns *c,
               ink_value v, struct ink_fragment *f)
{
   ink_line_fragments(b, line, c->u, v, c->t, c->t_step, ink_mul(b, c->t_step, line->slope), f);
}

static void
draw_row(struct ink_builder *b, const struct ink_line *line, const struct columns *c, ink_value v)
{
   struct ink_fragment f = {.mask =
                               ink_and(b, c->live, ink_within(b, v, line->v.min, line->v.max))};
   struct ink_pixels pixels = ink_line_pixels(b, line, c->u, v);
   make_fragments(b, line, c, v, &f);
   ink_process_fragments(b, &f, &pixels);
}

static void
scatter_rows(struct ink_builder *b, const struct ink_line *line, const struct columns *c,
             struct ink_fragment f, ink_value first, ink_value end)
{
   ink_value v = ink_rows_if_live(b, f.mask, c->v),
             lowest = ink_line_pixels(b, line, c->u, c->v).offsets;
   INK_FOR(b, row, first, end, 1) {
      struct ink_pixels pixels = {.offsets = ink_mad(b, row, line->v.step, lowest)};
      f.mask = ink_within(b, ink_add(b, v, row), line->v.min, line->v.max);
      ink_retire(b, &f, &pixels);
   }
}

/* An x-major line's columns lie side by side, so each row that they reach is one access. */
static void
retire_across_columns(struct ink_builder *b, const struct ink_line *line, const struct columns *c,
                      struct ink_fragment f, ink_value width)
{
   const struct ink_block row_of_lanes = {.width = b->lanes, .height = 1};
   ink_value one_end = ink_lane(b, c->v, 0);
   ink_value other_end =
      ink_load(b, b->i32, ink_address(b, ink_park(b, c->v), ink_sub(b, c->count, 1), 4));
   ink_value first = ink_max(b, ink_min(b, one_end, other_end), line->v.min);
   ink_value end = ink_min(b, ink_add(b, ink_max(b, one_end, other_end), width), line->v.max);
   ink_value v = ink_rows_if_live(b, f.mask, c->v), x = ink_lane(b, c->u, 0);
   INK_FOR(b, y, first, end, 1) {
      struct ink_pixels pixels = {.block = &row_of_lanes, .corner = ink_pixel_offset(b, x, y)};
      f.mask = ink_ult(b, ink_sub(b, y, v), width);
      ink_retire(b, &f, &pixels);
   }
}

/* Each column of a y-major line is a run within one row. */
static void
retire_along_columns(struct ink_builder *b, const struct ink_line *line, const struct columns *c,
                     const struct ink_fragment *f, ink_value width)
{
   ink_value from = ink_max(b, c->v, line->v.min),
             to = ink_min(b, ink_add(b, c->v, width), line->v.max);
   ink_value longest = ink_min(b, width, ink_sub(b, line->v.max, line->v.min));
   ink_retire_runs(
      b, f,
      (struct ink_runs){ink_pixel_offset(b, from, c->u), ink_sub(b, to, from), c->count, longest});
}

/* Each fragment is repeated along the minor axis, with the same data. */
static void
draw_wide_columns(struct ink_builder *b, const struct ink_line *line, const struct columns *c,
                  ink_value width)
{
   ink_value one_end = ink_lane(b, c->v, 0), other_end = ink_lane(b, c->v, b->lanes - 1);
   ink_value first = ink_max(b, ink_sub(b, line->v.min, ink_max(b, one_end, other_end)), 0);
   ink_value end = ink_min(b, ink_sub(b, line->v.max, ink_min(b, one_end, other_end)), width);

   if (!ink_key(b)->fragment.same_across_width) {
      INK_FOR(b, row, first, end, 1)
         draw_row(b, line, c, ink_add(b, c->v, row));
      return;
   }

   struct ink_fragment f = {.mask = c->live};
   make_fragments(b, line, c, c->v, &f);
   ink_shade(b, &f);
   ink_apply_alpha(b, &f);
   if (!ink_key(b)->target.wide_runs || b->quick) {
      scatter_rows(b, line, c, f, first, end);
      return;
   }
   LLVMBasicBlockRef branch = ink_if_begin(b, line->y_major);
   retire_along_columns(b, line, c, &f, width);
   branch = ink_else(b, branch);
   retire_across_columns(b, line, c, f, width);
   ink_if_end(b, branch);
}

static ink_value
first_row_of(struct ink_builder *b, const struct ink_line *line)
{
   return ink_shr(b, ink_int_field(b, line->record, INK_FIELD_START), 16);
}

void
ink_draw_aliased_columns(struct ink_builder *b, const struct ink_line *line, ink_value k,
                         ink_value live)
{
   ink_value rows = rows_after(b, line, k);
   struct columns c = {
      .live =
         ink_key(b)->raster.stippled ? ink_and(b, live, stipple_keeps_column(b, line, k)) : live,
      .count = ink_count(b, live),
      .u = ink_add(b, line->first_column, k),
      .v = ink_add(b, first_row_of(b, line), rows),
      .t = ink_float(b, 0),
      .t_step = ink_float(b, 0),
   };
   if (ink_layout(b)->word[INK_FIELD_T_STEP] >= 0) {
      c.t_step = ink_float_field(b, line->record, INK_FIELD_T_STEP);
      c.t = ink_mad(b, ink_to_float(b, k), c.t_step,
                    ink_float_field(b, line->record, INK_FIELD_T_START));
      c.t = ink_mad(b, ink_to_float(b, rows), ink_mul(b, c.t_step, line->slope), c.t);
   }

   if (ink_key(b)->raster.wide)
      draw_wide_columns(b, line, &c, ink_convert(b, ink_constant(b, line_width), b->i32));
   else
      draw_row(b, line, &c, c.v);
}

void
ink_draw_aliased_line(struct ink_builder *b, const ink_value *record)
{
   struct ink_line line;
   ink_open_line(b, record, &line);
   ink_load_varyings(b, record, &line.varyings);

   ink_value width = ink_key(b)->raster.wide ? ink_constant(b, line_width) : ink_float(b, 1);
   ink_value low = ink_add(b, ink_to_float(b, first_row_of(b, &line)), row_fraction(b, &line));
   ink_value first, end;
   ink_columns_in_tile(b, &line, low, ink_add(b, low, ink_sub(b, width, 1)), &first, &end);

   INK_FOR(b, column, first, end, ink_columns_per_vector(b)) {
      ink_value k = ink_add(b, column, ink_lane_column(b));
      ink_draw_aliased_columns(b, &line, k, ink_without_helpers(b, ink_lt(b, k, end)));
   }
}
