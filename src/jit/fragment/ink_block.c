/* SPDX-License-Identifier: MIT
 * Takes a block from coverage to the target in registers. No two of its fragments share a pixel, so
 * they need no queue to keep them in order.
 *
 * Without samples the block retires at once. With them it retires in units, as in ink_retire.c: a
 * few neighbouring pixels, with a sample in each lane.
 */
#include "jit/fragment/ink_block.h"

#include "jit/fragment/ink_depth_stencil.h"
#include "jit/fragment/ink_fields.h"
#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_retire.h"
#include "jit/fragment/ink_shade_queue.h"
#include "jit/ir/ink_flow.h"
#include "jit/shader/ink_shader.h"

struct ink_block_shape
ink_block_shape(const struct ink_builder *b)
{
   const bool quads = ink_key(b)->fragment.needs_quads;
   struct ink_block_shape shape = {.width = quads && b->lanes == INK_CELL ? 2 : INK_CELL};
   shape.height = b->lanes / shape.width;
   for (int lane = 0; lane < (int)b->lanes; lane++) {
      shape.right[lane] = quads ? lane % 8 / 4 * 2 + lane % 2 : lane % INK_CELL;
      shape.up[lane] = quads ? lane / 8 * 2 + lane % 4 / 2 : lane / INK_CELL;
   }
   return shape;
}

int
ink_lane_in_block(const struct ink_block_shape *shape, unsigned right, unsigned up)
{
   int lane = 0;
   while (shape->right[lane] != (int)right || shape->up[lane] != (int)up)
      lane++;
   return lane;
}

/* `count` pixels from the `first` on, counted row by row. */
struct unit {
   const struct ink_block_shape *shape;
   ink_value first;
   unsigned count;
};

/* Gives each of the unit's pixels an equal share of the lanes. */
static ink_value
spread(struct ink_builder *b, struct unit unit, ink_value value)
{
   if (!value || !ink_width(value))
      return value;
   if (ink_element_type(value) == b->i1)
      return ink_lt(b, spread(b, unit, ink_convert(b, value, b->i32)), 0);

   const unsigned width = unit.shape->width;
   int by_rows[INK_MAX_LANES], picks[INK_MAX_LANES];
   for (unsigned i = 0; i < ink_width(value); i++)
      by_rows[i] = ink_lane_in_block(unit.shape, i % width, i / width);
   value = ink_shuffle(b, value, NULL, by_rows, ink_width(value));

   if (ink_is_constant(unit.first)) {
      value = ink_slice(b, value, ink_constant_int(unit.first), unit.count);
   } else {
      value = ink_load(b, ink_vector_type(ink_element_type(value), unit.count),
                       ink_address(b, ink_park(b, value), unit.first, 4));
   }
   for (unsigned lane = 0; lane < b->lanes; lane++)
      picks[lane] = (int)(lane * unit.count / b->lanes);
   return ink_shuffle(b, value, NULL, picks, b->lanes);
}

static void
take_unit(struct ink_builder *b, const struct ink_block *block, const struct ink_fragment *whole,
          struct unit unit, ink_unit_step *step, void *data)
{
   const unsigned width = unit.shape->width;
   struct ink_fragment f;
   for (size_t i = 0; i < INK_FRAGMENT_VALUES; i++)
      ((ink_value *)&f)[i] = spread(b, unit, ((const ink_value *)whole)[i]);
   if (ink_key(b)->raster.samples > 1)
      f.mask = ink_and(b, f.mask, ink_lanes_with_samples(b, f.samples));
   if (block->covers) {
      ink_value in_unit = ink_ushr(b, ink_lane_index(b), util_logbase2(ink_key(b)->raster.samples));
      ink_value pixel = ink_add(b, unit.first, in_unit);
      const ink_value shift[] = {
         ink_add(b, ink_to_float(b, ink_and(b, pixel, width - 1)), ink_lane_sample_shifts(b, 0)),
         ink_add(b, ink_to_float(b, ink_ushr(b, pixel, util_logbase2(width))),
                 ink_lane_sample_shifts(b, 1))};
      f.mask = ink_and(b, f.mask, block->covers(b, block->primitive, block->corner, shift));
   }

   struct ink_pixels pixels = {.runs = DIV_ROUND_UP(unit.count, width)};
   ink_value column = ink_and(b, unit.first, width - 1);
   if (ink_is_constant(column)) {
      pixels.first_sample = ink_constant_int(column) * ink_key(b)->raster.samples;
      column = ink_int(b, 0);
   }
   for (unsigned run = 0; run < pixels.runs; run++) {
      ink_value row = ink_add(b, ink_ushr(b, unit.first, util_logbase2(width)), run);
      pixels.offsets[run] =
         ink_add(b, ink_mad(b, row, ink_tile_member(b, axis[1].step), block->offset), column);
   }
   step(b, &f, &pixels, ink_ushr(b, unit.first, util_logbase2(unit.count)), data);
}

