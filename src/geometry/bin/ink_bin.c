/* SPDX-License-Identifier: MIT
 * Sorts a batch's records by tile, by counting, into one run for each tile that they touch.
 */
#include "geometry/bin/ink_bin.h"

#include <math.h>

#include "runtime/ink_cpu.h"
#include "runtime/ink_options.h"
#include "tile/ink_footprint.h"

/* Ordered data sends long stretches of primitives to one tile. GROUP such primitives in a row share
 * one entry, which holds the first of them and the bit GROUP_ENTRY.
 */
#define GROUP       8
#define GROUP_ENTRY 0x8000
static_assert(INK_MAX_PRIMITIVES <= GROUP_ENTRY, "an entry holds a primitive below that bit");

struct box {
   unsigned x0, y0, x1, y1; /* in tiles, inclusive */
};

static struct box
unpack_box(uint32_t tiles)
{
   return (struct box){tiles & 0xff, tiles >> 8 & 0xff, tiles >> 16 & 0xff, tiles >> 24};
}

/* Makes a list of (tile, primitive) pairs. */
struct sorter {
   struct ink_batch *batch;
   struct ink_workspace *workspace;
   struct ink_scene *scene;
   struct ink_bin *bins;
   enum ink_class class;
   enum ink_size size;
   const uint32_t *layers;
   unsigned words, columns;
   uint32_t entries, touched;
   uint32_t grouped; /* records that have no entry of their own */
};

static ALWAYS_INLINE unsigned
first_tile_of_layer(const struct sorter *s, uint32_t primitive)
{
   const uint32_t layer = s->layers ? s->layers[primitive] : 0;
   return layer < s->scene->framebuffer.layers ? layer * s->scene->columns * s->scene->rows : 0;
}

static ALWAYS_INLINE void
add_entry(struct sorter *s, unsigned tile, uint32_t primitive)
{
   s->workspace->entry_tiles[s->entries] = tile;
   s->workspace->entry_primitives[s->entries++] = (uint16_t)primitive;
}

/* Narrows a row of tiles to those that a line passes through. */
static ALWAYS_INLINE void
narrow_to_line(const struct sorter *s, uint32_t line, unsigned row, unsigned *first, unsigned *last)
{
   const struct ink_constants *k = s->batch->draw->constants;
   const struct ink_setup_results *results = &s->workspace->results;
   const float per_x = results->line_equation[0][line], per_y = results->line_equation[1][line];
   const float size = (float)(1u << s->scene->tile_shift), middle = ((float)row + 0.5f) * size;
   const float y = k->upside_down ? (float)k->height - middle : middle;

   /* Across a diagonal, a rectangle reaches 0.71 widths along an axis. */
   const float reach = 0.5f * size * fabsf(per_y) + 0.71f * k->line_width + 1.5f;
   const float scale = 1 / (copysignf(MAX2(fabsf(per_x), 1e-6f), per_x) * size);
   const float center = (results->line_equation[2][line] - per_y * y) * scale;
   const float spread = reach * fabsf(scale), low = (float)*first, high = (float)*last;

   *first = (unsigned)CLAMP(center - spread, low, high + 1);
   *last = (unsigned)CLAMP(center + spread, low, high);
}

/* The same for a triangle, whose record starts with its corners. */
static ALWAYS_INLINE void
narrow_to_triangle(const struct sorter *s, uint32_t triangle, unsigned row, unsigned *first,
                   unsigned *last)
{
   const struct ink_constants *k = s->batch->draw->constants;
   const int32_t *corners = (int32_t *)&s->workspace->results.records[(size_t)triangle * s->words];
   const float size = (float)(1u << s->scene->tile_shift), top = (float)(row + 1) * size;
   const float low = k->upside_down ? (float)k->height - top : top - size;

   struct ink_bounding_shape shape;
   ink_bound_triangle(corners, &shape);
   const struct ink_interval x =
      ink_extent_in_slab(&shape, 1, (struct ink_interval){low, low + size});
   const float least = (float)*first, most = (float)*last;
   *first = (unsigned)CLAMP(x.low / size, least, most + 1);
   *last = (unsigned)CLAMP(x.high / size, least, most);
}

