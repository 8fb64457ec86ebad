/* SPDX-License-Identifier: MIT
 * Retires fragments: takes them through the stencil and depth tests, blending and the write.
 *
 * The result must be that of taking them one by one. So each turn of the loop takes a unit: a few
 * fragments that cannot be on the same pixel. Those of one cell never are. Where the work is worth
 * a wider vector, a unit is two cells, unless they overlap, or a whole vector of them where the
 * queue holds only one primitive. On a multisampled target a unit is a few neighbouring pixels, and
 * each lane holds a sample.
 *
 * A run is the part of a unit that lies side by side in the tile, and is one load or store.
 */
#include "jit/fragment/ink_retire.h"

#include "jit/fragment/ink_color_write.h"
#include "jit/fragment/ink_depth_stencil.h"
#include "jit/fragment/ink_fields.h"
#include "jit/fragment/ink_pixels.h"
#include "jit/ir/ink_flow.h"

/* More cells than two would cost more to check for overlaps than they save. */
#define WIDEST_UNIT (2 * INK_CELL)

static unsigned
unit_fragments(const struct ink_builder *b)
{
   const struct ink_key *key = ink_key(b);
   if (ink_cell_shape(key).form == INK_CELL_SCATTERED)
      return key->raster.samples > 1 ? 1 : INK_CELL;
   if (key->raster.samples > 1)
      return MAX2(b->lanes / key->raster.samples, 1);

   const bool is_light = !key->color.written || (key->color.packed && !ink_reads_target(key, 0));
   return is_light || b->quick ? INK_CELL : MIN2(b->lanes, WIDEST_UNIT);
}

/* `count` fragments, after `skipped` of the cell at `at`. */
struct unit {
   ink_value at, skipped;
   unsigned count;
};

static struct unit
unit_at(struct ink_builder *b, ink_value fragment, unsigned count)
{
   return count < INK_CELL ? (struct unit){ink_and(b, fragment, ~3), ink_and(b, fragment, 3), count}
                           : (struct unit){fragment, ink_int(b, 0), count};
}

static struct ink_pixels
locate_runs(struct ink_builder *b, const struct ink_fragment_queue *queue, struct unit unit)
{
   const struct ink_cell_shape cell = ink_cell_shape(ink_key(b));
   const unsigned run = cell.form == INK_CELL_SCATTERED ? 1 : MIN2(cell.width, unit.count);
   struct ink_pixels pixels = {.runs = unit.count / run};
   if (cell.form == INK_CELL_ROW && ink_is_constant(unit.skipped)) {
      /* The units of a cell then share an address, and each adds a constant. */
      pixels.first_sample = ink_constant_int(unit.skipped) * ink_key(b)->raster.samples;
      unit.skipped = ink_int(b, 0);
   }
   for (unsigned i = 0; i < pixels.runs; i++)
      pixels.offsets[i] = ink_queued_offset(b, queue, unit.at, ink_add(b, unit.skipped, i * run));
   return pixels;
}

ink_value
ink_lane_sample_shifts(struct ink_builder *b, unsigned axis)
{
   const unsigned samples = ink_key(b)->raster.samples;
   int sixteenths[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      sixteenths[lane] = (int)ink_sample_offset(samples, lane % samples)[axis];
   return ink_mul(b, ink_to_float(b, ink_ints(b, sixteenths)), 1.0 / 16);
}

ink_value
ink_lanes_with_samples(struct ink_builder *b, ink_value samples)
{
   ink_value bit = ink_shl(b, 1, ink_and(b, ink_lane_index(b), ink_key(b)->raster.samples - 1));
   ink_value enabled = ink_has_bits(b, bit, ink_constant(b, sample_mask));
   /* No fragment has the bit that a masked sample looks for. */
   return samples ? ink_eq(b, ink_and(b, samples, bit), ink_select(b, enabled, bit, -1)) : enabled;
}

static void
take_unit(struct ink_builder *b, const struct ink_fragment_queue *queue, struct unit unit,
          struct ink_fragment *f)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   ink_take_fragments(b, queue, unit.at, unit.skipped, unit.count, f);
   if (raster->samples == 1)
      return;

   f->mask = ink_lanes_with_samples(b, f->samples);
   if (f->dz_dx && raster->multisample)
      f->z = ink_add(b, f->z,
                     ink_mad(b, f->dz_dx, ink_lane_sample_shifts(b, 0),
                             ink_mul(b, f->dz_dy, ink_lane_sample_shifts(b, 1))));
}

static ink_value
test_unit(struct ink_builder *b, const struct ink_fragment *f, const struct ink_pixels *pixels,
          ink_value counted)
{
   ink_value passed = ink_test_depth_stencil(b, f, pixels), result = ink_fn(b)->result;
   if (ink_key(b)->target.counts_samples)
      ink_set(b, result, ink_add(b, ink_get(b, result), ink_count(b, ink_and(b, passed, counted))));
   return passed;
}

