/* SPDX-License-Identifier: MIT
 * Keeps each value that the fragments have in an array of its own. On a multisampled target a
 * fragment's mask travels in its sample bits.
 */
#include "jit/fragment/ink_fragment_queue.h"

#include "jit/ir/ink_flow.h"
#include "jit/shader/ink_shader.h"

/* The queue shares the first-level cache with the tile's pixels. */
#define MOST_FRAGMENTS 256
#define MOST_WORDS     3072

#define INDEX_OF(member) (offsetof(struct ink_fragment, member) / sizeof(ink_value))

void
ink_fragment_queue_init(struct ink_builder *b, struct ink_fragment_queue *queue)
{
   const struct ink_key *key = ink_key(b);
   const unsigned others = 6, at_once = INK_CELL * b->lanes;
   const bool has_more = key->fragment.has_neighbours ||
                         (!key->raster.shaded_once && ink_fn(b)->fragment_shader->reads_slopes);
   const unsigned words = ink_count_components(&key->varyings) * (has_more ? 3 : 1) + others;
   memset(queue, 0, sizeof(*queue));
   queue->capacity = MAX2(MIN2(MOST_FRAGMENTS, MOST_WORDS / words) / at_once, 1) * at_once;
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
   return !value || (!queued->array && LLVMIsConstant(value) && !ink_width(value));
}

static ink_value
as_words(struct ink_builder *b, struct ink_fragment_queue *queue, struct ink_queued_value *queued,
         ink_value value)
{
   /* Retiring may read a cell past the end. The odd length also spreads arrays over the cache. */
   if (!queued->array)
      queued->array = ink_stack_words(b, queue->capacity + INK_MAX_LANES);
   queued->constant = NULL;
   queued->type = ink_element_type(value);
   return ink_splat(b,
                    queued->type == b->i1 ? ink_convert(b, value, b->i32) : ink_as_int(b, value));
}

void
ink_queue_cells(struct ink_builder *b, struct ink_fragment_queue *queue, ink_value at,
                struct ink_fragment steps[INK_CELL])
{
   for (unsigned step = 0; step < INK_CELL; step++)
      fold_mask(b, &steps[step]);

   for (size_t i = 0; i < INK_FRAGMENT_VALUES; i++) {
      struct ink_queued_value *queued = &queue->values[i];
      ink_value values[INK_CELL];
      bool shared = true;
      for (unsigned step = 0; step < INK_CELL; step++) {
         values[step] = ((const ink_value *)&steps[step])[i];
         shared &= values[step] == values[0] && is_shared(queued, values[0]);
      }
      if (shared) {
         queued->constant = values[0];
         continue;
      }

      for (unsigned step = 0; step < INK_CELL; step++)
         values[step] = as_words(b, queue, queued, values[step]);
      ink_transpose(b, values);
      for (size_t k = 0; k < INK_CELL; k++)
         ink_store(b, ink_offset(b, ink_address(b, queued->array, at, 4), 4 * k * b->lanes),
                   values[k]);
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
      if (old && (!value || (LLVMIsConstant(value) && !ink_width(value))))
         queued->array = NULL;

      if (is_shared(queued, value)) {
         queued->constant = value;
      } else {
         ink_value words = as_words(b, queue, queued, value);
         ink_store(b, ink_address(b, queued->array, at, 4), words);
      }
   }
}

ink_value
ink_queued_coverage(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   const size_t live = ink_key(b)->raster.samples > 1 ? INDEX_OF(samples) : INDEX_OF(mask);
   return ink_address(b, queue->values[live].array, at, 4);
}

void
ink_drop_fragments(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   ink_store(b, ink_queued_coverage(b, queue, at), ink_splat(b, ink_int(b, 0)));
}

static ink_value
load_spread(struct ink_builder *b, ink_value address, unsigned count)
{
   if (count == b->lanes)
      return ink_load_ints(b, address);

   /* Broadcasts from memory and blends need no shuffle. */
   ink_value words = ink_splat(b, ink_load(b, b->i32, address));
   for (size_t i = 1; i < count; i++) {
      ink_value is_later = ink_ge(b, ink_lane_index(b), (unsigned)(i * b->lanes / count));
      words = ink_select(b, is_later, ink_load(b, b->i32, ink_offset(b, address, 4 * i)), words);
   }
   return words;
}

void
ink_take_fragments(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at,
                   unsigned count, struct ink_fragment *f)
{
   for (size_t i = 0; i < INK_FRAGMENT_VALUES; i++) {
      const struct ink_queued_value *queued = &queue->values[i];
      ink_value value = queued->constant;
      if (queued->array) {
         value = load_spread(b, ink_address(b, queued->array, at, 4), count);
         value = queued->type == b->i1    ? ink_lt(b, value, 0)
                 : queued->type == b->f32 ? ink_as_float(b, value)
                                          : value;
      }
      ((ink_value *)f)[i] = value;
   }
   if (ink_key(b)->raster.samples > 1)
      f->mask = ink_ne(b, f->samples, 0);
}

ink_value
ink_queued_offset(struct ink_builder *b, const struct ink_fragment_queue *queue, ink_value at)
{
   return ink_load(b, b->i32, ink_address(b, queue->values[INDEX_OF(offset)].array, at, 4));
}