static ALWAYS_INLINE void
narrow(const struct sorter *s, uint32_t primitive, unsigned row, unsigned *first, unsigned *last)
{
   if (s->class == INK_LINES)
      narrow_to_line(s, primitive, row, first, last);
   else
      narrow_to_triangle(s, primitive, row, first, last);
}

/* A triangle of a smooth polygon draws pixels beyond its own edges. */
static ALWAYS_INLINE bool
is_worth_narrowing(const struct sorter *s, struct box box)
{
   if (s->class == INK_POINTS || box.x1 == box.x0 || box.y1 == box.y0)
      return false;
   return s->class == INK_LINES ||
          (box.x1 - box.x0 + box.y1 - box.y0 > 2 &&
           !s->batch->draw->pipeline->stages[INK_TRIANGLES].raster.smooth_polygon);
}

static ALWAYS_INLINE bool
has_room(const struct sorter *s, struct box box, uint32_t primitive, uint32_t reserve)
{
   const uint32_t room = INK_MAX_BIN_ENTRIES - s->entries - reserve;
   if (likely((box.x1 - box.x0 + 1) * (box.y1 - box.y0 + 1) <= room))
      return true;
   if (!is_worth_narrowing(s, box))
      return false;

   uint32_t needed = 0;
   for (unsigned y = box.y0; y <= box.y1; y++) {
      unsigned first = box.x0, last = box.x1;
      narrow(s, primitive, y, &first, &last);
      needed += MAX2(last + 1, first) - first;
   }
   return needed <= room;
}

static ALWAYS_INLINE void
add_box(struct sorter *s, struct box box, uint32_t primitive)
{
   assert(box.x1 < s->scene->columns && box.y1 < s->scene->rows);
   const bool worth_narrowing = is_worth_narrowing(s, box);
   const unsigned layer = first_tile_of_layer(s, primitive);

   for (unsigned y = box.y0; y <= box.y1; y++) {
      unsigned first = box.x0, last = box.x1;
      if (worth_narrowing)
         narrow(s, primitive, y, &first, &last);
      for (unsigned x = first; x <= last; x++)
         add_entry(s, layer + y * s->scene->columns + x, primitive);
   }
}

static ALWAYS_INLINE bool
is_one_tile(uint32_t tiles)
{
   return tiles >> 16 == (tiles & 0xffff);
}

static ALWAYS_INLINE unsigned
tile_of(const struct sorter *s, uint32_t tiles)
{
   return unpack_box(tiles).y0 * s->columns + unpack_box(tiles).x0;
}

typedef uint32_t group_words __attribute__((vector_size(4 * GROUP), aligned(4), may_alias));
typedef uint32_t four_tiles __attribute__((vector_size(16), aligned(4), may_alias));

static ALWAYS_INLINE bool
is_any_set(const group_words *words)
{
   const four_tiles half = __builtin_shufflevector(*words, *words, 0, 1, 2, 3) |
                           __builtin_shufflevector(*words, *words, 4, 5, 6, 7);
   uint64_t quarters[2];
   memcpy(quarters, &half, sizeof(quarters));
   return quarters[0] | quarters[1];
}

/* A branch on whether a small primitive touches no tile, one, two or four would mispredict. So each
 * stores four entries, and keeps as many as it needs. Returns false if one of the group is larger.
 */
