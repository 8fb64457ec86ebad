/* SPDX-License-Identifier: MIT
 * A small primitive fills few lanes of its blocks, and the depth test hides more. So only the live
 * lanes go to the queue, one block's right after the last's, where they are shaded like those of
 * lines and triangles. The blocks are then merged in order, each taking its lanes back.
 *
 *    block:   . a b . | . c d .  ->  queue:  ... a b c d ...  ->  . A B . | . C D .
 *
 * A fragment is queued as one word, its source: the pixel, and which of a vector of primitives owns
 * it. A list remembers each block's place in the tile and in the queue, and its live samples. A
 * block with none is not listed. For derivatives, the lanes travel in whole quads.
 *
 * A short shader runs on the blocks themselves, and its results are queued in whole blocks. The
 * merger's instructions then do not stand in the processor's way while they wait for the shader's.
 */
#include "jit/raster/ink_raster.h"

#include "jit/ir/ink_compress.h"
#include "jit/shader/ink_shader.h"

#define ENOUGH_BLOCKS 64

/* The owner is in a source's lowest bits, and a permutation looks at no others. */
#define X_SHIFT 4
#define Y_SHIFT 18
static_assert(INK_MAX_TARGET_SIZE == 1 << (Y_SHIFT - X_SHIFT), "a source has room for any pixel");

struct entry {
   uint32_t offset; /* in the tile */
   uint32_t first;  /* in the queue */
   uint32_t lanes;  /* that are there, a bit each */
   uint32_t depth;
};

#define MEMBER(b, address, member) ink_offset(b, address, offsetof(struct entry, member))

void
ink_packing_init(struct ink_builder *b, struct ink_packing *packing, unsigned blocks_at_once)
{
   assert((!packing->describe || ink_permutes_natively(b)) &&
          ink_can_list_blocks(ink_fn(b)->fragment_shader, ink_key(b)));
   const unsigned most_blocks = ENOUGH_BLOCKS + blocks_at_once;
   ink_fragment_queue_init(b, &packing->queue);
   packing->queue.room += blocks_at_once * b->lanes;
   packing->list = ink_stack_words(b, most_blocks * sizeof(struct entry) / sizeof(uint32_t));
   packing->masks = ink_stack_words(b, most_blocks * b->lanes * ink_key(b)->raster.samples);
   packing->fragments = ink_variable(b, ink_int(b, 0));
   packing->blocks = ink_variable(b, ink_int(b, 0));
}

ink_value
ink_packing_has_room(struct ink_builder *b, const struct ink_packing *packing)
{
   ink_value blocks = ink_get(b, packing->blocks);
   const unsigned whole_blocks = packing->queue.capacity / b->lanes;
   if (!packing->describe)
      return ink_lt(b, blocks, whole_blocks);
   return ink_and(b, ink_lt(b, ink_get(b, packing->fragments), packing->queue.capacity),
                  ink_lt(b, blocks, ENOUGH_BLOCKS));
}

static ink_value
entry_at(struct ink_builder *b, const struct ink_packing *packing, ink_value index)
{
   return ink_address(b, packing->list, ink_zero_extend(b, index, b->i64), sizeof(struct entry));
}

/* Where the list keeps the mask of a block's unit that starts at the fragment `first`. */
static ink_value
mask_of_unit(struct ink_builder *b, const struct ink_packing *packing, ink_value index,
             unsigned first)
{
   const size_t pixel_bytes = sizeof(uint32_t) * ink_key(b)->raster.samples;
   ink_value masks =
      ink_address(b, packing->masks, ink_zero_extend(b, index, b->i64), pixel_bytes * b->lanes);
   return ink_offset(b, masks, pixel_bytes * first);
}

/* Returns the lanes that are live in any unit, a bit each. */
static ink_value
list_units(struct ink_builder *b, const struct ink_packing *packing, const struct ink_group *group,
           ink_value index)
{
   struct ink_unit unit = {b};
   ink_value any = ink_bool(b, false);
   for (unsigned first = 0; first < group->count; first += ink_unit_size(b, group)) {
      ink_take_unit(b, group, first, &unit);
      ink_value live =
         ink_splat(unit.builder,
                   ink_key(b)->fragment.early_depth ? ink_peek_depth(&unit) : unit.samples.mask);
      ink_store(b, mask_of_unit(b, packing, index, first), ink_convert(b, live, b->i32));
      any = ink_or(b, any, live);
   }
   return ink_mask_bits(unit.builder, any);
}

static void
merge_units(struct ink_builder *b, const struct ink_packing *packing, const struct ink_group *group,
            ink_value index)
{
   for (unsigned first = 0; first < group->count; first += ink_unit_size(b, group)) {
      struct ink_unit unit;
      ink_take_unit(b, group, first, &unit);
      ink_value live = ink_load_ints(unit.builder, mask_of_unit(b, packing, index, first));
      unit.samples.mask = ink_and(b, unit.samples.mask, ink_lt(b, live, 0));
      ink_merge_unit(&unit);
   }
}

/* The lanes that need the shader. `live` has a bit for each pixel, row by row, unless there are
 * samples.
 */
