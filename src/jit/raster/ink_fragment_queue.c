/* SPDX-License-Identifier: MIT
 * Keeps each value that the fragments have in an array of its own. On a multisampled target a
 * fragment's mask travels in its sample bits. A cell in a row or a quad has one offset, its first
 * fragment's.
 */
#include "jit/raster/ink_fragment_queue.h"

#include "jit/ir/ink_expression.h"
#include "jit/shader/ink_shader.h"

/* The queue shares the first-level cache with the tile's pixels. */
#define MOST_FRAGMENTS 256
#define MOST_WORDS     3072

#define INDEX_OF(member) (offsetof(struct ink_fragment, member) / sizeof(ink_value))

void
ink_fragment_queue_init(struct ink_builder *b, struct ink_fragment_queue *queue)
{
   const struct ink_key *key = ink_key(b);
   assert(ink_runs_shader(key));
   const unsigned others = 6, at_once = INK_CELL * b->lanes;
   const bool has_more = key->fragment.has_neighbours || ink_fn(b)->fragment_shader->reads_slopes;
   const unsigned words = ink_count_components(&key->varyings) * (has_more ? 3 : 1) + others;
   memset(queue, 0, sizeof(*queue));
   queue->capacity = MAX2(MIN2(MOST_FRAGMENTS, MOST_WORDS / words) / at_once, 1) * at_once;
   /* The odd number of cache lines spreads the arrays over the cache. */
   queue->room = queue->capacity + 3 * INK_MAX_LANES;
}

unsigned
ink_cell_in_lane(const struct ink_builder *b, unsigned lane)
{
   return lane % 4 * (b->lanes / 4) + lane / 4;
}

static void
fold_mask(struct ink_builder *b, struct ink_fragment *f)
{
   const unsigned samples = ink_key(b)->raster.samples;
   if (samples > 1) {
      f->samples =
         ink_select(b, f->mask, f->samples ? f->samples : ink_int(b, BITFIELD_MASK(samples)), 0);
      f->mask = NULL;
   }
}

static bool
is_shared(const struct ink_queued_value *queued, ink_value value)
{
   return !value || (!queued->array && ink_is_constant(value) && !ink_width(value));
}

/* Makes sure that the value has an array, and returns its lanes as words to store there. */
static ink_value
as_words(struct ink_builder *b, const struct ink_fragment_queue *queue,
         struct ink_queued_value *queued, ink_value value, bool per_cell)
{
   if (!queued->array) {
      queued->array =
         ink_stack_words(b, per_cell ? queue->room / INK_CELL + INK_MAX_LANES : queue->room);
      queued->per_cell = per_cell;
   }
   queued->constant = NULL;
   queued->type = ink_element_type(value);
   return ink_splat(b,
                    queued->type == b->i1 ? ink_convert(b, value, b->i32) : ink_as_int(b, value));
}

/* Of a fragment that starts a cell. */
static ink_value
place_of(struct ink_builder *b, const struct ink_queued_value *queued, ink_value at)
{
   return ink_address(b, queued->array, ink_zero_extend(b, at, b->i64), queued->per_cell ? 1 : 4);
}

static size_t
index_of_mask(const struct ink_builder *b)
{
   return ink_key(b)->raster.samples > 1 ? INDEX_OF(samples) : INDEX_OF(mask);
}

/* Gives one value of the cells as words: a vector of them where it is the same in all four steps,
 * and otherwise four vectors of whole cells. False if it needs no array.
 */
static bool
steps_as_words(struct ink_builder *b, struct ink_fragment_queue *queue, size_t index,
               const struct ink_fragment steps[INK_CELL], ink_value words[INK_CELL])
{
   struct ink_queued_value *queued = &queue->values[index];

   /* Later stages change each fragment's mask, and a scattered fragment's offset. */
   const bool scatters = ink_cell_shape(ink_key(b)).form == INK_CELL_SCATTERED;
   const bool has_fixed_mask = scatters && steps[0].mask && ink_is_constant(steps[0].mask);
   bool same =
      index == index_of_mask(b) ? has_fixed_mask : !(scatters && index == INDEX_OF(offset));
   for (unsigned step = 0; step < INK_CELL; step++) {
      words[step] = ((const ink_value *)&steps[step])[index];
      same = same && ink_are_equal(words[step], words[0]);
   }
   if (!words[0] || (same && is_shared(queued, words[0]))) {
      queued->constant = words[0];
      return false;
   }

   for (unsigned step = 0; step < INK_CELL; step++)
      words[step] = as_words(b, queue, queued, words[step], same);
   if (!queued->per_cell)
      ink_transpose(b, words);
   return true;
}