static ALWAYS_INLINE bool
add_group(struct sorter *s, uint32_t first)
{
   const group_words tiles = *(const group_words *)&s->workspace->results.tiles[first];
   const group_words differ = tiles ^ tiles[0], live = (group_words)(tiles != INK_NO_TILES);
   if (!is_any_set(&differ) && (is_one_tile(tiles[0]) || tiles[0] == INK_NO_TILES)) {
      if (tiles[0] != INK_NO_TILES) {
         add_entry(s, tile_of(s, tiles[0]), first | GROUP_ENTRY);
         s->grouped += GROUP - 1;
      }
      return true;
   }

   const group_words extent = ((tiles >> 16) - (tiles & 0xffff)) & live, beyond = extent & ~0x101u;
   if (is_any_set(&beyond))
      return false;

   const group_words corners = (tiles >> 8 & 0xff) * s->columns + (tiles & 0xff);
   if (!is_any_set(&extent)) {
      for (unsigned i = 0; i < GROUP; i++) {
         add_entry(s, corners[i], first + i);
         s->entries -= !live[i];
      }
      return true;
   }

   const group_words is_wide = extent & 1, is_high = extent >> 8;
   const group_words counts = (1 + is_wide + is_high + (is_wide & is_high)) & live;
   const four_tiles steps[] = {{0, s->columns}, {0, 1, s->columns, s->columns + 1}};
   for (unsigned i = 0; i < GROUP; i++) {
      const uint64_t primitives = (first + i) * UINT64_C(0x0001000100010001);
      *(four_tiles *)&s->workspace->entry_tiles[s->entries] = steps[is_wide[i]] + corners[i];
      memcpy(&s->workspace->entry_primitives[s->entries], &primitives, sizeof(primitives));
      s->entries += counts[i];
   }
   return true;
}

/* Returns whether there was room, with some left for one entry of each later primitive. */
static ALWAYS_INLINE bool
add_primitive(struct sorter *s, uint32_t i, uint32_t count)
{
   const uint32_t tiles = s->workspace->results.tiles[i];
   if (likely(is_one_tile(tiles))) {
      add_entry(s, first_tile_of_layer(s, i) + tile_of(s, tiles), i);
   } else if (tiles != INK_NO_TILES) {
      const struct box box = unpack_box(tiles);
      if (!has_room(s, box, i, count - i - 1))
         return false;
      add_box(s, box, i);
   }
   return true;
}

/* Starts at primitive i, and returns the first that there was no room for. */
static INK_VECTORIZED uint32_t
list_entries(struct sorter *shared, uint32_t i, uint32_t count)
{
   /* A copy, which the compiler can keep in registers. */
   struct sorter s = *shared;
   const bool groups = !s.layers && !(s.batch->draw->debug & INK_DEBUG_NO_BIN_GROUPS);
   s.entries = s.grouped = 0;

   for (uint32_t end = i; i == end && i < count;) {
      end = MIN2(i + GROUP, count);
      if (groups && end - i == GROUP &&
          s.entries + 4 * GROUP + (count - end) <= INK_MAX_BIN_ENTRIES && add_group(&s, i))
         i = end;
      while (i < end && add_primitive(&s, i, count))
         i++;
   }
   assert(s.entries <= INK_MAX_BIN_ENTRIES);
   if (s.grouped)
      ink_stats_count_paths(s.scene->stats, INK_DEBUG_NO_BIN_GROUPS);
   *shared = s;
   return i;
}

static const struct ink_source *
make_source(struct sorter *s)
{
   struct ink_batch *batch = s->batch;
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const struct ink_tile_functions *functions =
      pipeline->find_tile_functions(pipeline, s->class, s->size);
   if (!functions)
      return NULL;

   batch->may_cover |= functions->traits.may_cover;
   const size_t bytes =
      s->class == INK_POINTS ? 0 : sizeof(float) * pipeline->varying_stride * batch->vertex_count;

   assert(pipeline->varying_stride <= UINT8_MAX && batch->vertex_count <= UINT16_MAX);
   const size_t outline_bytes = sizeof(uint32_t) * batch->outline_words;
   struct ink_source *source =
      ink_scene_alloc(s->scene, batch->worker, sizeof(*source) + bytes + outline_bytes);
   if (source) {
      *source = (struct ink_source){
         .function = functions->function,
         .listing = functions->listing,
         .traits = functions->traits,
         .samples_target = batch->draw->samples_target,
         .constants = batch->draw->constants,
         .scissor = s->class == INK_POINTS ? &batch->draw->constants->point_scissor
                                           : &batch->draw->constants->scissor,
         .varyings = memcpy(source + 1, s->workspace->vertices.varyings, bytes),
         .outlines = memcpy((uint8_t *)(source + 1) + bytes, s->workspace->outlines, outline_bytes),
         .stipple_carry = batch->stipple_carry,
         .passed_samples = batch->draw->passed_samples,
         .watch = batch->draw->watch,
         .vertices_word = pipeline->stages[s->class].layout.word[INK_FIELD_VERTICES],
         .record_words = s->words,
         .varying_stride = pipeline->varying_stride,
         .id_word = pipeline->stages[s->class].layout.word[INK_FIELD_ID],
      };
   }
   return source;
}

