/* SPDX-License-Identifier: MIT
 * A line's columns and its record (OpenGL 2.1, sections 3.4.1 and 3.4.2).
 *
 * u is the major axis and v the minor one. A column is a row of pixels along v. Columns are always
 * walked upwards; a line that runs the other way only counts its stipple backwards.
 */
#include "jit/line/ink_line_private.h"

/* It and its reciprocal are normal floats. */
#define MAX_W_RATIO 0x1p126

struct segment {
   ink_value y_major, backwards;
   ink_value u[2], v[2]; /* the start and the end, in fixed point */
   ink_value du, dv;     /* in pixels */
   ink_value slope;

   ink_value first_column, columns, first_row, last_row;
   ink_value length; /* as the stipple counts it */
   ink_value flags;
};

/* The diamond-exit rule. The line crosses one diamond in each column; this gives the first column
 * whose diamond it has not yet left at one end. Ties move the end by -e along v and -e^2 along u:
 * of a pixel's outline and of its diamond, only the upper sides belong to it.
 */
static ink_value
column_not_left(struct ink_builder *b, const struct segment *s, unsigned end)
{
   ink_value u = ink_sub(b, s->u[end], 1), v = ink_sub(b, s->v[end], 1);
   ink_value from_center_u = ink_sub(b, ink_and(b, u, INK_ONE - 1), INK_HALF - 1);
   ink_value from_center_v = ink_sub(b, ink_and(b, v, INK_ONE - 1), INK_HALF - 1);

   ink_value distance = ink_add(b, ink_abs(b, from_center_u), ink_abs(b, from_center_v));
   ink_value radius = ink_select(b, ink_gt(b, from_center_v, 0), INK_HALF, INK_HALF - 1);
   ink_value past_center = ink_xor(b, ink_gt(b, from_center_u, 0), s->backwards);
   ink_value left = ink_and(b, past_center, ink_gt(b, distance, radius));

   return ink_add(b, ink_shr(b, u, INK_SUBPIXEL_BITS),
                  ink_select(b, left, ink_select(b, s->backwards, -1, 1), 0));
}

static ink_value
with_fraction(struct ink_builder *b, ink_value extent, ink_value place)
{
   static_assert(2 * (int)INK_LINE_GUARD < 1 << (32 - 2 * INK_SUBPIXEL_BITS), "both fit a word");
   return ink_or(b, ink_shl(b, extent, INK_SUBPIXEL_BITS), ink_and(b, place, INK_ONE - 1));
}

static void
set_up_aliased(struct ink_builder *b, struct ink_setup *setup, struct segment *s)
{
   /* A wide line is walked along its lowest row. */
   ink_value extra_rows = ink_int(b, 0);
   if (ink_key(b)->raster.wide)
      extra_rows = ink_sub(b, ink_convert(b, ink_constant(b, line_width), b->i32), 1);
   for (unsigned end = 0; end < 2; end++)
      s->v[end] = ink_sub(b, s->v[end], ink_mul(b, extra_rows, INK_HALF));

   ink_value from = column_not_left(b, s, 0), to = column_not_left(b, s, 1);
   s->first_column = ink_select(b, s->backwards, ink_add(b, to, 1), from);
   s->columns = ink_abs(b, ink_sub(b, to, from));
   s->first_row = ink_shr(b, ink_sub(b, ink_min(b, s->v[0], s->v[1]), 1), INK_SUBPIXEL_BITS);
   s->last_row =
      ink_add(b, ink_shr(b, ink_max(b, s->v[0], s->v[1]), INK_SUBPIXEL_BITS), extra_rows);
   s->length = ink_to_float(b, s->columns);

   ink_value low_u = ink_min(b, s->u[0], s->u[1]);
   ink_value low_v = ink_select(b, s->backwards, s->v[1], s->v[0]);
   ink_value du = ink_abs(b, ink_sub(b, s->u[1], s->u[0]));
   ink_value dv = ink_sub(b, ink_select(b, s->backwards, s->v[0], s->v[1]), low_v);
   ink_value behind = ink_sub(b, ink_mad(b, s->first_column, INK_ONE, INK_ONE), low_u);

   /* A line that falls is mirrored: row v becomes ~v. */
   ink_value falls = ink_shr(b, dv, 31), row = ink_shr(b, low_v, INK_SUBPIXEL_BITS);
   ink_put(b, setup, INK_FIELD_START, ink_pair(b, s->first_column, ink_xor(b, row, falls)));
   ink_put(b, setup, INK_FIELD_DU, with_fraction(b, du, behind));
   ink_put(b, setup, INK_FIELD_DV, with_fraction(b, ink_abs(b, dv), low_v));
   s->flags = ink_or(b, s->flags, ink_and(b, falls, INK_FLAG_FALLS));
   s->flags = ink_or(b, s->flags, ink_shl(b, ink_and(b, behind, INK_ONE), INK_EARLY_SHIFT));
}