void
ink_retire_unit(struct ink_builder *b, const struct ink_fragment *f,
                const struct ink_pixels *pixels, ink_value counted)
{
   ink_value passed = ink_key(b)->fragment.tests_first ? f->mask : test_unit(b, f, pixels, counted);
   u_foreach_bit(target, ink_key(b)->color.written)
      ink_write_color(b, f, pixels, target, passed);
}

/* On a multisampled target, a wide line's column takes a turn for each pixel. */
static void
retire_column(struct ink_builder *b, const struct ink_fragment *f, struct unit unit)
{
   ink_value rise = ink_lane(b, f->rise, 0), row_step = ink_tile_member(b, axis[1].step),
             along_x = ink_lt(b, ink_lane(b, f->rows, 0), 0);
   ink_value first = ink_add(b, ink_lane(b, f->offset, 0),
                             ink_select(b, along_x, 0, ink_mad(b, rise, row_step, unit.skipped)));
   INK_FOR(b, i, 0, ink_lane(b, f->repeats, 0), 1) {
      const struct ink_pixels pixels = {
         1, {ink_mad(b, i, ink_select(b, along_x, 1, row_step), first)}};
      ink_retire_unit(b, f, &pixels, ink_bool(b, true));
   }
}

/* Two columns of a y-major wide line at a time, four pixels of each. */
static void
retire_along_x(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   ink_value width = ink_convert(b, ink_constant(b, line_width), b->i32);
   const unsigned at_once = b->quick ? 2 : INK_CELL;
   INK_FOR(b, x, 0, ink_min(b, width, 1 << ink_max_tile_shift(1)), INK_CELL) {
      INK_FOR(b, first, 0, INK_CELL, at_once) {
         for (unsigned pair = 0; pair < at_once; pair += 2) {
            ink_value column = b->quick ? first : ink_int(b, pair);
            struct ink_fragment f;
            ink_take_fragments(b, queue, at, column, 2, &f);
            struct ink_pixels pixels = {.runs = 2};
            for (unsigned i = 0; i < 2; i++)
               pixels.offsets[i] =
                  ink_add(b, ink_queued_offset(b, queue, at, ink_add(b, column, i)), x);
            f.mask = ink_and(b, f.mask,
                             ink_lt(b, ink_add(b, x, ink_and(b, ink_lane_index(b), 3)), f.repeats));
            ink_retire_unit(b, &f, &pixels, ink_bool(b, true));
         }
      }
   }
}

/* The four columns of an x-major one, two rows at a time. */
static void
retire_along_y(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
               ink_value rows)
{
   struct ink_fragment f;
   b = ink_with_lanes(b, INK_CELL);
   ink_take_fragments(b, queue, at, ink_int(b, 0), INK_CELL, &f);
   b = ink_with_lanes(b, WIDEST_UNIT);
   for (ink_value *value = (ink_value *)&f; value < (ink_value *)(&f + 1); value++) {
      if (*value && ink_width(*value))
         *value = ink_join(b, (ink_value[]){*value, *value}, 2);
   }

   ink_value live = f.mask, step = ink_tile_member(b, axis[1].step);
   ink_value offset = ink_variable(b, ink_queued_offset(b, queue, at, ink_int(b, 0)));
   /* Biased like this, one signed comparison tests both ends of a column. */
   ink_value place =
      ink_variable(b, ink_sub(b, ink_add(b, ink_ushr(b, ink_lane_index(b), 2), INT32_MIN), f.rise));
   ink_value limit = ink_add(b, f.repeats, INT32_MIN);
   INK_FOR(b, y, 0, rows, 2) {
      const struct ink_pixels pixels = {2,
                                        {ink_get(b, offset), ink_add(b, ink_get(b, offset), step)}};
      f.mask = ink_and(b, live, ink_lt(b, ink_get(b, place), limit));
      ink_retire_unit(b, &f, &pixels, ink_bool(b, true));
      ink_set(b, offset, ink_add(b, pixels.offsets[1], step));
      ink_set(b, place, ink_add(b, ink_get(b, place), 2));
   }
}

static void
retire_wide_cell(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   b = ink_with_lanes(b, WIDEST_UNIT);
   struct ink_fragment first;
   ink_take_fragments(b, queue, at, ink_int(b, 0), 1, &first);
   ink_value rows = ink_lane(b, first.rows, 0);
   ink_label branch = ink_if_begin(b, ink_lt(b, rows, 0));
   retire_along_x(b, queue, at);
   branch = ink_else(b, branch);
   retire_along_y(b, queue, at, rows);
   ink_if_end(b, branch);
}

static void
retire_at_once(struct ink_builder *b, const struct ink_fragment_queue *queue, struct unit unit)
{
   const struct ink_pixels pixels = locate_runs(b, queue, unit);
   struct ink_fragment f;
   take_unit(b, queue, unit, &f);
   if (f.repeats)
      retire_column(b, &f, unit);
   else
      ink_retire_unit(b, &f, &pixels, ink_bool(b, true));
}

