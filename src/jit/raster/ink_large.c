/* SPDX-License-Identifier: MIT
 * Draws large triangles one at a time, with a fragment in each lane from coverage to the target.
 *
 * All lanes have one triangle, so its values are scalars: nothing is gathered or transposed, and
 * the optimiser moves what they share out of the loops. No two of its fragments share a pixel, so
 * no queue has to keep them in order. The price is scalar work and a mispredicted branch for each
 * triangle and each of its rows, which is why lines, whose rows are short, gain nothing here.
 *
 * Each fragment has the values that ink_cells.c gives it, so a batch may take whichever route is
 * quicker.
 */
#include "jit/raster/ink_raster.h"

struct primitive {
   const struct ink_shape_emitters *shape;
   const ink_value *values;
};

static struct ink_builder *
block_builder(struct ink_builder *b)
{
   const struct ink_key *key = ink_key(b);
   return ink_only_tests(key) || key->fragment.early_tests ? b : ink_shading_builder(b);
}

static ink_value
parked_lane(struct ink_builder *b, ink_value parked, ink_value lane)
{
   return ink_load(b, b->i32, ink_address(b, parked, lane, 4));
}

/* Scalars: the first pixel of a span. */
struct span_start {
   ink_value x, y, offset;
};

static struct ink_block
place_in_row(struct ink_builder *b, const struct span_start *start, ink_value at,
             struct ink_fragment *f)
{
   f->x = ink_add(b, ink_add(b, start->x, at), ink_lane_index(b));
   f->y = start->y;
   return (struct ink_block){b->lanes, {ink_add(b, start->offset, at)}};
}

/* The runs of a rectangle's pairs of rows, side by side. */
static struct ink_block
place_in_quads(struct ink_builder *b, const struct span_start *start, ink_value at,
               struct ink_fragment *f)
{
   int right[INK_MAX_LANES], up[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++) {
      right[lane] = lane / 4 * 2 + lane % 2;
      up[lane] = lane % 4 / 2;
   }
   ink_value passed = ink_ushr(b, at, 1);
   f->x = ink_add(b, ink_add(b, start->x, passed), ink_ints(b, right));
   f->y = ink_add(b, start->y, ink_ints(b, up));

   struct ink_block block = {ink_block_shape(b).width};
   for (unsigned run = 0; run < b->lanes / block.run_length; run++) {
      ink_value row = ink_mad(b, run % 2, ink_tile_member(b, axis[1].step), start->offset);
      const unsigned column = run / 2 * block.run_length;
      block.offsets[run] = ink_add(b, ink_add(b, row, passed), column);
   }
   return block;
}

/* `note` is NULL for a block that lies wholly in the span. */
static void
draw_block_at(struct ink_builder *b, struct primitive primitive, const struct span_start *start,
              ink_value at, ink_value note)
{
   struct ink_fragment f = {0};
   const struct ink_block block = ink_cell_shape(ink_key(b)).height > 1
                                     ? place_in_quads(b, start, at, &f)
                                     : place_in_row(b, start, at, &f);
   primitive.shape->cover_pixels(b, primitive.values, note, &f);
   ink_draw_block(b, block, &f);
}

static void
draw_span(struct ink_builder *b, struct primitive primitive, ink_value row, struct ink_range span,
          ink_value note)
{
   const unsigned height = ink_cell_shape(ink_key(b)).height;
   struct span_start start = {ink_add(b, span.first, ink_grid_corner(b, 0)),
                              ink_add(b, row, ink_grid_corner(b, 1))};
   start.offset = ink_pixel_offset(b, start.x, start.y);
   ink_value count = ink_mul(b, ink_sub(b, span.end, span.first), height);
   b = block_builder(b);

   /* With no shader, the mask is a large part of a block, and a second copy of it is small. */
   if (ink_only_tests(ink_key(b))) {
      ink_value inside = ink_and(b, count, -(int)b->lanes);
      INK_FOR(b, at, 0, inside, b->lanes)
         draw_block_at(b, primitive, &start, at, NULL);
      INK_IF(b, ink_gt(b, count, ink_max(b, inside, 0)))
         draw_block_at(b, primitive, &start, inside, note);
      return;
   }

   INK_FOR_TURNS(b, at, count, b->lanes, ink_key(b)->fragment.interleaves)
      draw_block_at(b, primitive, &start, at, note);
}

static void
draw_spans(struct ink_builder *b, struct primitive primitive, struct ink_range rows)
{
   const unsigned height = ink_cell_shape(ink_key(b)).height;
   INK_FOR(b, first, rows.first, rows.end, b->lanes * height) {
      ink_value notes = NULL;
      struct ink_range spans = primitive.shape->span(
         b, primitive.values, ink_mad(b, ink_lane_index(b), height, first), &notes);
      spans = (struct ink_range){ink_park(b, spans.first), ink_park(b, spans.end)};
      notes = ink_park(b, notes);

      ink_value left =
         ink_count_steps(b, (struct ink_range){first, rows.end}, height, ink_bool(b, true));
      INK_FOR(b, i, 0, ink_min(b, left, b->lanes), 1) {
         draw_span(b, primitive, ink_mad(b, i, height, first),
                   (struct ink_range){parked_lane(b, spans.first, i), parked_lane(b, spans.end, i)},
                   parked_lane(b, notes, i));
      }
   }
}

void
ink_draw_large(struct ink_builder *b, const struct ink_shape_emitters *shape)
{
   assert(ink_key(b)->raster.shape == INK_TRIANGLE);
   struct ink_primitive_table table;
   ink_primitive_table_init(b, &table, shape, b->lanes);

   ink_value all = ink_tile_member(b, count);
   INK_FOR(b, first, 0, all, b->lanes) {
      ink_value records =
         ink_address(b, ink_tile_member(b, records), first, 4 * ink_layout(b)->words);
      ink_value count = ink_min(b, ink_sub(b, all, first), b->lanes), none = ink_int(b, 0);
      ink_prefetch_varyings(b, records, count);
      const struct ink_range all_rows = shape->rows(
         b, ink_take_primitives(b, &table, records, none, ink_lanes_before(b, none, count)));
      ink_value firsts = ink_park(b, all_rows.first), ends = ink_park(b, all_rows.end);

      INK_FOR(b, i, 0, count, 1) {
         const struct ink_range rows = {parked_lane(b, firsts, i), parked_lane(b, ends, i)};
         INK_IF(b, ink_lt(b, rows.first, rows.end)) {
            const struct primitive primitive = {
               shape, ink_primitive_at(b, &table, i, ink_table_step(&table.rows))};
            draw_spans(b, primitive, rows);
         }
      }
   }
}
