/* SPDX-License-Identifier: MIT
 * Shades only what is seen, with the result of drawing in order.
 *
 * Where a shader has no say in which fragments live, a draw is deferred, and has two functions. The
 * listing pass takes the triangles through the stencil and depth tests, in order, and lists each
 * block in which a sample passed. So depth, stencil, ties and occlusion counts come out exactly
 * as they would have been, whatever the tests are.
 *
 * An opaque draw replaces all the colours of the samples that pass. Going through the list
 * backwards, a map of covered samples collects those, and takes them away from the earlier blocks.
 * What is left is cut into cells, which the shading pass draws, again in order, with no tests. A
 * triangle that has nothing left is never read again.
 *
 * All of this costs in proportion to the blocks that passed, not to the tile.
 */
#include "tile/ink_visibility.h"

void
ink_visibility_init(struct ink_visibility *v, uint32_t *planes, unsigned samples)
{
   v->planes = planes;
   v->samples = samples;
   v->chunk_count = v->blocks.count = v->blocks.next_row = 0;
   v->is_uncovered = false;
}

static ALWAYS_INLINE uint64_t *
covered_at(struct ink_visibility *v, uint32_t entry)
{
   const size_t x = (entry & INK_ENTRY_AXIS_MASK) - INK_ENTRY_X_BIAS;
   const size_t y = entry >> INK_ENTRY_Y_SHIFT & INK_ENTRY_AXIS_MASK;
   assert(x / INK_BLOCK_WIDTH < INK_BLOCK_COLUMNS && y / INK_BLOCK_HEIGHT < INK_BLOCK_ROWS);
   return &v->covered[y / INK_BLOCK_HEIGHT * INK_BLOCK_COLUMNS + x / INK_BLOCK_WIDTH];
}

/* Packs the blocks that are left at the end of the chunk's part of the list. */
static void
drop_hidden_blocks(struct ink_visibility *v, struct ink_chunk *chunk)
{
   struct ink_block_list *blocks = &v->blocks;
   const uint64_t hides = chunk->source->traits.is_opaque ? UINT64_MAX : 0;
   size_t kept = chunk->end;

   for (size_t i = chunk->end, first = chunk->first; i-- > first;) {
      const uint32_t entry = blocks->entries[i];
      uint64_t *covered = covered_at(v, entry);
      const uint64_t seen = blocks->masks[i] & ~*covered;
      *covered |= seen & hides;
      blocks->entries[kept - 1] = entry;
      blocks->masks[kept - 1] = seen;
      kept -= seen != 0;
   }
   chunk->first = kept;
}

/* A byte of samples for each pixel in one of a block's rows. */
static ALWAYS_INLINE uint32_t
row_samples(uint64_t mask, unsigned row, bool has_samples)
{
   if (!has_samples)
      return (uint32_t)(mask >> 4 * row & 0xf) * 0x00204081 & 0x01010101;

   const uint64_t nibbles = mask >> 4 * row & 0x0f0f0f0f0f0f0f0f;
   return (uint32_t)(nibbles | nibbles >> 28);
}

static ALWAYS_INLINE size_t
add_cell(struct ink_cell_list *cells, size_t count, uint32_t entry, uint32_t samples)
{
   cells->entries[count] = entry;
   cells->samples[count] = samples;
   return count + (samples != 0);
}

/* Cuts the chunk's blocks into cells, until either list is full. Returns the number of records. */
static ALWAYS_INLINE size_t
list_cells(struct ink_visibility *v, struct ink_chunk *chunk, size_t records, bool has_samples,
           bool in_quads)
{
   struct ink_cell_list *cells = &v->cells;
   const size_t words = chunk->source->record_words;
   const uint32_t *first_record = chunk->records;
   size_t count = cells->count, i = chunk->first;
   const size_t end = MIN2(chunk->end, i + (INK_MOST_LISTED_CELLS - count) / 2);

   for (size_t previous = SIZE_MAX; i < end; i++) {
      const uint32_t block = v->blocks.entries[i];
      const size_t record = block >> INK_ENTRY_RECORD_SHIFT;
      records += record != previous;
      previous = record;
      if (records > INK_CHUNK_RECORDS) {
         records--;
         break;
      }
      cells->records[records - 1] = first_record + record * words;
      *covered_at(v, block) = 0;

      const uint32_t entry = (block & BITFIELD_MASK(INK_ENTRY_RECORD_SHIFT)) |
                             (uint32_t)(records - 1) << INK_ENTRY_RECORD_SHIFT;
      const uint32_t low = row_samples(v->blocks.masks[i], 0, has_samples),
                     high = row_samples(v->blocks.masks[i], 1, has_samples);
      if (in_quads) {
         count = add_cell(cells, count, entry, (low & 0xffff) | high << 16);
         count = add_cell(cells, count, entry + 2, low >> 16 | (high & 0xffff0000));
      } else {
         count = add_cell(cells, count, entry, low);
         count = add_cell(cells, count, entry + (1 << INK_ENTRY_Y_SHIFT), high);
      }
   }
   chunk->first = i;
   cells->count = count;
   return records;
}

