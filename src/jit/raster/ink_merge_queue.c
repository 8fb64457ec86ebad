/* SPDX-License-Identifier: MIT
 * Cuts the queue into groups for the output merger.
 *
 * The fragments of a cell are on different pixels, so a cell is a group. Where the merger has
 * enough arithmetic to gain from a wider vector, two cells are, unless they overlap. A wide line's
 * cell stands for many pixels, and gives several groups. With samples a cell is several units, and
 * a thin line leaves many of them empty, so the others are listed first.
 */
#include "jit/raster/ink_fragment_queue.h"

#include "jit/ir/ink_compress.h"

/* More cells than two would cost more to check for overlaps than they save. */
#define PAIR (2 * INK_CELL)

/* `count` fragments from the cell at `at` on. */
static void
take_group(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
           unsigned count, struct ink_group *group)
{
   const struct ink_cell_shape cell = ink_cell_shape(ink_key(b));
   *group = (struct ink_group){.count = count,
                               .run_length = cell.form == INK_CELL_SCATTERED ? 1 : cell.width};
   for (unsigned run = 0; run < count / group->run_length; run++)
      group->offsets[run] = ink_queued_offset(b, queue, at, run * group->run_length);

   ink_take_fragments(ink_with_lanes(b, count), queue, at, &group->fragments);
   if (ink_key(b)->raster.samples > 1)
      group->fragments.mask = ink_bool(b, true); /* the samples tell */
}

/* Of a y-major line. A group is four pixels each of two fragments. */
static void
merge_along_x(struct ink_builder *b, const struct ink_group *cell)
{
   struct ink_builder *pair = ink_with_lanes(b, PAIR);
   const unsigned tile_size = 1 << ink_max_tile_shift(ink_key(b)->raster.samples);
   ink_value width = ink_min(b, ink_convert(b, ink_constant(b, line_width), b->i32), tile_size);

   INK_FOR(b, x, 0, width, INK_CELL) {
      for (unsigned first = 0; first < INK_CELL; first += 2) {
         struct ink_group group = {cell->fragments, PAIR, INK_CELL};
         for (unsigned i = 0; i < 2; i++)
            group.offsets[i] = ink_add(b, cell->offsets[first + i], x);

         struct ink_fragment *f = &group.fragments;
         ink_spread_fragments(pair, f, first, 2);
         ink_value pixel = ink_add(pair, x, ink_and(pair, ink_lane_index(pair), INK_CELL - 1));
         f->mask = ink_and(pair, f->mask, ink_lt(pair, pixel, f->repeats));
         ink_merge(b, &group);
      }
   }
}

/* Of an x-major line. A group is two rows of all four fragments. */
static void
merge_along_y(struct ink_builder *b, const struct ink_group *cell, ink_value rows)
{
   struct ink_builder *pair = ink_with_lanes(b, PAIR);
   struct ink_group group = {cell->fragments, PAIR, INK_CELL};
   struct ink_fragment *f = &group.fragments;
   ink_shuffle_fragments(pair, f, (const int[]){0, 1, 2, 3, 0, 1, 2, 3});

   const struct ink_biased_range covered = ink_bias_range(pair, f->rise, f->repeats);
   ink_value live = f->mask, step = ink_tile_member(b, axis[1].step);
   ink_value offset = ink_variable(b, cell->offsets[0]);
   ink_value row = ink_variable(b, ink_ushr(pair, ink_lane_index(pair), 2));
   INK_FOR(b, y, 0, rows, 2) {
      group.offsets[0] = ink_get(b, offset);
      group.offsets[1] = ink_add(b, group.offsets[0], step);
      f->mask = ink_and(pair, live, ink_in_range(pair, covered, ink_get(b, row)));
      ink_merge(b, &group);
      ink_set(b, offset, ink_add(b, group.offsets[1], step));
      ink_set(b, row, ink_add(pair, ink_get(b, row), 2));
   }
}

static void
merge_wide_cell(struct ink_builder *b, const struct ink_group *cell)
{
   assert(cell->run_length == 1 && cell->fragments.repeats);
   ink_value rows = ink_lane(b, cell->fragments.rows, 0);
   ink_label branch = ink_if_begin(b, ink_lt(b, rows, 0));
   merge_along_x(b, cell);
   branch = ink_else(b, branch);
   merge_along_y(b, cell, rows);
   ink_if_end(b, branch);
}

/* A second cell that overlaps the first is sent to the margin, and starts the next pair. */
static void
merge_pairs(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   ink_value next = ink_variable(b, ink_int(b, 0));
   ink_label head = ink_do(b);
   ink_value at = ink_get(b, next);
   struct ink_group group;
   take_group(b, queue, at, PAIR, &group);

   const unsigned reach = group.run_length - 1, second = INK_CELL / group.run_length;
   ink_value place = ink_variable(b, group.offsets[second]);
   ink_value apart = ink_add(b, ink_sub(b, group.offsets[second], group.offsets[0]), reach);
   ink_set(b, next, ink_add(b, at, PAIR));
   INK_IF_RARELY(b, ink_ult(b, apart, 2 * reach + 1)) {
      ink_set(b, place, ink_idle_offset(b, ink_int(b, 0)));
      ink_set(b, next, ink_add(b, at, INK_CELL));
   }
   for (unsigned run = 2 * second; run-- > second;)
      group.offsets[run] =
         ink_add(b, ink_get(b, place), ink_sub(b, group.offsets[run], group.offsets[second]));

   if (ink_counts_live_lanes(ink_key(b))) {
      ink_value in_place = ink_lanes_before(ink_with_lanes(b, PAIR), at, ink_get(b, next));
      group.fragments.mask = ink_and(b, group.fragments.mask, in_place);
   }
   ink_merge(b, &group);
   ink_while(b, head, ink_lt(b, ink_get(b, next), count));
}

