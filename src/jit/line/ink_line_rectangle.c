/* SPDX-License-Identifier: MIT
 * The walk over a smooth or multisampled line (OpenGL 2.1, sections 3.4.2 and 3.4.4): a few
 * columns at a time, and a loop over the rows that the rectangle can touch in them.
 */
#include "jit/line/ink_line_rectangle.h"

#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_retire.h"
#include "jit/fragment/ink_tile_loop.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/line/ink_line.h"
#include "jit/line/ink_line_coverage.h"
#include "jit/line/ink_line_stipple.h"
#include "jit/line/ink_line_varyings.h"

struct walk {
   struct ink_line line;
   struct ink_rectangle rectangle;
   ink_value origin_u, origin_v; /* less half a pixel, so that they are measured from centres */
};

static void
draw_pixels(struct ink_builder *b, const struct walk *walk, ink_value u, ink_value v,
            struct ink_pixels *pixels)
{
   const struct ink_line *line = &walk->line;
   struct ink_rectangle r = walk->rectangle;
   ink_value du = ink_sub(b, ink_to_float(b, u), walk->origin_u);
   ink_value dv = ink_sub(b, ink_to_float(b, v), walk->origin_v);
   r.along = ink_mad(b, dv, r.direction_v, ink_mul(b, du, r.direction_u));
   r.across = ink_sub(b, ink_mul(b, dv, r.direction_u), ink_mul(b, du, r.direction_v));

   struct ink_fragment f = {0};
   if (ink_key(b)->raster.multisample) {
      f.samples = ink_rectangle_samples(b, &r, line->y_major);
      f.mask = ink_ne(b, f.samples, 0);
   } else {
      f.alpha_factor = ink_rectangle_area(b, &r);
      f.mask = ink_gt(b, f.alpha_factor, INK_LEAST_COVERAGE);
   }

   ink_value per_length = ink_float_field(b, line->record, INK_FIELD_T_STEP);
   if (!per_length)
      per_length = ink_float(b, 0);
   ink_line_fragments(b, line, u, v, ink_mul(b, r.along, per_length),
                      ink_mul(b, r.direction_u, per_length), ink_mul(b, r.direction_v, per_length),
                      &f);

   pixels->in_tile = ink_without_helpers(b, ink_within(b, v, line->v.min, line->v.max));
   f.mask = ink_and(b, f.mask, pixels->in_tile);
   ink_process_fragments(b, &f, pixels);
}

static void
open_walk(struct ink_builder *b, const ink_value *record, struct walk *walk)
{
   ink_open_line(b, record, &walk->line);
   ink_load_varyings(b, record, &walk->line.varyings);
   walk->origin_u = ink_sub(b, ink_float_field(b, record, INK_FIELD_ORIGIN_U), 0.5);
   walk->origin_v = ink_sub(b, ink_float_field(b, record, INK_FIELD_ORIGIN_V), 0.5);
   walk->rectangle = (struct ink_rectangle){
      .direction_u = ink_float_field(b, record, INK_FIELD_DIRECTION_U),
      .direction_v = ink_float_field(b, record, INK_FIELD_DIRECTION_V),
      .length = ink_float_field(b, record, INK_FIELD_LENGTH),
      .half_width = ink_mul(b, ink_constant(b, line_width), 0.5),
   };
   if (ink_key(b)->raster.stippled) {
      walk->rectangle.phase = ink_mul(b, ink_to_float(b, ink_stipple_phase(b, &walk->line)),
                                      1.0 / (1 << INK_PHASE_BITS));
   }
}

/* In column k, the pixels that the line can touch are from ceil(low + k * slope) on, within a span
 * of this length.
 */
struct band {
   ink_value low, span;
   ink_value first, end; /* columns */
};

static ink_value
first_row(struct ink_builder *b, const struct ink_line *line, ink_value low, ink_value k)
{
   return ink_ceil_to_int(b, ink_mad(b, ink_to_float(b, k), line->slope, low));
}

static void
walk_columns(struct ink_builder *b, const struct walk *walk, const struct band *band)
{
   const struct ink_line *line = &walk->line;
   ink_value rows = ink_add(b, ink_convert(b, band->span, b->i32), 1);

   INK_FOR(b, column, band->first, band->end, ink_columns_per_vector(b)) {
      ink_value k = ink_add(b, column, ink_lane_column(b));
      ink_value u = ink_add(b, line->first_column, k), v = first_row(b, line, band->low, k);

      ink_value one_end = ink_lane(b, v, 0), other_end = ink_lane(b, v, b->lanes - 1);
      ink_value from = ink_max(b, ink_sub(b, line->v.min, ink_max(b, one_end, other_end)), 0);
      ink_value to = ink_min(b, ink_sub(b, line->v.max, ink_min(b, one_end, other_end)), rows);
      /* A quad's helpers stay where they are; draw_pixels() leaves them out. */
      v = ink_rows_if_live(b, ink_lt(b, k, band->end), v);

      INK_FOR(b, row, from, to, 1) {
         struct ink_pixels pixels = ink_line_pixels(b, line, u, ink_add(b, v, row));
         draw_pixels(b, walk, u, ink_add(b, v, row), &pixels);
      }
   }
}

/* Blocks leave more lanes idle, but need no gather or scatter, and fewer of them hold an end. */
static void
walk_blocks(struct ink_builder *b, const struct walk *walk, const struct band *band)
{
   const struct ink_line *line = &walk->line;
   const struct ink_block block = ink_block_shape(b);
   ink_value wide = ink_select(b, line->y_major, block.height, block.width);
   ink_value high = ink_select(b, line->y_major, block.width, block.height);
   ink_value lane_u = ink_select(b, line->y_major, block.y, block.x);
   ink_value lane_v = ink_select(b, line->y_major, block.x, block.y);

   ink_value rise = ink_mul(b, line->slope, ink_to_float(b, ink_sub(b, wide, 1)));
   ink_value low = ink_add(b, band->low, ink_min(b, rise, 0));
   ink_value top = ink_add(b, low, ink_add(b, band->span, ink_abs(b, rise)));

   INK_FOR(b, column, band->first, band->end, wide) {
      ink_value u = ink_add(b, line->first_column, column), v = first_row(b, line, low, column);
      ink_value live_v =
         ink_rows_if_live(b, ink_lt(b, ink_add(b, column, lane_u), band->end), lane_v);

      INK_FOR(b, row, ink_max(b, v, line->v.min),
              ink_min(b, first_row(b, line, top, column), line->v.max), high) {
         struct ink_pixels pixels = ink_line_pixels(b, line, u, row);
         pixels.block = &block;
         pixels.corner = pixels.offsets;
         draw_pixels(b, walk, ink_add(b, u, lane_u), ink_add(b, row, live_v), &pixels);
      }
   }
}

void
ink_draw_line_rectangle(struct ink_builder *b, const ink_value *record)
{
   struct walk walk;
   open_walk(b, record, &walk);
   const struct ink_line *line = &walk.line;

   /* The slack outweighs rounding. */
   ink_value reach = ink_add(b, ink_float_field(b, record, INK_FIELD_REACH), 1.0 / 128);
   ink_value center = ink_mad(b, ink_sub(b, ink_to_float(b, line->first_column), walk.origin_u),
                              line->slope, walk.origin_v);
   struct band band = {ink_sub(b, center, reach), ink_add(b, reach, reach)};
   ink_columns_in_tile(b, line, band.low, ink_add(b, center, reach), &band.first, &band.end);

   if (ink_key(b)->target.line_blocks)
      walk_blocks(b, &walk, &band);
   else
      walk_columns(b, &walk, &band);
}
