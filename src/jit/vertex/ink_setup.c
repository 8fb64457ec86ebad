/* SPDX-License-Identifier: MIT
 * Stores a primitive's record, and the tiles that it touches.
 */
#include "jit/vertex/ink_setup.h"

void
ink_put(struct ink_builder *b, struct ink_setup *setup, enum ink_field field, ink_value value)
{
   if (ink_layout(b)->word[field] >= 0)
      setup->words[ink_layout(b)->word[field]] = value;
}

ink_value
ink_pair(struct ink_builder *b, ink_value low, ink_value high)
{
   return ink_or(b, ink_and(b, low, 0xffff), ink_shl(b, high, 16));
}

ink_value
ink_to_pixels(struct ink_builder *b, ink_value fixed)
{
   return ink_mul(b, ink_to_float(b, fixed), 1.0 / INK_ONE);
}

void
ink_scissor_box(struct ink_builder *b, struct ink_setup *setup)
{
   ink_value low[2], high[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      const bool points = ink_is_point(ink_key(b)->raster.shape);
      low[axis] =
         points ? ink_constant(b, point_scissor.min[axis]) : ink_constant(b, scissor.min[axis]);
      high[axis] =
         points ? ink_constant(b, point_scissor.max[axis]) : ink_constant(b, scissor.max[axis]);
   }

   for (unsigned axis = 0; axis < 2; axis++) {
      setup->min[axis] = ink_max(b, setup->min[axis], low[axis]);
      setup->max[axis] = ink_min(b, setup->max[axis], ink_sub(b, high[axis], 1));
      setup->live = ink_and(b, setup->live, ink_le(b, setup->min[axis], setup->max[axis]));
   }
}

void
ink_store_tiles(struct ink_builder *b, struct ink_setup *setup)
{
   /* With m = ~0, (y ^ m) + (height & m) is height - 1 - y. */
   ink_value mirror = ink_constant(b, upside_down);
   ink_value height = ink_and(b, ink_constant(b, height), mirror);
   ink_value one = ink_add(b, ink_xor(b, setup->min[1], mirror), height);
   ink_value other = ink_add(b, ink_xor(b, setup->max[1], mirror), height);
   ink_value bounds[] = {setup->min[0], ink_min(b, one, other), setup->max[0],
                         ink_max(b, one, other)};

   ink_value tiles = ink_int(b, 0);
   for (unsigned i = 0; i < 4; i++) {
      ink_value tile = ink_ushr(b, bounds[i], ink_constant(b, tile_shift));
      tiles = ink_or(b, tiles, ink_shl(b, tile, 8 * i));
   }
   ink_put_result(b, setup, tiles, ink_select(b, setup->live, tiles, INK_NO_TILES));
}

void
ink_store_records(struct ink_builder *b, struct ink_setup *setup)
{
   ink_put(b, setup, INK_FIELD_ID, ink_primitive_words(b, setup, id));
   ink_prefetch_rows(b, setup->destination, setup->first, ink_layout(b)->words);
   ink_value word = ink_mul(b, setup->first, ink_layout(b)->words);
   ink_store_rows(b, ink_entry(b, setup->results, struct ink_setup_results, records, word),
                  setup->words, ink_layout(b)->words);
}

ink_value
ink_box_size(struct ink_builder *b, const struct ink_setup *setup, unsigned axis)
{
   return ink_to_float(b, ink_add(b, ink_sub(b, setup->max[axis], setup->min[axis]), 1));
}

static void
add_to_sums(struct ink_builder *b, const struct ink_setup *setup, size_t member, ink_value amounts)
{
   ink_value sums = ink_offset(b, setup->results, member);
   ink_store(b, sums, ink_add(b, ink_load_floats(b, sums), ink_select(b, setup->live, amounts, 0)));
}

void
ink_count_pixels(struct ink_builder *b, struct ink_setup *setup, ink_value pixels, ink_value pieces)
{
   add_to_sums(b, setup, offsetof(struct ink_setup_results, pixels), pixels);
   add_to_sums(b, setup, offsetof(struct ink_setup_results, pieces), pieces);
}
