/* SPDX-License-Identifier: MIT
 * Retires fragments: takes them through the stencil and depth tests, blending and the write.
 *
 * The result must be that of taking them one by one. So each turn of the loop takes a unit: a few
 * fragments that cannot be on the same pixel. Those of one cell never are. Where the work is worth
 * a wider vector, a unit is two cells, unless they overlap. On a multisampled target a unit is one
 * or two neighbouring pixels, and each lane holds a sample.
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
   const unsigned lanes = MIN2(b->lanes, WIDEST_UNIT);
   if (ink_cell_shape(key).form == INK_CELL_SCATTERED)
      return key->raster.samples > 1 ? 1 : INK_CELL;
   if (key->raster.samples > 1)
      return MAX2(lanes / key->raster.samples, 1);

   const bool is_light = !key->color.written || (key->color.packed && !ink_reads_target(key, 0));
   return is_light || b->quick ? INK_CELL : lanes;
}

/* Only the first fragment of a cell in a row or a quad need have an offset of its own. */
static struct ink_pixels
locate_runs(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
            unsigned count)
{
   const struct ink_cell_shape cell = ink_cell_shape(ink_key(b));
   const unsigned run = cell.form == INK_CELL_SCATTERED ? 1 : MIN2(cell.width, count);
   struct ink_pixels pixels = {.runs = count / run};
   for (unsigned i = 0; i < pixels.runs; i++) {
      pixels.offsets[i] = cell.form == INK_CELL_QUAD && i % 2
                             ? ink_add(b, pixels.offsets[i - 1], ink_tile_member(b, axis[1].step))
                             : ink_queued_offset(b, queue, ink_add(b, at, i * run));
   }
   return pixels;
}

