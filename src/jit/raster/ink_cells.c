/* SPDX-License-Identifier: MIT
 * Draws lines and triangles with full lanes, by cutting them into equal pieces.
 *
 * A primitive is some rows; a row has a span of pixels; a span is some cells of four fragments.
 * Each step down is a list of entries, in the order of drawing, and each loop takes a vector of
 * entries whichever primitives they belong to:
 *
 *    records -> rows -> cells -> queue of fragments -> shader -> target
 *    a lane is: a primitive, a row, a cell, a fragment, a fragment or a sample
 *
 * So there is no scalar work for a primitive and no branch on its size, and a lane finds its
 * primitive by an index in its entry. The loops are short, which lets the processor overlap their
 * turns. No fragment's value depends on what shares its vector.
 *
 * The routes that only test cut the spans into blocks of 4x2 pixels in place of cells, and take
 * those straight to the stencil and depth tests. INK_ROUTE_DEFERRED starts from the cells that were
 * left visible; see tile/ink_visibility.c.
 *
 * Records are taken in chunks, each of which has its own lists. Large primitives are quicker
 * without all this; see ink_large.c.
 */
#include "jit/raster/ink_raster.h"

#include "jit/ir/ink_compress.h"
#include "jit/ir/ink_list.h"
#include "jit/shader/ink_shader.h"

#define MOST_RECORDS        INK_CHUNK_RECORDS
#define MOST_PREPARED_WORDS 3072

/* Spans are listed until there are this many cells, so that few vectors of them are partly idle. */
#define ENOUGH_CELLS 192

/* A span of this many blocks gets its own loop. In a shorter one, the mispredicted branch at its
 * end would cost more than the blocks save by sharing their setup.
 */
#define LONG_SPAN 6

/* In cells. Shorter lines mostly start with a dash and end in it, so looking for gaps would not
 * pay.
 */
#define LONG_PRIMITIVE 4

#define X_BITS       INK_ENTRY_Y_SHIFT
#define RECORD_SHIFT INK_ENTRY_RECORD_SHIFT

static const int in_order[INK_MAX_LANES] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                            11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                            22, 23, 24, 25, 26, 27, 28, 29, 30, 31};

struct loop {
   const struct ink_shape_emitters *shape;
   struct ink_cell_shape cell;
   ink_value rows, cells, notes; /* the lists */
   struct ink_primitive_table primitives;
   struct ink_fragment_queue queue;
};

static ink_value
entry_at(struct ink_builder *b, ink_value list, ink_value index)
{
   return ink_address(b, list, index, 4);
}

/* An entry names its primitive by a place in the table, counted in this many bytes. In the lists
 * that C code reads or writes, a place is a record's number.
 */
static unsigned
place_unit(const struct ink_builder *b, const struct loop *loop)
{
   const enum ink_route route = ink_key(b)->route;
   const bool is_shared = route == INK_ROUTE_VISIBILITY || route == INK_ROUTE_DEFERRED;
   return is_shared ? ink_table_step(&loop->primitives.rows) : 1;
}

static ink_value
place_of(struct ink_builder *b, ink_value list, ink_value index, unsigned further)
{
   const size_t high_half = UTIL_ARCH_LITTLE_ENDIAN ? 2 : 0;
   return ink_load(b, b->i16,
                   ink_offset(b, entry_at(b, list, index), sizeof(uint32_t) * further + high_half));
}

static ink_value
pick_entries(struct ink_builder *b, ink_value list, ink_value first, const int *picks)
{
   return ink_shuffle(b, ink_load_ints(b, entry_at(b, list, first)), NULL, picks, b->lanes);
}

/* The primitives of a vector of entries. */
static const ink_value *
load_primitives(struct ink_builder *b, const struct loop *loop, ink_value list, ink_value first,
                const int *picks)
{
   struct ink_table_places places = {
      .vector = ink_ushr(b, pick_entries(b, list, first, picks), RECORD_SHIFT),
      .unit = place_unit(b, loop),
   };
   for (unsigned lane = 0; lane < b->lanes; lane++)
      places.lanes[lane] = place_of(b, list, first, picks[lane]);
   return ink_primitives_at(b, &loop->primitives, &places);
}