static void
retire_cell(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
            unsigned count)
{
   if (ink_key(b)->fragment.same_across_width && ink_key(b)->raster.samples == 1) {
      retire_wide_cell(b, queue, at);
      return;
   }
   if ((b->quick && count < INK_CELL) || ink_key(b)->fragment.same_across_width) {
      INK_FOR(b, skipped, 0, INK_CELL, count)
         retire_at_once(b, queue, (struct unit){at, skipped, count});
      return;
   }
   for (unsigned skipped = 0; skipped < INK_CELL; skipped += count)
      retire_at_once(b, queue, (struct unit){at, ink_int(b, skipped), count});
}

/* A second cell that is on the first goes to the margin, and has its turn next. */
static void
retire_pairs_of_cells(struct ink_builder *b, const struct ink_fragment_queue *queue,
                      ink_value count)
{
   const unsigned reach = ink_cell_shape(ink_key(b)).width - 1;
   ink_value next = ink_variable(b, ink_int(b, 0));
   ink_label head = ink_do(b);
   const struct unit unit = {ink_get(b, next), ink_int(b, 0), WIDEST_UNIT};
   struct ink_pixels pixels = locate_runs(b, queue, unit);

   const unsigned second = pixels.runs / 2;
   ink_value place = ink_variable(b, pixels.offsets[second]);
   ink_value apart = ink_add(b, ink_sub(b, pixels.offsets[second], pixels.offsets[0]), reach);
   ink_set(b, next, ink_add(b, unit.at, WIDEST_UNIT));
   INK_IF_RARELY(b, ink_ult(b, apart, 2 * reach + 1)) {
      ink_set(b, place, ink_idle_offset(b, ink_int(b, 0)));
      ink_set(b, next, ink_add(b, unit.at, INK_CELL));
   }
   for (unsigned i = pixels.runs; i-- > second;)
      pixels.offsets[i] =
         ink_add(b, ink_get(b, place), ink_sub(b, pixels.offsets[i], pixels.offsets[second]));

   struct ink_fragment f;
   take_unit(b, queue, unit, &f);
   ink_retire_unit(b, &f, &pixels, ink_lanes_before(b, unit.at, ink_get(b, next)));
   ink_while(b, head, ink_lt(b, ink_get(b, next), count));
}

static bool
gains_from_whole_vectors(const struct ink_builder *b)
{
   const struct ink_key *key = ink_key(b);
   return key->raster.samples == 1 && ink_cell_shape(key).form != INK_CELL_SCATTERED &&
          ink_reads_target(key, 0) && b->lanes > unit_fragments(b) && !b->quick;
}

void
ink_retire(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count,
           ink_value are_apart)
{
   ink_label branch = NULL;
   if (are_apart && gains_from_whole_vectors(b)) {
      branch = ink_if_begin(b, are_apart);
      INK_FOR(b, at, 0, count, b->lanes)
         retire_at_once(b, queue, (struct unit){at, ink_int(b, 0), b->lanes});
      branch = ink_else(b, branch);
   }

   const unsigned unit = unit_fragments(b);
   b = ink_with_lanes(b, unit * ink_key(b)->raster.samples);
   if (unit > INK_CELL) {
      retire_pairs_of_cells(b, queue, count);
   } else {
      INK_FOR(b, at, 0, count, INK_CELL)
         retire_cell(b, queue, at, unit);
   }
   if (branch)
      ink_if_end(b, branch);
}

void
ink_test_early(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   const unsigned samples = ink_key(b)->raster.samples;
   const unsigned unit = samples > 1 ? 1 : INK_CELL;
   b = ink_with_lanes(b, unit * samples);

   INK_FOR(b, at, 0, count, unit) {
      const struct ink_pixels pixels = locate_runs(b, queue, unit_at(b, at, unit));
      struct ink_fragment f;
      take_unit(b, queue, unit_at(b, at, unit), &f);
      ink_value passed = ink_splat(b, test_unit(b, &f, &pixels, ink_bool(b, true)));
      ink_store(b, ink_queued_coverage(b, queue, at),
                samples > 1 ? ink_mask_bits(b, passed) : ink_convert(b, passed, b->i32));
   }
}

ink_value
ink_any_visible(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   if (ink_key(b)->fragment.tests_first)
      return ink_any(b, ink_ne(b, ink_load_ints(b, ink_queued_coverage(b, queue, at)), 0));

   const unsigned lanes = b->lanes, samples = ink_key(b)->raster.samples;
   const unsigned count = samples > 1 ? unit_fragments(b) : lanes;
   b = ink_with_lanes(b, count * samples);

   ink_value visible = ink_variable(b, ink_splat(b, ink_int(b, 0)));
   INK_FOR(b, i, 0, lanes, count) {
      const struct unit unit = unit_at(b, ink_add(b, at, i), count);
      const struct ink_pixels pixels = locate_runs(b, queue, unit);
      struct ink_fragment f;
      take_unit(b, queue, unit, &f);
      ink_set(
         b, visible,
         ink_or(b, ink_get(b, visible), ink_convert(b, ink_peek_depth(b, &f, &pixels), b->i32)));
   }

   return ink_any(b, ink_lt(b, ink_get(b, visible), 0));
}