/* The pixels whose centres are within `margin` of the two ends' range. */
static void
span_with_margin(struct ink_builder *b, const ink_value ends[2], ink_value margin, ink_value *first,
                 ink_value *last)
{
   ink_value fixed = ink_round_to_int(b, ink_mad(b, margin, INK_ONE, 1));
   ink_value low = ink_sub(b, ink_min(b, ends[0], ends[1]), fixed);
   ink_value high = ink_add(b, ink_max(b, ends[0], ends[1]), fixed);
   *first = ink_shr(b, ink_add(b, low, INK_HALF - 1), INK_SUBPIXEL_BITS);
   *last = ink_shr(b, ink_sub(b, high, INK_HALF), INK_SUBPIXEL_BITS);
}

static void
set_up_rectangle(struct ink_builder *b, struct ink_setup *setup, struct segment *s)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   const double pixel_reach =
      raster->multisample ? (double)ink_sample_reach(raster) / INK_ONE : 0.5;

   ink_value length = ink_sqrt(b, ink_mad(b, s->du, s->du, ink_mul(b, s->dv, s->dv)));
   ink_value direction_u = ink_div(b, s->du, length), direction_v = ink_div(b, s->dv, length);
   ink_value half = ink_mul(b, ink_constant(b, line_width), 0.5);

   ink_value last_column;
   span_with_margin(b, s->u, ink_mad(b, half, ink_abs(b, direction_v), pixel_reach),
                    &s->first_column, &last_column);
   span_with_margin(b, s->v, ink_mad(b, half, ink_abs(b, direction_u), pixel_reach), &s->first_row,
                    &s->last_row);
   s->columns = ink_add(b, ink_sub(b, last_column, s->first_column), 1);
   s->length = length;
   setup->live = ink_and(b, setup->live, ink_gt(b, length, 0));

   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value is_major = axis ? s->y_major : ink_not(b, s->y_major);
      ink_put(b, setup, INK_FIELD_ORIGIN + axis,
              ink_to_pixels(b, ink_select(b, is_major, s->u[0], s->v[0])));
      ink_put(b, setup, INK_FIELD_DIRECTION + axis,
              ink_select(b, is_major, direction_u, direction_v));
   }
   ink_put(b, setup, INK_FIELD_LENGTH, length);
}

static struct segment
orient(struct ink_builder *b, const struct ink_vertex ends[2])
{
   struct segment s;
   s.y_major = ink_lt(b, ink_abs(b, ink_sub(b, ends[1].x, ends[0].x)),
                      ink_abs(b, ink_sub(b, ends[1].y, ends[0].y)));
   for (unsigned end = 0; end < 2; end++) {
      s.u[end] = ink_select(b, s.y_major, ends[end].y, ends[end].x);
      s.v[end] = ink_select(b, s.y_major, ends[end].x, ends[end].y);
   }
   s.backwards = ink_lt(b, s.u[1], s.u[0]);
   s.du = ink_to_pixels(b, ink_sub(b, s.u[1], s.u[0]));
   s.dv = ink_to_pixels(b, ink_sub(b, s.v[1], s.v[0]));
   s.slope = ink_div(b, s.dv, s.du);
   s.flags = ink_or(b, ink_select(b, s.y_major, INK_FLAG_Y_MAJOR, 0),
                    ink_select(b, s.backwards, INK_FLAG_BACKWARDS, 0));
   return s;
}

/* v - slope * u - intercept in terms of x and y: the binner's test for the tiles of a long line. */
static void
store_equation(struct ink_builder *b, struct ink_setup *setup, const struct segment *s,
               const struct ink_vertex *start)
{
   ink_value per_x = ink_select(b, s->y_major, 1, ink_neg(b, s->slope));
   ink_value per_y = ink_select(b, s->y_major, ink_neg(b, s->slope), 1);
   ink_value at_start =
      ink_mad(b, per_x, ink_to_pixels(b, start->x), ink_mul(b, per_y, ink_to_pixels(b, start->y)));
   ink_put_result(b, setup, line_equation[0], per_x);
   ink_put_result(b, setup, line_equation[1], per_y);
   ink_put_result(b, setup, line_equation[2], at_start);
}