static size_t
list_cells_by_kind(struct ink_visibility *v, struct ink_chunk *chunk, size_t records)
{
   if (chunk->source->traits.shades_quads)
      return v->samples > 1 ? list_cells(v, chunk, records, true, true)
                            : list_cells(v, chunk, records, false, true);
   return v->samples > 1 ? list_cells(v, chunk, records, true, false)
                         : list_cells(v, chunk, records, false, false);
}

static void
shade_cells(struct ink_visibility *v, const struct ink_chunk *chunk, size_t records)
{
   assert(records <= INK_CHUNK_RECORDS && v->cells.count <= INK_MOST_LISTED_CELLS);
   struct ink_cell_list *cells = &v->cells;
   memset(&cells->entries[cells->count], 0, INK_LIST_PADDING * sizeof(uint32_t));
   memset(&cells->samples[cells->count], 0, INK_LIST_PADDING * sizeof(uint32_t));
   for (size_t i = records; i % INK_MAX_LANES; i++)
      cells->records[i] = cells->records[0];

   const struct ink_tile_call call = {
      .axis = {chunk->axis[0], chunk->axis[1]},
      .origin = chunk->origin,
      .count = records,
      .planes = v->planes,
      .varyings = chunk->source->varyings,
      .cells = cells,
   };
   ink_call_source(chunk->source, chunk->source->function, &call);
   cells->count = 0;
}

void
ink_shade_deferred(struct ink_visibility *v)
{
   if (!v->chunk_count)
      return;
   if (!v->is_uncovered)
      memset(v->covered, 0, sizeof(v->covered));
   v->is_uncovered = true;

   for (unsigned i = v->chunk_count; i-- > 0;)
      drop_hidden_blocks(v, &v->chunks[i]);

   /* The chunks of one source share lists of cells. Making those also clears the map. */
   size_t records = 0;
   v->cells.count = 0;
   for (struct ink_chunk *chunk = v->chunks, *end = chunk + v->chunk_count; chunk < end;) {
      records = list_cells_by_kind(v, chunk, records);
      const bool is_done = chunk->first == chunk->end;
      if (records && (!is_done || chunk + 1 == end || chunk[1].source != chunk->source)) {
         shade_cells(v, chunk, records);
         records = 0;
      }
      chunk += is_done;
   }
   v->chunk_count = v->blocks.count = 0;
}

/* The shading pass will read the vertices of those that are seen, and they lie far apart. */
static void
prefetch_varyings(const struct ink_source *source, const struct ink_tile_call *call)
{
   for (size_t i = 0; source->vertices_word >= 0 && i < call->count; i++) {
      const size_t pair = call->records[i * source->record_words + source->vertices_word];
      __builtin_prefetch(&source->varyings[(pair & 0xffff) * source->varying_stride], 0, 2);
      __builtin_prefetch(&source->varyings[(pair >> 16) * source->varying_stride], 0, 2);
   }
}

static unsigned
list_chunk(struct ink_visibility *v, const struct ink_source *source,
           const struct ink_tile_call *call)
{
   unsigned passed = 0;
   do {
      if (v->blocks.count >= INK_ENOUGH_BLOCKS || v->chunk_count == INK_MOST_CHUNKS)
         ink_shade_deferred(v);

      const uint32_t first = v->blocks.count;
      ink_call_source(source, source->listing, call);
      assert(v->blocks.count >= first && v->blocks.count <= INK_BLOCKS_ROOM);
      v->chunks[v->chunk_count] =
         (struct ink_chunk){source,       call->records, {call->axis[0], call->axis[1]},
                            call->origin, first,         v->blocks.count};
      v->chunk_count += v->blocks.count > first;
      passed += v->blocks.count - first;
   } while (v->blocks.next_row && !ink_is_abandoned(source->watch));
   v->blocks.next_row = 0;
   if (passed)
      prefetch_varyings(source, call);
   return passed;
}

unsigned
ink_defer(struct ink_visibility *v, const struct ink_source *source,
          const struct ink_tile_call *whole)
{
   assert(source->listing);
   struct ink_tile_call call = *whole;
   unsigned passed = 0;
   call.blocks = &v->blocks;
   for (size_t first = 0; first < whole->count; first += INK_CHUNK_RECORDS) {
      call.records = whole->records + first * source->record_words;
      call.count = MIN2(whole->count - first, INK_CHUNK_RECORDS);
      passed += list_chunk(v, source, &call);
   }
   return passed;
}