void
ink_queue_cells(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value at,
                struct ink_fragment steps[INK_CELL])
{
   int in_order[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      in_order[ink_cell_in_lane(b, lane)] = (int)lane;
   for (unsigned step = 0; step < INK_CELL; step++)
      fold_mask(b, &steps[step]);

   for (size_t i = 0; i < INK_FRAGMENT_VALUES; i++) {
      ink_value words[INK_CELL];
      if (!steps_as_words(b, queue, i, steps, words))
         continue;

      ink_value place = place_of(b, &queue->values[i], at);
      if (queue->values[i].per_cell)
         ink_store(b, place, ink_shuffle(b, words[0], NULL, in_order, b->lanes));
      for (size_t k = 0; k < INK_CELL && !queue->values[i].per_cell; k++)
         ink_store(b, ink_offset(b, place, 4 * k * b->lanes), words[k]);
   }
}

void
ink_queue_fragments(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value at,
                    struct ink_fragment *fragment, const struct ink_fragment *old)
{
   if (old && ink_key(b)->raster.samples > 1 && fragment->mask == old->mask &&
       fragment->samples == old->samples)
      fragment->mask = NULL;
   else
      fold_mask(b, fragment);

   for (size_t i = 0; i < INK_FRAGMENT_VALUES; i++) {
      struct ink_queued_value *queued = &queue->values[i];
      ink_value value = ((const ink_value *)fragment)[i];
      if (old && value == ((const ink_value *)old)[i])
         continue;
      if (old && (!value || queued->per_cell || (ink_is_constant(value) && !ink_width(value))))
         queued->array = NULL;

      if (is_shared(queued, value)) {
         queued->constant = value;
         continue;
      }

      const bool is_cell_offset =
         i == INDEX_OF(offset) && ink_cell_shape(ink_key(b)).form != INK_CELL_SCATTERED;
      ink_value words = as_words(b, queue, queued, value, is_cell_offset);
      if (queued->per_cell)
         words =
            ink_shuffle(b, words, NULL, (int[]){0, 4, 8, 12, 16, 20, 24, 28}, b->lanes / INK_CELL);
      ink_store(b, place_of(b, queued, at), words);
   }
}

ink_value
ink_queued_coverage(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   const struct ink_queued_value *queued = &queue->values[index_of_mask(b)];
   assert(queued->array && !queued->per_cell);
   return place_of(b, queued, at);
}

void
ink_end_queue(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value count)
{
   ink_value zeros = ink_zero(b, ink_vector_type(b->i32, INK_MAX_LANES));
   if (queue->values[index_of_mask(b)].array)
      ink_store(b, place_of(b, &queue->values[index_of_mask(b)], count), zeros);
   ink_store(b, place_of(b, &queue->values[INDEX_OF(offset)], count),
             ink_add(b, zeros, ink_idle_offset(b, ink_int(b, 0))));
}

static void
take_fragments(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
               ink_value cell, struct ink_fragment *f)
{
   assert(b->lanes % INK_CELL == 0);
   for (size_t i = 0; i < INK_FRAGMENT_VALUES; i++) {
      const struct ink_queued_value *queued = &queue->values[i];
      ink_value value = queued->constant;
      if (queued->array) {
         value = queued->per_cell
                    ? ink_load_spread(b, place_of(b, queued, cell), b->lanes / INK_CELL)
                    : ink_load_spread(b, place_of(b, queued, at), b->lanes);
         value = queued->type == b->i1    ? ink_lt(b, value, 0)
                 : queued->type == b->f32 ? ink_as_float(b, value)
                                          : value;
      }
      ((ink_value *)f)[i] = value;
   }
   if (ink_key(b)->raster.samples > 1)
      f->mask = ink_ne(b, f->samples, 0);
}

void
ink_take_fragments(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                   struct ink_fragment *f)
{
   take_fragments(b, queue, at, at, f);
}

void
ink_take_rest_of_cell(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                      struct ink_fragment *f)
{
   take_fragments(ink_with_lanes(b, INK_CELL), queue, at, ink_and(b, at, -INK_CELL), f);
}

ink_value
ink_queued_cell_offsets(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                        unsigned cells)
{
   assert(queue->values[INDEX_OF(offset)].per_cell);
   return ink_load_spread(b, place_of(b, &queue->values[INDEX_OF(offset)], at), cells);
}

ink_value
ink_queued_offset(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                  unsigned skipped)
{
   const struct ink_queued_value *queued = &queue->values[INDEX_OF(offset)];
   assert(queued->array &&
          queued->per_cell == (ink_cell_shape(ink_key(b)).form != INK_CELL_SCATTERED));
   const size_t index = queued->per_cell ? skipped / INK_CELL : skipped;
   ink_value offset = ink_load(b, b->i32, ink_offset(b, place_of(b, queued, at), 4 * index));
   if (!queued->per_cell || skipped % INK_CELL == 0)
      return offset;

   assert(ink_cell_shape(ink_key(b)).form == INK_CELL_QUAD && skipped % INK_CELL == 2);
   return ink_add(b, offset, ink_tile_member(b, axis[1].step));
}
