/* SPDX-License-Identifier: MIT
 * Takes a block from coverage to the target in registers. No two of its fragments share a pixel, so
 * it is a group for the output merger, and needs no queue to keep it in order.
 */
#include "jit/raster/ink_raster.h"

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

/* From the order of quads to that of rows, and back: it only swaps lanes. */
static void
swap_lane_order(struct ink_builder *b, struct ink_fragment *f)
{
   if (!ink_key(b)->fragment.needs_quads)
      return;

   const struct ink_block_shape shape = ink_block_shape(b);
   int picks[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      picks[lane] = shape.up[lane] * (int)shape.width + shape.right[lane];
   ink_shuffle_fragments(b, f, picks);
}

struct ink_block
ink_block_at(struct ink_builder *b, ink_value offset)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   struct ink_block block = {shape.width};
   for (unsigned row = 0; row < shape.height; row++)
      block.offsets[row] = ink_mad(b, row, ink_tile_member(b, axis[1].step), offset);
   return block;
}

void
ink_block_group(struct ink_builder *b, const struct ink_block *block, const struct ink_fragment *f,
                struct ink_group *group)
{
   *group = (struct ink_group){*f, b->lanes, block->run_length, .coverage = block->coverage};
   for (unsigned run = 0; run < b->lanes / block->run_length; run++)
      group->offsets[run] = block->offsets[run];
   swap_lane_order(b, &group->fragments);
}

static ink_value
covered_samples(struct ink_builder *b, struct ink_late_coverage coverage)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   ink_value covered = ink_variable(b, ink_splat(b, ink_int(b, 0)));
   INK_FOR(b, sample, 0, ink_key(b)->raster.samples, 1) {
      const ink_value shift[] = {
         ink_add(b, ink_to_float(b, ink_ints(b, shape.right)), ink_shift_of_sample(b, sample, 0)),
         ink_add(b, ink_to_float(b, ink_ints(b, shape.up)), ink_shift_of_sample(b, sample, 1))};
      ink_value inside = coverage.covers(b, coverage.primitive, shift);
      ink_set(b, covered,
              ink_or(b, ink_get(b, covered), ink_select(b, inside, ink_shl(b, 1, sample), 0)));
   }
   return ink_get(b, covered);
}

/* Leaves the fragments what passes early tests. Returns whether the shader has anything to do. */
static ink_value
test_before_shader(struct ink_builder *b, const struct ink_block *block, struct ink_fragment *f)
{
   struct ink_group group;
   ink_block_group(b, block, f, &group);
   if (!ink_key(b)->fragment.early_tests)
      return ink_any_visible(b, &group);

   struct ink_fragment passed = {.samples = ink_test_early(b, &group)};
   swap_lane_order(b, &passed);
   f->mask = ink_ne(b, passed.samples, 0);
   if (ink_key(b)->raster.samples > 1)
      f->samples = passed.samples;
   return ink_any(b, f->mask);
}

void
ink_draw_block(struct ink_builder *b, struct ink_block block, struct ink_fragment *f)
{
   const struct ink_key *key = ink_key(b);
   if (block.coverage.covers && key->fragment.sees_coverage) {
      f->samples = covered_samples(b, block.coverage);
      block.coverage.covers = NULL;
   }

   /* The late coverage leaves out the idle lanes too, and this shader cannot tell. */
   if (block.coverage.covers)
      f->mask = ink_bool(b, true);
   ink_trim_fragments(b, f);

   ink_label branch = NULL;
   if (ink_runs_shader(key)) {
      if (f->samples)
         f->mask = ink_and(b, f->mask, ink_ne(b, f->samples, 0));
      if (key->fragment.early_depth)
         branch = ink_if_begin(b, test_before_shader(b, &block, f));
      ink_shade_for_merger(b, f);
   }

   struct ink_group group;
   ink_block_group(b, &block, f, &group);
   ink_merge(b, &group);
   if (branch)
      ink_if_end(b, branch);
}