/* Returns the number of rows. */
static ink_value
list_rows(struct ink_builder *b, struct loop *loop, ink_value records, ink_value count)
{
   struct ink_list rows = {loop->rows, .length = ink_variable(b, ink_int(b, 0))};
   INK_FOR(b, i, 0, count, b->lanes) {
      ink_value live = ink_lanes_before(b, i, count);
      const ink_value *primitive = ink_take_primitives(b, &loop->primitives, records, i, live);
      ink_value entries =
         ink_mul(b, ink_add(b, i, ink_lane_index(b)),
                 ink_table_step(&loop->primitives.rows) / place_unit(b, loop) << RECORD_SHIFT);
      if (!loop->shape->rows) {
         ink_store(b, entry_at(b, loop->rows, i), entries);
      } else {
         const struct ink_range range = loop->shape->rows(b, primitive);
         ink_append_runs(b, &rows, ink_or(b, entries, ink_shl(b, range.first, X_BITS)), NULL,
                         ink_count_steps(b, range, loop->cell.height, live),
                         loop->cell.height << X_BITS);
      }
   }

   ink_value length = loop->shape->rows ? ink_get(b, rows.length) : count;
   ink_store(b, entry_at(b, loop->rows, length), ink_splat(b, ink_int(b, 0)));
   return length;
}

/* Takes rows from the variable `next` on, and returns how many cells they have. */
static ink_value
list_cells(struct ink_builder *b, struct loop *loop, ink_value next, ink_value row_count)
{
   struct ink_list cells = {loop->cells, loop->notes, ink_variable(b, ink_int(b, 0))};
   ink_label head = ink_do(b);
   ink_value first = ink_get(b, next), note = NULL;

   ink_value entries = ink_load_ints(b, entry_at(b, loop->rows, first));
   const struct ink_range span = loop->shape->span(
      b, load_primitives(b, loop, loop->rows, first, in_order), ink_entry_y(b, entries), &note);
   ink_append_runs(
      b, &cells, ink_add(b, entries, ink_add(b, span.first, INK_CELL)), note,
      ink_count_steps(b, span, loop->cell.width, ink_lanes_before(b, first, row_count)),
      loop->cell.width);

   ink_set(b, next, ink_add(b, first, b->lanes));
   ink_value length = ink_get(b, cells.length);
   ink_while(b, head,
             ink_and(b, ink_lt(b, ink_get(b, next), row_count), ink_lt(b, length, ENOUGH_CELLS)));

   ink_store(b, entry_at(b, loop->cells, length), ink_splat(b, ink_int(b, 0)));
   if (note)
      ink_store(b, entry_at(b, loop->notes, length), ink_splat(b, ink_int(b, 0)));
   return length;
}

static ink_value
has_long_primitives(struct ink_builder *b, const struct loop *loop, ink_value count)
{
   const ink_value ends[] = {ink_int(b, 0), ink_max(b, ink_sub(b, count, 1), 0)};
   ink_value places[2];
   for (unsigned i = 0; i < 2; i++)
      places[i] = ink_zero_extend(b, place_of(b, loop->cells, ends[i], 0), b->i32);
   const unsigned step = ink_table_step(&loop->primitives.rows) / place_unit(b, loop);
   return ink_gt(b, ink_mul(b, count, step),
                 ink_mul(b, ink_add(b, ink_sub(b, places[1], places[0]), step), LONG_PRIMITIVE));
}

/* Shortens the list in place, and returns its new length. */
static ink_value
drop_empty_cells(struct ink_builder *b, struct loop *loop, ink_value count)
{
   ink_value length = ink_variable(b, ink_int(b, 0));
   INK_FOR(b, first, 0, count, b->lanes) {
      ink_value entries = ink_load_ints(b, entry_at(b, loop->cells, first)),
                at = ink_get(b, length);
      ink_value may_cover = loop->shape->may_cover(
         b, load_primitives(b, loop, loop->cells, first, in_order),
         (struct ink_cells){ink_entry_x(b, entries), ink_entry_y(b, entries)});
      ink_value kept = ink_mask_bits(b, ink_and(b, may_cover, ink_lanes_before(b, first, count)));
      ink_store(b, entry_at(b, loop->cells, at), ink_compress(b, entries, kept));
      ink_set(b, length, ink_add(b, at, ink_count_bits(b, kept)));
   }
   ink_store(b, entry_at(b, loop->cells, ink_get(b, length)), ink_splat(b, ink_int(b, 0)));
   return ink_get(b, length);
}