static ink_value
lanes_to_shade(struct ink_builder *b, const struct ink_fragment *f, ink_value live)
{
   const struct ink_key *key = ink_key(b);
   const bool by_rows = key->raster.samples == 1;
   ink_value lanes = by_rows ? live : ink_mask_bits(b, f->mask);
   if (!by_rows && key->fragment.early_depth)
      lanes = ink_select(b, ink_ne(b, live, 0), lanes, 0);
   if (!key->fragment.needs_quads)
      return lanes;

   /* A quad's lanes are gathered in its first bit, and given back. */
   lanes = ink_or(b, lanes, ink_ushr(b, lanes, 1));
   lanes = ink_or(b, lanes, ink_ushr(b, lanes, by_rows ? INK_CELL : 2));
   if (by_rows)
      lanes = ink_or(b, ink_and(b, lanes, 0x0101), ink_shl(b, ink_and(b, lanes, 0x0404), 2));
   return ink_mul(b, ink_and(b, lanes, 0x1111), 0xf);
}

/* A depth that all the fragments share goes in the entry. */
static void
list_depth(struct ink_builder *b, struct ink_packing *packing, ink_value entry,
           struct ink_fragment *f)
{
   packing->lists_depth = f->depth && !ink_width(f->depth);
   if (packing->lists_depth) {
      ink_store(b, MEMBER(b, entry, depth), f->depth);
      f->depth = NULL;
   }
}

static void
queue_live_lanes(struct ink_builder *b, struct ink_packing *packing, ink_value entry,
                 ink_value source, ink_value lanes)
{
   ink_value first = ink_get(b, packing->fragments);
   ink_store(b, MEMBER(b, entry, first), first);
   ink_store(b, MEMBER(b, entry, lanes), lanes);
   struct ink_fragment queued = {.mask = ink_bool(b, true),
                                 .source = ink_compress(b, source, lanes)};
   ink_queue_fragments(b, &packing->queue, first, &queued, NULL);

   ink_set(b, packing->fragments, ink_add(b, first, ink_count_bits(b, lanes)));
   ink_set(
      b, packing->blocks,
      ink_add(b, ink_get(b, packing->blocks), ink_zero_extend(b, ink_ne(b, lanes, 0), b->i32)));
}

static void
queue_results(struct ink_builder *b, struct ink_packing *packing, ink_value entry,
              struct ink_fragment *f)
{
   ink_value mask = f->mask, index = ink_get(b, packing->blocks);
   ink_shade_for_merger(b, f);
   if (f->mask == mask)
      f->mask = ink_bool(b, true);
   list_depth(b, packing, entry, f);
   ink_queue_fragments(b, &packing->queue, ink_mul(b, index, b->lanes), f, NULL);
   ink_set(b, packing->blocks, ink_add(b, index, 1));
}

void
ink_pack_block(struct ink_builder *b, struct ink_packing *packing, struct ink_block block,
               ink_value owner, struct ink_fragment *f)
{
   ink_value source =
      ink_or(b, ink_or(b, owner, ink_shl(b, f->x, X_SHIFT)), ink_shl(b, f->y, Y_SHIFT));
   ink_trim_fragments(b, f);
   struct ink_group group;
   ink_block_group(b, &block, f, &group);
   if (block.coverage.covers)
      group.fragments.mask = ink_bool(b, true);

   ink_value index = ink_get(b, packing->blocks), entry = entry_at(b, packing, index);
   ink_value live = list_units(b, packing, &group, index);
   ink_store(b, MEMBER(b, entry, offset), block.offsets[0]);
   if (packing->describe) {
      list_depth(b, packing, entry, f);
      queue_live_lanes(b, packing, entry, source, lanes_to_shade(b, f, live));
      return;
   }

   /* The late coverage leaves out the idle lanes too, and this shader cannot tell. */
   if (block.coverage.covers)
      f->mask = ink_bool(b, true);
   INK_IF(b, ink_key(b)->fragment.early_depth ? ink_ne(b, live, 0) : ink_bool(b, true))
      queue_results(b, packing, entry, f);
}

static void
complete(struct ink_builder *b, struct ink_fragment *f, const void *data)
{
   const struct ink_packing *packing = data;
   f->x = ink_and(b, ink_ushr(b, f->source, X_SHIFT), INK_MAX_TARGET_SIZE - 1);
   f->y = ink_ushr(b, f->source, Y_SHIFT);
   packing->describe(b, packing->primitives, f->source, f);
   f->source = NULL;
   ink_trim_fragments(b, f);
   if (packing->lists_depth)
      f->depth = ink_int(b, 0);
}

static void
take_block(struct ink_builder *b, const struct ink_packing *packing, ink_value index,
           struct ink_fragment *f)
{
   ink_value entry = entry_at(b, packing, index);
   ink_take_fragments(b, &packing->queue,
                      packing->describe ? ink_load(b, b->i32, MEMBER(b, entry, first))
                                        : ink_mul(b, index, b->lanes),
                      f);
   if (f->samples)
      f->mask = ink_bool(b, true);
   if (packing->describe) {
      ink_value lanes = ink_load(b, b->i32, MEMBER(b, entry, lanes));
      INK_FOREACH_VALUE(value, f)
         *value = ink_expand(b, *value, lanes);
   }
   if (packing->lists_depth)
      f->depth = ink_load(b, b->i32, MEMBER(b, entry, depth));
}

void
ink_draw_packed(struct ink_builder *b, struct ink_packing *packing)
{
   if (packing->describe)
      ink_shade_queue(b, &packing->queue, ink_get(b, packing->fragments), complete, packing);

   INK_FOR(b, i, 0, ink_get(b, packing->blocks), 1) {
      struct ink_fragment f;
      take_block(b, packing, i, &f);
      const struct ink_block block =
         ink_block_at(b, ink_load(b, b->i32, MEMBER(b, entry_at(b, packing, i), offset)));
      struct ink_group group;
      ink_block_group(b, &block, &f, &group);
      merge_units(b, packing, &group, i);
   }
}