static void
fill_shared_fields(struct ink_builder *b, struct ink_setup *setup, const struct segment *s,
                   const struct ink_vertex ends[2])
{
   ink_value flags = s->flags;
   if (ink_key(b)->raster.from_polygon) {
      flags = ink_or(b, flags, ink_primitive_words(b, setup, flags));
      ink_put(b, setup, INK_FIELD_Z_OFFSET, ink_primitive_words(b, setup, depth_offset));
   }

   ink_put(b, setup, INK_FIELD_FLAGS, ink_or(b, flags, s->columns));

   ink_put(b, setup, INK_FIELD_Z, ends[0].z);
   ink_put(b, setup, INK_FIELD_Z_SPAN, ink_sub(b, ends[1].z, ends[0].z));
   ink_value w_ratio = ink_div(b, ends[0].inverse_w, ends[1].inverse_w);
   ink_put(b, setup, INK_FIELD_W_RATIO, ink_clamp(b, w_ratio, 1 / MAX_W_RATIO, MAX_W_RATIO));
   ink_put(b, setup, INK_FIELD_INVERSE_W, ends[0].inverse_w);
   ink_put(b, setup, INK_FIELD_INVERSE_W + 1, ends[1].inverse_w);

   ink_value swaps = ink_lt(b, w_ratio, INK_DISTANT_START), indices[2];
   for (unsigned end = 0; end < 2; end++) {
      indices[end] = ink_select(b, swaps, ends[!end].index, ends[end].index);
      for (unsigned i = 0; ink_key(b)->raster.carries_color && i < 2; i++)
         ink_put(b, setup, INK_FIELD_COLOR + 2 * end + i,
                 ink_select(b, swaps, ends[!end].color[i], ends[end].color[i]));
   }
   ink_put(b, setup, INK_FIELD_VERTICES, ink_pair(b, indices[0], indices[1]));
   ink_put(b, setup, INK_FIELD_PROVOKING, ink_primitive_words(b, setup, provoking));
}

static void
set_up(struct ink_builder *b, struct ink_setup *setup, struct ink_vertex ends[2])
{
   struct segment s = orient(b, ends);
   if (ink_key(b)->raster.shape == INK_LINE_ALIASED)
      set_up_aliased(b, setup, &s);
   else
      set_up_rectangle(b, setup, &s);

   /* A line that is out of sight still moves the counter on. */
   if (ink_key(b)->raster.stippled)
      ink_put_result(b, setup, stipple_advance, s.length);

   ink_value last_column = ink_sub(b, ink_add(b, s.first_column, s.columns), 1);
   setup->min[0] = ink_select(b, s.y_major, s.first_row, s.first_column);
   setup->min[1] = ink_select(b, s.y_major, s.first_column, s.first_row);
   setup->max[0] = ink_select(b, s.y_major, s.last_row, last_column);
   setup->max[1] = ink_select(b, s.y_major, last_column, s.last_row);
   ink_scissor_box(b, setup);
   ink_store_tiles(b, setup);

   INK_IF(b, ink_any(b, setup->live)) {
      store_equation(b, setup, &s, &ends[0]);
      fill_shared_fields(b, setup, &s, ends);
      ink_store_records(b, setup);
      ink_count_pixels(b, setup, ink_mul(b, s.length, ink_add(b, ink_constant(b, line_width), 2)),
                       ink_float(b, 1));
   }
}

void
ink_set_up_line(struct ink_builder *b, struct ink_setup *setup, struct ink_vertex ends[2])
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   if (!raster->keeps_visible_part)
      setup->live = ink_and(b, setup->live, ink_eq(b, ink_and(b, ends[0].sides, ends[1].sides), 0));
   if (raster->keeps_visible_part || raster->stippled) {
      set_up(b, setup, ends);
      return;
   }

   /* Most of a magnified curve is out of view, in long stretches. */
   ink_label branch = ink_if_begin(b, ink_any(b, setup->live));
   set_up(b, setup, ends);
   branch = ink_else(b, branch);
   ink_put_result(b, setup, tiles, ink_int(b, INK_NO_TILES));
   ink_if_end(b, branch);
}