/* Covers a vector of cells, with a cell in each lane. */
static void
cover(struct ink_builder *b, struct loop *loop, ink_value first, ink_value at)
{
   int picks[INK_MAX_LANES] = {0};
   for (unsigned lane = 0; lane < b->lanes; lane++)
      picks[lane] = (int)ink_cell_in_lane(b, lane);
   const ink_value *primitive = load_primitives(b, loop, loop->cells, first, picks);
   ink_value entries = pick_entries(b, loop->cells, first, picks);
   const struct ink_cells cells = {ink_entry_x(b, entries), ink_entry_y(b, entries),
                                   pick_entries(b, loop->notes, first, picks)};

   struct ink_fragment steps[INK_CELL] = {0};
   if (loop->shape->cover_cells)
      loop->shape->cover_cells(b, primitive, cells, steps);
   else
      ink_place_cells(b, cells.x, cells.y, steps);
   for (unsigned i = 0; i < INK_CELL; i++) {
      if (!loop->shape->cover_cells)
         loop->shape->cover_pixels(b, primitive, cells.note, &steps[i]);
      ink_trim_fragments(b, &steps[i]);
   }
   ink_queue_cells(b, &loop->queue, at, steps);
}

static void
draw_listed_cells(struct ink_builder *b, struct loop *loop, ink_value count)
{
   const unsigned at_once = loop->queue.capacity / INK_CELL;
   INK_FOR(b, first, 0, count, at_once) {
      ink_value end = ink_min(b, ink_add(b, first, at_once), count);
      INK_FOR(b, cell, first, end, b->lanes)
         cover(b, loop, cell, ink_mul(b, ink_sub(b, cell, first), INK_CELL));
      ink_draw_queue(b, &loop->queue, ink_mul(b, ink_sub(b, end, first), INK_CELL));
   }
}

static ink_value
block_list(struct ink_builder *b, size_t member)
{
   return ink_offset(b, ink_tile_member(b, blocks), member);
}

/* `listed` is a variable with the length of the call's list. */
static void
list_if_passed(struct ink_builder *b, ink_value listed, ink_value entry, ink_value passed)
{
   ink_value at = ink_get(b, listed), wide = ink_zero_extend(b, at, b->i64);
   ink_store(b, entry_at(b, block_list(b, offsetof(struct ink_block_list, entries)), wide), entry);
   ink_store(b, ink_address(b, block_list(b, offsetof(struct ink_block_list, masks)), wide, 8),
             passed);
   ink_set(b, listed, ink_add(b, at, ink_zero_extend(b, ink_ne(b, passed, 0), b->i32)));
}

/* The primitive of the block at the variable `next`. */
static const ink_value *
next_primitive(struct ink_builder *b, const struct loop *loop, ink_value next)
{
   return ink_primitive_at(b, &loop->primitives, place_of(b, loop->cells, ink_get(b, next), 0),
                           place_unit(b, loop));
}

/* Takes one block, or the rest of its span too, and moves the variable `next` past them. `listed`
 * may be NULL. */
static void
test_next(struct ink_builder *b, struct loop *loop, const ink_value *primitive, ink_value next,
          bool whole_span, ink_value listed)
{
   static const int right[] = {0, 1, 2, 3, 0, 1, 2, 3}, up[] = {0, 0, 0, 0, 1, 1, 1, 1};
   ink_value index = ink_get(b, next);
   ink_value entry = ink_load(b, b->i32, entry_at(b, loop->cells, index));
   ink_value note = ink_load(b, b->i32, entry_at(b, loop->notes, index));
   ink_value entries =
      ink_add(b, entry, ink_add(b, ink_ints(b, right), ink_shl(b, ink_ints(b, up), X_BITS)));
   ink_value xs = ink_variable(b, ink_and(b, entries, BITFIELD_MASK(X_BITS)));
   ink_value y = ink_add(b, ink_entry_y(b, entries), ink_grid_corner(b, 1));
   ink_value offset = ink_add(
      b, ink_mad(b, ink_entry_y(b, entry), ink_tile_member(b, axis[1].step), ink_entry_x(b, entry)),
      ink_pixel_offset(b, ink_grid_corner(b, 0), ink_grid_corner(b, 1)));

   ink_value done = ink_variable(b, ink_int(b, 0));
   ink_label head = ink_do(b);
   ink_value pixels = ink_get(b, done), x = ink_get(b, xs);
   struct ink_fragment f = {.x = ink_add(b, x, ink_sub(b, ink_grid_corner(b, 0), INK_CELL)),
                            .y = y,
                            .offset = ink_add(b, offset, pixels)};
   ink_value passed = loop->shape->test_block(b, primitive, note, &f);
   if (listed)
      list_if_passed(b, listed, ink_add(b, entry, pixels), passed);
   ink_set(b, xs, ink_add(b, x, INK_BLOCK_WIDTH));
   ink_set(b, done, ink_add(b, pixels, INK_BLOCK_WIDTH));
   ink_set(b, next, ink_add(b, ink_get(b, next), 1));
   ink_value following = ink_load(b, b->i32, entry_at(b, loop->cells, ink_get(b, next)));
   ink_while(b, head,
             whole_span ? ink_eq(b, following, ink_add(b, entry, ink_get(b, done)))
                        : ink_bool(b, false));
}