static void
append_run(struct ink_bin *bin, struct ink_run *run, size_t bytes)
{
   assert(run->count > 0);
   assert(!bin->last || bin->last->sequence <= run->sequence);

   if (bin->last) {
      bin->last->next = run;
      bin->last->next_bytes = MIN2(bytes, UINT16_MAX);
   } else {
      bin->first = run;
   }
   bin->last = run;
}

/* For a group, memcpy would become a string instruction, which is slow to start. */
static ALWAYS_INLINE void
copy_group(uint32_t *to, const uint32_t *from, size_t words)
{
#pragma GCC unroll 16
   for (size_t i = 0; i < words; i++)
      ((group_words *)to)[i] = ((const group_words *)from)[i];
}

static ALWAYS_INLINE void
copy_records(const struct sorter *s, size_t words)
{
   const struct ink_workspace *workspace = s->workspace;
   struct ink_bin *bins = s->bins;

   for (uint32_t i = 0, count = s->entries; i < count; i++) {
      struct ink_bin *bin = &bins[workspace->entry_tiles[i]];
      uint32_t *record = bin->next_record;
      const size_t entry = workspace->entry_primitives[i];
      if (entry & GROUP_ENTRY) {
         bin->next_record = record + GROUP * words;
         copy_group(record, &workspace->results.records[(entry - GROUP_ENTRY) * words], words);
      } else {
         bin->next_record = record + words;
         memcpy(record, &workspace->results.records[entry * words], words * sizeof(uint32_t));
      }
   }
}

static INK_VECTORIZED void
copy_records_by_size(const struct sorter *s)
{
   if (s->words == 4)
      copy_records(s, 4);
   else if (s->words == 8)
      copy_records(s, 8);
   else if (s->words == 12)
      copy_records(s, 12);
   else if (s->words == 16)
      copy_records(s, 16);
   else
      copy_records(s, s->words);
}

/* Leaves each tile's number of records in its bin. */
static void
count_records(struct sorter *s)
{
   struct ink_workspace *workspace = s->workspace;
   struct ink_bin *bins = s->bins;
   size_t touched = 0;
   for (size_t i = 0, count = s->entries; i < count; i++) {
      assert(workspace->entry_tiles[i] < s->scene->tiles);
      const uint32_t tile = workspace->entry_tiles[i], before = bins[tile].count;
      bins[tile].count = before + (workspace->entry_primitives[i] & GROUP_ENTRY ? GROUP : 1);
      workspace->touched_tiles[touched] = tile;
      touched += !before;
   }
   s->touched = touched;
}

/* Each run's records follow it in memory. */
static bool
make_runs(struct sorter *s, const struct ink_source *source)
{
   count_records(s);
   const size_t bytes =
      s->touched * sizeof(struct ink_run) + sizeof(uint32_t) * s->words * (s->entries + s->grouped);
   struct ink_run *run = source ? ink_scene_alloc(s->scene, s->batch->worker, bytes) : NULL;
   const bool allocated = run != NULL;

   for (uint32_t i = 0; i < s->touched; i++) {
      struct ink_bin *bin = &s->bins[s->workspace->touched_tiles[i]];
      if (allocated) {
         bin->next_record = (uint32_t *)(run + 1);
         *run = (struct ink_run){NULL, source, bin->next_record, s->batch->sequence, bin->count};
         append_run(bin, run, sizeof(*run) + sizeof(uint32_t) * s->words * bin->count);
         run = (struct ink_run *)(bin->next_record + (size_t)bin->count * s->words);
      }
      bin->count = 0;
   }

   if (allocated)
      copy_records_by_size(s);
   ink_stats_add(s->scene->stats, INK_COUNT_BIN_BYTES, (int64_t)bytes);
   return allocated;
}