static ink_value
lane_shifts(struct ink_builder *b, unsigned axis)
{
   const unsigned samples = ink_key(b)->raster.samples;
   int sixteenths[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      sixteenths[lane] = (int)ink_sample_offset(samples, lane % samples)[axis];
   return ink_mul(b, ink_to_float(b, ink_ints(b, sixteenths)), 1.0 / 16);
}

static void
take_unit(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
          unsigned count, struct ink_fragment *f)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   ink_take_fragments(b, queue, at, count, f);
   if (raster->samples == 1)
      return;

   ink_value bit = ink_shl(b, 1, ink_and(b, ink_lane_index(b), raster->samples - 1));
   /* No fragment has the bit that a masked sample looks for. */
   ink_value wanted = ink_select(b, ink_has_bits(b, bit, ink_constant(b, sample_mask)), bit, -1);
   f->mask = ink_eq(b, ink_and(b, f->samples, bit), wanted);
   if (f->dz_dx && raster->multisample)
      f->z = ink_add(
         b, f->z, ink_mad(b, f->dz_dx, lane_shifts(b, 0), ink_mul(b, f->dz_dy, lane_shifts(b, 1))));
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

static void
retire_unit(struct ink_builder *b, const struct ink_fragment *f, const struct ink_pixels *pixels,
            ink_value counted)
{
   ink_value passed = ink_key(b)->fragment.tests_first ? f->mask : test_unit(b, f, pixels, counted);
   u_foreach_bit(target, ink_key(b)->color.written)
      ink_write_color(b, f, pixels, target, passed);
}

/* The columns of a wide line, a row at a time. */
static void
retire_repeatedly(struct ink_builder *b, const struct ink_fragment *f, unsigned count)
{
   ink_value width = ink_convert(b, ink_constant(b, line_width), b->i32);
   INK_FOR(b, row, 0, ink_min(b, width, 1 << ink_max_tile_shift(ink_key(b)->raster.samples)), 1) {
      ink_value live = ink_lt(b, row, f->repeats);
      ink_value offsets =
         ink_select(b, live, ink_mad(b, row, f->repeat_step, f->offset),
                    ink_idle_offset(b, ink_mad(b, row, INK_CELL, ink_lane_index(b))));
      struct ink_pixels pixels = {.runs = count};
      for (unsigned i = 0; i < count; i++)
         pixels.offsets[i] = ink_lane(b, offsets, i);
      retire_unit(b, f, &pixels, live);
   }
}

/* Sends the second cell to the margin if it is on the first, or past the end, and says whether. */
static ink_value
part_cells(struct ink_builder *b, struct ink_pixels *pixels, ink_value left)
{
   const unsigned second = pixels->runs / 2, reach = ink_cell_shape(ink_key(b)).width - 1;
   ink_value apart = ink_add(b, ink_sub(b, pixels->offsets[second], pixels->offsets[0]), reach);
   ink_value alone = ink_or(b, ink_ult(b, apart, 2 * reach + 1), ink_le(b, left, INK_CELL));
   for (unsigned i = second; i < pixels->runs; i++)
      pixels->offsets[i] = ink_select(b, alone, 0, pixels->offsets[i]);
   return alone;
}

void
ink_retire(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   const unsigned lanes = b->lanes, unit = unit_fragments(b);
   b->lanes = unit * ink_key(b)->raster.samples;

   ink_value next = ink_variable(b, ink_int(b, 0));
   LLVMBasicBlockRef head = ink_do(b);
   ink_value at = ink_get(b, next), taken = ink_int(b, unit);
   struct ink_pixels pixels = locate_runs(b, queue, at, unit);
   if (unit > INK_CELL)
      taken = ink_select(b, part_cells(b, &pixels, ink_sub(b, count, at)), INK_CELL, unit);

   struct ink_fragment f;
   take_unit(b, queue, at, unit, &f);
   if (f.repeats)
      retire_repeatedly(b, &f, unit);
   else
      retire_unit(b, &f, &pixels,
                  unit > INK_CELL ? ink_lt(b, ink_lane_index(b), taken) : ink_bool(b, true));

   ink_set(b, next, ink_add(b, at, taken));
   ink_while(b, head, ink_lt(b, ink_get(b, next), count));
   b->lanes = lanes;
}

void
ink_test_early(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   const unsigned lanes = b->lanes, samples = ink_key(b)->raster.samples;
   const unsigned unit = samples > 1 ? 1 : INK_CELL;
   b->lanes = unit * samples;

   INK_FOR(b, at, 0, count, unit) {
      const struct ink_pixels pixels = locate_runs(b, queue, at, unit);
      struct ink_fragment f;
      take_unit(b, queue, at, unit, &f);
      ink_value passed = ink_splat(b, test_unit(b, &f, &pixels, ink_bool(b, true)));
      LLVMTypeRef bits = LLVMIntTypeInContext(b->gallivm->context, b->lanes);
      ink_store(b, ink_queued_coverage(b, queue, at),
                samples > 1 ? ink_zero_extend(b, ink_bitcast(b, passed, bits), b->i32)
                            : ink_convert(b, passed, b->i32));
   }
   b->lanes = lanes;
}

ink_value
ink_any_visible(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   if (ink_key(b)->fragment.tests_first)
      return ink_any(b, ink_ne(b, ink_load_ints(b, ink_queued_coverage(b, queue, at)), 0));

   const unsigned lanes = b->lanes, samples = ink_key(b)->raster.samples;
   const unsigned unit = samples > 1 ? unit_fragments(b) : lanes;
   b->lanes = unit * samples;

   ink_value visible = ink_variable(b, ink_splat(b, ink_int(b, 0)));
   INK_FOR(b, i, at, ink_add(b, at, lanes), unit) {
      const struct ink_pixels pixels = locate_runs(b, queue, i, unit);
      struct ink_fragment f;
      take_unit(b, queue, i, unit, &f);
      ink_set(
         b, visible,
         ink_or(b, ink_get(b, visible), ink_convert(b, ink_peek_depth(b, &f, &pixels), b->i32)));
   }

   ink_value any = ink_any(b, ink_lt(b, ink_get(b, visible), 0));
   b->lanes = lanes;
   return any;
}