static void
test_block_or_span(struct ink_builder *b, struct loop *loop, ink_value next, ink_value count,
                   ink_value listed)
{
   ink_value first = ink_get(b, next), entry = ink_load(b, b->i32, entry_at(b, loop->cells, first));
   ink_value last = ink_load(
      b, b->i32, entry_at(b, loop->cells, ink_min(b, ink_add(b, first, LONG_SPAN - 1), count)));
   ink_label branch =
      ink_if_begin(b, ink_eq(b, last, ink_add(b, entry, (LONG_SPAN - 1) * INK_BLOCK_WIDTH)));
   test_next(b, loop, next_primitive(b, loop, next), next, true, listed);
   branch = ink_else(b, branch);
   test_next(b, loop, next_primitive(b, loop, next), next, false, listed);
   ink_if_end(b, branch);
}

/* With samples, a primitive's blocks share far more work than a span's do besides. */
static void
test_blocks_of_primitive(struct ink_builder *b, struct loop *loop, ink_value next, ink_value count,
                         ink_value listed)
{
   ink_value place = place_of(b, loop->cells, ink_get(b, next), 0);
   const ink_value *primitive = next_primitive(b, loop, next);
   ink_label head = ink_do(b);
   test_next(b, loop, primitive, next, false, listed);
   ink_while(b, head,
             ink_and(b, ink_eq(b, place_of(b, loop->cells, ink_get(b, next), 0), place),
                     ink_lt(b, ink_get(b, next), count)));
}

static void
test_blocks(struct ink_builder *b, struct loop *loop, ink_value count, ink_value listed)
{
   b = ink_with_lanes(b, INK_BLOCK_WIDTH * INK_BLOCK_HEIGHT);
   ink_value next = ink_variable(b, ink_int(b, 0));
   INK_IF(b, ink_gt(b, count, 0)) {
      ink_label head = ink_do(b);
      if (ink_key(b)->raster.samples > 1)
         test_blocks_of_primitive(b, loop, next, count, listed);
      else
         test_block_or_span(b, loop, next, count, listed);
      ink_while(b, head, ink_lt(b, ink_get(b, next), count));
   }
}

/* Goes on from the row where the last call broke off. */
static void
list_blocks(struct ink_builder *b, struct loop *loop, ink_value row_count)
{
   ink_value length = block_list(b, offsetof(struct ink_block_list, count)),
             next_row = block_list(b, offsetof(struct ink_block_list, next_row));
   ink_value listed = ink_variable(b, ink_load(b, b->i32, length)),
             next = ink_variable(b, ink_load(b, b->i32, next_row));

   ink_label head = ink_do(b);
   test_blocks(b, loop, list_cells(b, loop, next, row_count), listed);
   ink_value has_more = ink_lt(b, ink_get(b, next), row_count);
   ink_while(b, head, ink_and(b, has_more, ink_lt(b, ink_get(b, listed), INK_ENOUGH_BLOCKS)));

   ink_store(b, length, ink_get(b, listed));
   ink_store(b, next_row, ink_select(b, has_more, ink_get(b, next), 0));
}