void
ink_take_units(struct ink_builder *b, const struct ink_block *block, const struct ink_fragment *f,
               ink_unit_step *step, void *data)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   const unsigned lanes = b->lanes, samples = ink_key(b)->raster.samples;
   const unsigned count = MAX2(lanes / samples, 1);
   b = ink_with_lanes(b, count * samples);
   if (b->quick && count < lanes) {
      INK_FOR(b, first, 0, lanes, count)
         take_unit(b, block, f, (struct unit){&shape, first, count}, step, data);
   } else {
      for (unsigned first = 0; first < lanes; first += count)
         take_unit(b, block, f, (struct unit){&shape, ink_int(b, first), count}, step, data);
   }
}

static void
peek(struct ink_builder *b, struct ink_fragment *f, const struct ink_pixels *pixels,
     ink_value number, void *visible)
{
   ink_set(b, visible, ink_or(b, ink_get(b, visible), ink_peek_depth(b, f, pixels)));
}

static void
retire(struct ink_builder *b, struct ink_fragment *f, const struct ink_pixels *pixels,
       ink_value number, void *unused)
{
   ink_retire_unit(b, f, pixels, ink_bool(b, true));
}

static ink_value
any_visible(struct ink_builder *b, const struct ink_block *block, const struct ink_fragment *f)
{
   const unsigned width = MAX2(b->lanes, ink_key(b)->raster.samples);
   ink_value visible = ink_variable(b, ink_zero(b, ink_vector_type(b->i1, width)));
   ink_take_units(b, block, f, peek, visible);
   return ink_any(b, ink_get(b, visible));
}

bool
ink_shader_sees_coverage(const struct ink_builder *b)
{
   const struct ink_key *key = ink_key(b);
   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   return !key->raster.shaded_once &&
          (ink_leaves_traces(shader, key) || key->fragment.tests_first || shader->has_loops ||
           ink_shader_reads(shader, INK_INPUT_SAMPLE_MASK) ||
           ink_shader_reads(shader, INK_INPUT_SAMPLE) ||
           ink_shader_reads(shader, INK_INPUT_PLACES));
}

static ink_value
covered_samples(struct ink_builder *b, const struct ink_block *block)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   ink_value covered = ink_variable(b, ink_splat(b, ink_int(b, 0)));
   INK_FOR(b, sample, 0, ink_key(b)->raster.samples, 1) {
      const ink_value shift[] = {
         ink_add(b, ink_to_float(b, ink_ints(b, shape.right)), ink_shift_of_sample(b, sample, 0)),
         ink_add(b, ink_to_float(b, ink_ints(b, shape.up)), ink_shift_of_sample(b, sample, 1))};
      ink_value inside = block->covers(b, block->primitive, block->corner, shift);
      ink_set(b, covered,
              ink_or(b, ink_get(b, covered), ink_select(b, inside, ink_shl(b, 1, sample), 0)));
   }
   return ink_get(b, covered);
}

/* The queue is where tests that come before the shader leave their outcome. */
static void
draw_through_queue(struct ink_builder *b, const struct ink_block *block, struct ink_fragment *f)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   struct ink_fragment_queue queue;
   ink_fragment_queue_init(b, &queue);
   f->offset = ink_mad(b, ink_ints(b, shape.up), ink_tile_member(b, axis[1].step),
                       ink_add(b, block->offset, ink_ints(b, shape.right)));
   ink_queue_fragments(b, &queue, ink_int(b, 0), f, NULL);
   ink_draw_queue(b, &queue, ink_int(b, b->lanes), NULL);
}

void
ink_draw_block(struct ink_builder *b, const struct ink_block *given, struct ink_fragment *f)
{
   const struct ink_key *key = ink_key(b);
   struct ink_block block = *given;
   if (block.covers && ink_shader_sees_coverage(b)) {
      f->samples = covered_samples(b, &block);
      block.covers = NULL;
   }

   /* An idle lane's pixel is not covered, and this shader will not notice it. */
   if (block.covers)
      f->mask = ink_bool(b, true);
   ink_trim_fragments(b, f);
   if (key->fragment.tests_first) {
      draw_through_queue(b, &block, f);
      return;
   }

   ink_label branch = NULL;
   if (!key->raster.shaded_once) {
      if (f->samples)
         f->mask = ink_and(b, f->mask, ink_ne(b, f->samples, 0));
      if (key->fragment.early_depth)
         branch = ink_if_begin(b, any_visible(b, &block, f));
      ink_shade_for_retiring(b, f);
   }
   ink_take_units(b, &block, f, retire, NULL);
   if (branch)
      ink_if_end(b, branch);
}
