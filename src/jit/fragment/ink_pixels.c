/* SPDX-License-Identifier: MIT
 * Reads and writes a tile's planes. No access is masked: a tile has one owner, and a margin.
 */
#include "jit/fragment/ink_pixels.h"

/* Swaps between row order and quad order, for rows of four. */
static int
swap_order(int lane)
{
   return (lane & ~6) | (lane >> 1 & 2) | (lane << 1 & 4);
}

static bool
is_reordered(const struct ink_block *block)
{
   return block && block->quads && block->width == 4;
}

struct ink_block
ink_block_shape(struct ink_builder *b)
{
   struct ink_block block = {.quads = ink_key(b)->fragment.needs_quads};
   block.width = block.quads && b->lanes == 4 ? 2 : 4;
   block.height = b->lanes / block.width;

   int x[INK_MAX_LANES], y[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++) {
      const int place = is_reordered(&block) ? swap_order(lane) : lane;
      x[lane] = place % (int)block.width;
      y[lane] = place / (int)block.width;
   }
   block.x = ink_ints(b, x);
   block.y = ink_ints(b, y);
   return block;
}

void
ink_flatten_block_if(struct ink_builder *b, struct ink_block *block, ink_value condition)
{
   block->is_flat = condition;
   block->x = ink_select(b, condition, ink_and(b, ink_lane_index(b), 7), block->x);
   block->y = ink_select(b, condition, ink_ushr(b, ink_lane_index(b), 3), block->y);
}

ink_value
ink_pixel_offset(struct ink_builder *b, ink_value x, ink_value y)
{
   return ink_add(b, ink_mad(b, y, ink_tile_member(b, axis[1].step), ink_tile_member(b, origin)),
                  x);
}

struct ink_pixels
ink_block_pixels(struct ink_builder *b, const struct ink_block *block, ink_value x, ink_value y)
{
   ink_value corner = ink_pixel_offset(b, x, y);
   ink_value within = ink_mad(b, block->y, ink_tile_member(b, axis[1].step), block->x);
   return (struct ink_pixels){
      .offsets = ink_add(b, corner, within), .block = block, .corner = corner};
}

/* Scattered idle lanes are pointed at the tile's margin. They read one place and write another, so
 * that a vector's reads do not wait for the last one's writes.
 */
static ink_value
source_offsets(struct ink_builder *b, const struct ink_pixels *pixels, ink_value mask)
{
   const unsigned another_cache_line = 16;
   return ink_select(b, pixels->in_tile ? pixels->in_tile : mask, pixels->offsets,
                     another_cache_line);
}

static ink_value
destination_offsets(struct ink_builder *b, const struct ink_pixels *pixels, ink_value mask)
{
   return ink_select(b, mask, pixels->offsets, 0);
}

struct ink_parked_pixels
ink_park_pixels(struct ink_builder *b, const struct ink_pixels *pixels, ink_value mask)
{
   const unsigned samples = ink_key(b)->raster.samples;
   if (!pixels->block)
      return (struct ink_parked_pixels){
         ink_park(b, ink_mul(b, source_offsets(b, pixels, mask), samples)),
         ink_park(b, ink_mul(b, destination_offsets(b, pixels, mask), samples))};
   ink_value offsets = ink_park(b, ink_mul(b, pixels->offsets, samples));
   return (struct ink_parked_pixels){offsets, offsets};
}

void
ink_pixels_open(struct ink_builder *b, struct ink_pixels *pixels, ink_value mask)
{
   if (!pixels->block) {
      pixels->runs = b->lanes;
      if (ink_reads_pixels(ink_key(b)))
         ink_lane_addresses(b, ink_tile_member(b, planes), source_offsets(b, pixels, mask), 4,
                            pixels->sources);
      return;
   }

   pixels->runs = pixels->block->height;
   ink_value corner = ink_address(b, ink_tile_member(b, planes), pixels->corner, 4);
   ink_value step = ink_tile_member(b, axis[1].step);
   for (unsigned run = 0; run < pixels->runs; run++) {
      ink_value offset = ink_mul(b, step, run);
      if (pixels->block->is_flat)
         offset =
            ink_select(b, pixels->block->is_flat, ink_mad(b, step, run >> 1, run % 2 * 4), offset);
      pixels->sources[run] = pixels->destinations[run] = ink_address(b, corner, offset, 4);
   }
}

static ink_value
word_at(struct ink_builder *b, ink_value word)
{
   return ink_address(b, ink_tile_member(b, planes), ink_zero_extend(b, word, b->i64), 4);
}

struct ink_pixels
ink_parked_runs(struct ink_builder *b, struct ink_parked_pixels parked, ink_value first,
                unsigned runs)
{
   struct ink_pixels pixels = {.runs = runs};
   ink_value sources = ink_address(b, parked.sources, first, 4),
             destinations = ink_address(b, parked.destinations, first, 4);
   for (size_t i = 0; i < runs; i++) {
      pixels.sources[i] = word_at(b, ink_load(b, b->i32, ink_offset(b, sources, 4 * i)));
      pixels.destinations[i] = word_at(b, ink_load(b, b->i32, ink_offset(b, destinations, 4 * i)));
   }
   return pixels;
}

static ink_value
in_plane(struct ink_builder *b, ink_value address, unsigned plane)
{
   return ink_offset(b, address,
                     sizeof(uint32_t) * ink_plane_words(ink_key(b)->raster.samples) * plane);
}

ink_value
ink_word_address(struct ink_builder *b, ink_value offset, unsigned plane)
{
   return in_plane(b, word_at(b, offset), plane);
}

static ink_value
reorder(struct ink_builder *b, const struct ink_pixels *pixels, ink_value value)
{
   if (!is_reordered(pixels->block))
      return value;

   int picks[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++)
      picks[lane] = swap_order(lane);
   return ink_shuffle(b, value, NULL, picks, b->lanes);
}

ink_value
ink_pixels_read(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane)
{
   const unsigned length = b->lanes / pixels->runs;
   LLVMTypeRef type = length == 1 ? b->i32 : LLVMVectorType(b->i32, length);
   ink_value parts[INK_MAX_LANES];
   for (unsigned run = 0; run < pixels->runs; run++)
      parts[run] = ink_load(b, type, in_plane(b, pixels->sources[run], plane));
   return reorder(b, pixels, ink_join(b, parts, pixels->runs));
}

void
ink_pixels_write(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane,
                 ink_value value, ink_value mask, ink_value old)
{
   const unsigned length = b->lanes / pixels->runs;
   if (length == 1) {
      ink_value offsets = destination_offsets(b, pixels, mask);
      for (unsigned lane = 0; lane < b->lanes; lane++)
         ink_store(b, ink_word_address(b, ink_lane(b, offsets, lane), plane),
                   ink_lane(b, value, lane));
      return;
   }

   value = ink_select(b, mask, value, old ? old : ink_pixels_read(b, pixels, plane));
   value = reorder(b, pixels, ink_splat(b, value));
   for (unsigned run = 0; run < pixels->runs; run++)
      ink_store(b, in_plane(b, pixels->destinations[run], plane),
                ink_slice(b, value, run * length, length));
}