static void
draw_rows(struct ink_builder *b, struct loop *loop, ink_value row_count)
{
   ink_value next = ink_variable(b, ink_int(b, 0));
   ink_label head = ink_do(b);
   ink_value count = list_cells(b, loop, next, row_count);
   if (ink_key(b)->fragment.skips_gaps && ink_permutes_natively(b)) {
      ink_value left = ink_variable(b, count);
      INK_IF(b, has_long_primitives(b, loop, count))
         ink_set(b, left, drop_empty_cells(b, loop, count));
      count = ink_get(b, left);
   }
   if (ink_key(b)->route == INK_ROUTE_DEPTH_ONLY)
      test_blocks(b, loop, count, NULL);
   else
      draw_listed_cells(b, loop, count);
   ink_while(b, head, ink_lt(b, ink_get(b, next), row_count));
}

/* INK_ROUTE_DEFERRED is given its cells, and the addresses of their records. */
static void
draw_given_cells(struct ink_builder *b, struct loop *loop)
{
   ink_value list = ink_tile_member(b, cells);
   ink_value records = ink_offset(b, list, offsetof(struct ink_cell_list, records));
   INK_FOR(b, i, 0, ink_tile_member(b, count), b->lanes) {
      ink_value addresses[INK_MAX_LANES], record[INK_MAX_RECORD_WORDS];
      for (unsigned lane = 0; lane < b->lanes; lane++)
         addresses[lane] =
            ink_load(b, b->pointer, ink_address(b, records, ink_add(b, i, lane), sizeof(void *)));
      ink_gather_rows(b, addresses, record, ink_layout(b)->words);
      ink_prepare_primitives(b, &loop->primitives, record, i, ink_bool(b, true));
   }

   loop->cells = ink_offset(b, list, offsetof(struct ink_cell_list, entries));
   loop->notes = ink_offset(b, list, offsetof(struct ink_cell_list, samples));
   ink_fragment_queue_init(b, &loop->queue);
   draw_listed_cells(b, loop, ink_member(b, list, struct ink_cell_list, count));
}

static unsigned
choose_chunk(const struct ink_builder *b)
{
   const unsigned prepared_words = 4 * ink_count_components(&ink_key(b)->varyings) + 24;

   if (ink_only_tests(ink_key(b)) || ink_key(b)->route == INK_ROUTE_DEFERRED)
      return MOST_RECORDS;

   /* An earlier fragment of the same pixel must not be waiting in the queue. */
   if (ink_needs_pixel_order(ink_fn(b)->fragment_shader))
      return 1;
   return CLAMP(MOST_PREPARED_WORDS / prepared_words & ~(b->lanes - 1), b->lanes, MOST_RECORDS);
}

static void
draw_chunks(struct ink_builder *b, struct loop *loop)
{
   const unsigned tile_size = 1 << ink_max_tile_shift(ink_key(b)->raster.samples);
   const unsigned most_cells = ENOUGH_CELLS + b->lanes * (tile_size / loop->cell.width + 4);
   loop->rows = ink_stack_words(b, loop->primitives.size * (loop->shape->rows ? INK_MOST_ROWS : 1) +
                                      2 * b->lanes);
   loop->cells = ink_stack_words(b, most_cells);
   loop->notes = ink_stack_words(b, most_cells);
   if (!ink_only_tests(ink_key(b)))
      ink_fragment_queue_init(b, &loop->queue);

   ink_value count = ink_tile_member(b, count);
   INK_FOR(b, first, 0, count, loop->primitives.size) {
      ink_value records =
         ink_address(b, ink_tile_member(b, records), first, 4 * ink_layout(b)->words);
      ink_value in_chunk = ink_min(b, ink_sub(b, count, first), loop->primitives.size);
      ink_prefetch_varyings(b, records, in_chunk);
      ink_value row_count = list_rows(b, loop, records, in_chunk);
      if (ink_key(b)->route == INK_ROUTE_VISIBILITY)
         list_blocks(b, loop, row_count);
      else
         draw_rows(b, loop, row_count);
   }
}

void
ink_draw_cells(struct ink_builder *b, const struct ink_shape_emitters *shape)
{
   assert(shape->test_block || !ink_only_tests(ink_key(b)));
   struct loop loop = {shape, ink_cell_shape(ink_key(b))};
   ink_primitive_table_init(b, &loop.primitives, shape, choose_chunk(b));
   if (ink_key(b)->route == INK_ROUTE_DEFERRED)
      draw_given_cells(b, &loop);
   else
      draw_chunks(b, &loop);
}