static bool
gains_from_pairs(const struct ink_builder *b)
{
   const struct ink_key *key = ink_key(b);
   const bool only_stores = !key->color.written || (key->color.packed && !ink_reads_target(key, 0));
   return !only_stores && b->lanes >= PAIR && key->raster.samples == 1 &&
          ink_cell_shape(key).form != INK_CELL_SCATTERED;
}

/* For each of a vector of units from the fragment `at` on, the union of its fragments' samples. */
static ink_value
samples_of_units(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                 unsigned size)
{
   if (size == 1)
      return ink_load_ints(b, ink_queued_coverage(b, queue, at));

   const unsigned half = size / 2;
   ink_value low = samples_of_units(b, queue, at, half);
   ink_value high = samples_of_units(b, queue, ink_add(b, at, half * b->lanes), half);
   int picks[2][INK_MAX_LANES];
   for (int i = 0; i < 2 * (int)b->lanes; i++)
      picks[i % 2][i / 2] = i;
   return ink_or(b, ink_shuffle(b, low, high, picks[0], b->lanes),
                 ink_shuffle(b, low, high, picks[1], b->lanes));
}

/* An entry has two halves: where a unit starts in the queue, and in the tile. Returns their number.
 */
static ink_value
list_live_units(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count,
                unsigned size, ink_value list)
{
   ink_value firsts = ink_mul(b, ink_lane_index(b), size),
             columns = ink_and(b, firsts, INK_CELL - 1);
   ink_value length = ink_variable(b, ink_int(b, 0)), places = ink_variable(b, firsts);
   INK_FOR(b, at, 0, count, size * b->lanes) {
      ink_value place = ink_get(b, places), listed = ink_get(b, length);
      ink_value offset =
         ink_add(b, ink_queued_cell_offsets(b, queue, at, size * b->lanes / INK_CELL), columns);
      ink_value live =
         ink_mask_bits(b, ink_and(b, ink_gt(b, samples_of_units(b, queue, at, size), 0),
                                  ink_lt(b, place, count)));
      ink_store(b, ink_address(b, list, ink_zero_extend(b, listed, b->i64), 4),
                ink_compress(b, ink_or(b, place, ink_shl(b, offset, 16)), live));
      ink_set(b, length, ink_add(b, listed, ink_count_bits(b, live)));
      ink_set(b, places, ink_add(b, place, size * b->lanes));
   }
   return ink_get(b, length);
}

static void
merge_live_units(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   struct ink_group group = {.count = INK_CELL};
   group.count = group.run_length = ink_unit_size(b, &group);
   ink_value list = ink_stack_words(b, queue->capacity / group.count + b->lanes);

   INK_FOR(b, i, 0, list_live_units(b, queue, count, group.count, list), 1) {
      ink_value halves[2];
      for (size_t half = 0; half < 2; half++) {
         ink_value address = ink_offset(b, ink_address(b, list, i, 4), half * sizeof(uint16_t));
         halves[half] = ink_zero_extend(b, ink_load(b, b->i16, address), b->i32);
      }
      ink_take_rest_of_cell(b, queue, halves[0], &group.fragments);
      group.fragments.mask = ink_bool(b, true); /* the samples tell */
      group.offsets[0] = halves[1];
      ink_merge(b, &group);
   }
}

void
ink_merge_queue(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   if (ink_key(b)->fragment.lists_units && ink_permutes_natively(b)) {
      merge_live_units(b, queue, count);
      return;
   }
   if (gains_from_pairs(b)) {
      merge_pairs(b, queue, count);
      return;
   }

   INK_FOR(b, at, 0, count, INK_CELL) {
      struct ink_group cell;
      take_group(b, queue, at, INK_CELL, &cell);
      if (ink_key(b)->route == INK_ROUTE_WIDE_LINES)
         merge_wide_cell(b, &cell);
      else
         ink_merge(b, &cell);
   }
}

void
ink_test_queue_early(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   INK_FOR(b, at, 0, count, INK_CELL) {
      struct ink_group cell;
      take_group(b, queue, at, INK_CELL, &cell);
      ink_store(b, ink_queued_coverage(b, queue, at), ink_test_early(b, &cell));
   }
}

/* Nothing is written, so here the fragments of a group may share pixels. */
ink_value
ink_any_queued_visible(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   if (ink_key(b)->fragment.early_tests)
      return ink_any(b, ink_ne(b, ink_load_ints(b, ink_queued_coverage(b, queue, at)), 0));

   const unsigned count = ink_key(b)->raster.samples > 1 ? INK_CELL : b->lanes;
   ink_value visible = ink_variable(b, ink_bool(b, false));
   INK_FOR(b, i, 0, b->lanes, count) {
      struct ink_group group;
      take_group(b, queue, ink_add(b, at, i), count, &group);
      ink_set(b, visible, ink_or(b, ink_get(b, visible), ink_any_visible(b, &group)));
   }
   return ink_get(b, visible);
}