/* For primitives so large that copies for each tile would break the scene's budget: all the tiles
 * that any of them touches share one run. Returns where the layer changed, or the end.
 */
static uint32_t
share_one_run(struct sorter *s, const struct ink_source *source, uint32_t first, uint32_t count)
{
   const struct ink_setup_results *results = &s->workspace->results;
   const size_t size = sizeof(uint32_t) * s->words;
   const unsigned layer = first_tile_of_layer(s, first);
   uint32_t end = first, kept = 0;
   struct box all = {255, 255, 0, 0};

   for (; end < count && first_tile_of_layer(s, end) == layer; end++) {
      const struct box box = unpack_box(results->tiles[end]);
      if (results->tiles[end] != INK_NO_TILES) {
         all = (struct box){MIN2(all.x0, box.x0), MIN2(all.y0, box.y0), MAX2(all.x1, box.x1),
                            MAX2(all.y1, box.y1)};
         kept++;
      }
   }
   if (!kept)
      return end;

   const size_t tiles = (size_t)(all.x1 - all.x0 + 1) * (all.y1 - all.y0 + 1);
   struct ink_run *run =
      ink_scene_alloc(s->scene, s->batch->worker, tiles * sizeof(*run) + kept * size);
   if (!run) {
      s->batch->failed = true;
      return count;
   }

   uint32_t *records = (uint32_t *)(run + tiles), *next = records;
   for (size_t i = first; i < end; i++) {
      if (results->tiles[i] != INK_NO_TILES)
         next = (uint32_t *)memcpy(next, &results->records[i * s->words], size) + s->words;
   }
   for (unsigned y = all.y0; y <= all.y1; y++) {
      for (unsigned x = all.x0; x <= all.x1; x++, run++) {
         *run = (struct ink_run){NULL, source, records, s->batch->sequence, kept};
         append_run(&s->bins[layer + y * s->scene->columns + x], run, sizeof(*run));
      }
   }
   return end;
}

void
ink_bin_records(struct ink_batch *batch, enum ink_class class, enum ink_size size, uint32_t count,
                const uint32_t *layers)
{
   assert(count <= INK_MAX_PRIMITIVES);
   assert(count * batch->draw->pipeline->stages[class].layout.words <= INK_RECORD_SPACE);

   struct ink_scene *scene = batch->draw->scene;
   struct sorter s = {
      .batch = batch,
      .workspace = batch->workspace,
      .scene = scene,
      .bins = scene->workers[batch->worker].bins,
      .columns = scene->columns,
      .class = class,
      .size = size,
      .layers = layers,
      .words = batch->draw->pipeline->stages[class].layout.words,
   };

   /* All workers together may overshoot the scene's budget by as much again. */
   const size_t most_records =
      INK_SCENE_BUDGET / (sizeof(uint32_t) * s.words * scene->worker_count);
   const struct ink_source *source = NULL;
   size_t records = 0;
   uint32_t done = 0;
   do {
      done = list_entries(&s, done, count);
      if (!s.entries && done == count)
         return;
      source = source ? source : make_source(&s);
      batch->has_runs = true;
      batch->failed |= !make_runs(&s, source);
      records += s.entries;
   } while (done < count && s.entries && records + INK_MAX_BIN_ENTRIES <= most_records &&
            !batch->failed);

   while (done < count && !batch->failed)
      done = share_one_run(&s, source, done, count);
}
