/* SPDX-License-Identifier: MIT
 * The copy starts as untouched pages, and is filled in groups of 16 rows of 64 bytes.
 *
 * A texel that is not ready is a miss: it is decoded on its own, and counted against its group.
 * After enough misses the group is decoded whole, with those that a filter reaches from it, and
 * becomes ready. So a picture that takes a few texels from everywhere fills nothing, and one that
 * takes many pays for each block once. Both ways give the same texels.
 *
 * No thread waits for another to decode: a group that is busy just has more misses.
 */
#include "compressed/ink_decoded.h"

#include "runtime/ink_alloc.h"
#include "util/box.h"
#include "util/fast_idiv_by_const.h"
#include "util/u_atomic.h"
#include "util/u_inlines.h"

#define GROUP_BYTES (1 << INK_READY_SHIFT)
#define GROUP_ROWS  16

/* Decoding a group costs about as much as this many misses. */
#define MOST_MISSES       32
#define GROUP_NANOSECONDS 1000

/* Below this, the heap saves page faults by reusing memory. */
#define SMALLEST_MAPPED_COPY INK_HUGE_PAGE

static_assert(GROUP_BYTES == INK_MOST_DECODED_AT_ONCE, "a group's row of blocks is one call");

enum group_state {
   GROUP_EMPTY,
   GROUP_BUSY,
   GROUP_DECODED,
};

struct group {
   atomic_uchar state, misses;
};

/* A level's groups. A band is a row of them. */
struct grid {
   struct group *groups;
   uint32_t columns, bands, layers;
   uint32_t blocks_across, blocks_down;
   struct util_fast_udiv_info by_columns;
   atomic_size_t decoded;
};

struct copy {
   struct ink_decoded base;
   const struct ink_image *blocks;
   unsigned level_count;
   unsigned texel_shift, block_shift; /* from bytes of a row to texels, and to blocks */
   bool is_volume;
   struct grid grids[PIPE_MAX_TEXTURE_LEVELS];

   uint64_t budget;
   atomic_size_t charged;
   atomic_bool *pages_charged; /* for each huge page */
   uint8_t *ready;             /* the groups and those flags follow it in one allocation */

   /* Decoding shares it. Another context may write other blocks meanwhile. */
   pthread_rwlock_t lock;
};

struct place {
   unsigned level, column, band, layer;
};

static atomic_uint_fast64_t all_charged;

static size_t
group_count(const struct grid *grid)
{
   return (size_t)grid->columns * grid->bands * grid->layers;
}

static struct group *
group_at(const struct copy *copy, struct place at)
{
   const struct grid *grid = &copy->grids[at.level];
   return &grid->groups[((size_t)at.layer * grid->bands + at.band) * grid->columns + at.column];
}

static size_t
group_offset(const struct copy *copy, struct place at)
{
   const struct ink_level *level = &copy->base.levels[at.level];
   return level->offset + at.layer * level->layer_stride +
          level->row_stride * GROUP_ROWS * at.band + (size_t)at.column * GROUP_BYTES;
}

/* The first block in one of a group's rows of blocks. */
static const uint8_t *
blocks_at(const struct copy *copy, struct place at, size_t row, size_t block)
{
   const struct ink_level *level = &copy->blocks->levels[at.level];
   row += (size_t)at.band * (GROUP_ROWS / INK_COMPRESSED_BLOCK_HEIGHT);
   block += (size_t)at.column * GROUP_BYTES >> copy->block_shift;
   return copy->blocks->data + level->offset + at.layer * level->layer_stride +
          row * level->row_stride + block * copy->blocks->sample_bytes;
}

/* Whether the page at an offset may be touched. The kernel may make it a huge one. */
static bool
charge(struct copy *copy, size_t offset)
{
   atomic_bool *is_charged = &copy->pages_charged[offset / INK_HUGE_PAGE];
   if (*is_charged)
      return true;

   const size_t bytes = MIN2(copy->base.size, INK_HUGE_PAGE);
   if (all_charged + bytes > copy->budget)
      return false;
   if (!atomic_exchange(is_charged, true)) {
      all_charged += bytes;
      copy->charged += bytes;
   }
   return true;
}

static void
decode_group(const struct copy *copy, struct place at)
{
   const struct grid *grid = &copy->grids[at.level];
   const size_t stride = copy->base.levels[at.level].row_stride;
   const unsigned across = GROUP_BYTES >> copy->block_shift;
   const unsigned down = GROUP_ROWS / INK_COMPRESSED_BLOCK_HEIGHT;

   uint8_t *to = copy->base.texels + group_offset(copy, at);
   for (size_t row = 0; row < MIN2(down, grid->blocks_down - at.band * down); row++) {
      ink_decode_blocks(copy->base.format, blocks_at(copy, at, row, 0),
                        MIN2(across, grid->blocks_across - at.column * across),
                        to + row * INK_COMPRESSED_BLOCK_HEIGHT * stride, stride);
   }
}

/* Returns whether the group is now decoded. */
static bool
try_to_decode(struct copy *copy, struct place at)
{
   struct group *group = group_at(copy, at);
   unsigned char state = group->state;
   if (state != GROUP_EMPTY)
      return state == GROUP_DECODED;

   const size_t first = group_offset(copy, at);
   const size_t last = first + (GROUP_ROWS - 1) * copy->base.levels[at.level].row_stride;
   if (!copy->base.texels || !charge(copy, first) || !charge(copy, last) ||
       !atomic_compare_exchange_strong(&group->state, &state, GROUP_BUSY))
      return false;

   decode_group(copy, at);
   atomic_store_explicit(&group->state, GROUP_DECODED, memory_order_release);
   copy->grids[at.level].decoded++;
   return true;
}

/* A filter that loads its texels together may step from the last row or slice to the first, but
 * never from the last column.
 */
static bool
decode_reach(struct copy *copy, struct place at)
{
   const struct grid *grid = &copy->grids[at.level];
   bool all = true;
   for (unsigned corner = 0; corner < (copy->is_volume ? 8 : 4); corner++) {
      struct place next = at;
      if ((corner & 1) && at.column + 1 < grid->columns)
         next.column++;
      if (corner & 2)
         next.band = at.band + 1 < grid->bands ? at.band + 1 : 0;
      if (corner & 4)
         next.layer = at.layer + 1 < grid->layers ? at.layer + 1 : 0;
      all &= try_to_decode(copy, next);
   }
   return all;
}

static void
set_ready(struct copy *copy, struct place at, bool is_ready)
{
   uint8_t *flags = copy->ready + (group_offset(copy, at) >> INK_READY_SHIFT);
   const size_t columns = copy->grids[at.level].columns;
   for (size_t row = 0; row < GROUP_ROWS; row++)
      p_atomic_set(&flags[row * columns], is_ready);
}

/* Returns whether there have been enough. Threads may lose each other's counts, which only delays
 * the group.
 */
static bool
count_miss(struct group *group)
{
   const unsigned misses = atomic_load_explicit(&group->misses, memory_order_relaxed) + 1;
   atomic_store_explicit(&group->misses, misses % MOST_MISSES, memory_order_relaxed);
   return misses == MOST_MISSES;
}

static ATTRIBUTE_NOINLINE void
make_ready(struct copy *copy, struct place at)
{
   if (pthread_rwlock_tryrdlock(&copy->lock))
      return;
   if (decode_reach(copy, at))
      set_ready(copy, at, true);
   pthread_rwlock_unlock(&copy->lock);
}

/* Also gives the texel's row within its group. */
static struct place
find_place(const struct copy *copy, uint64_t offset, unsigned *row)
{
   struct place at = {0};
   while (at.level + 1 < copy->level_count && offset >= copy->base.levels[at.level + 1].offset)
      at.level++;

   const struct grid *grid = &copy->grids[at.level];
   const uint32_t index = (offset - copy->base.levels[at.level].offset) / GROUP_BYTES;
   const uint32_t rows = util_fast_udiv32(index, grid->by_columns);
   at.column = index - rows * grid->columns;
   at.band = rows / GROUP_ROWS;
   if (at.band >= grid->bands) {
      at.layer = at.band / grid->bands;
      at.band %= grid->bands;
   }
   *row = rows % GROUP_ROWS;
   return at;
}

static uint64_t
load_texel(const struct copy *copy, uint64_t offset)
{
   const void *from = copy->base.texels + offset;
   switch (copy->texel_shift) {
   case 0:
      return *(const uint8_t *)from;
   case 1:
      return *(const uint16_t *)from;
   case 2:
      return *(const uint32_t *)from;
   default:
      return *(const uint64_t *)from;
   }
}

/* Counts a miss. The block is NULL if the texel is in the copy. */
static struct ink_block_texel
find_texel(struct copy *copy, uint64_t offset)
{
   assert(offset < copy->base.size);
   unsigned row;
   const struct place at = find_place(copy, offset, &row);
   struct group *group = group_at(copy, at);
   if (count_miss(group))
      make_ready(copy, at);
   if (group->state == GROUP_DECODED)
      return (struct ink_block_texel){NULL};

   const unsigned byte = offset % GROUP_BYTES;
   return (struct ink_block_texel){
      blocks_at(copy, at, row / INK_COMPRESSED_BLOCK_HEIGHT, byte >> copy->block_shift),
      (byte & ((1u << copy->block_shift) - 1)) >> copy->texel_shift,
      row % INK_COMPRESSED_BLOCK_HEIGHT,
   };
}

static void
store_texel(const struct copy *copy, uint64_t texel, uint32_t *word, uint32_t count)
{
   word[0] = (uint32_t)texel;
   if (copy->texel_shift == 3)
      word[count] = texel >> 32;
}

static uint32_t
read_texels(void *data, const uint64_t *offsets, uint32_t count, uint32_t *words)
{
   assert(count <= INK_MAX_LANES);
   struct copy *copy = data;
   struct ink_block_texel places[INK_MAX_LANES];
   unsigned lanes[INK_MAX_LANES], missing = 0;
   for (unsigned lane = 0; lane < count; lane++) {
      places[missing] = find_texel(copy, offsets[lane]);
      if (places[missing].block)
         lanes[missing++] = lane;
      else
         store_texel(copy, load_texel(copy, offsets[lane]), &words[lane], count);
   }

   if (!missing)
      return 0;

   uint64_t texels[INK_MAX_LANES];
   ink_decode_texels(copy->base.format, places, missing, texels);
   for (unsigned i = 0; i < missing; i++)
      store_texel(copy, texels[i], &words[lanes[i]], count);
   return 0;
}

static void
lay_out(struct copy *copy, const struct pipe_resource *texture)
{
   const enum pipe_format format = copy->base.format;
   copy->texel_shift = util_logbase2(util_format_get_blocksize(ink_decoded_format(format)));
   copy->block_shift = copy->texel_shift + util_logbase2(util_format_get_blockwidth(format));
   for (unsigned level = 0; level < copy->level_count; level++) {
      struct grid *grid = &copy->grids[level];
      const unsigned height = u_minify(texture->height0, level);
      grid->blocks_across = util_format_get_nblocksx(format, u_minify(texture->width0, level));
      grid->blocks_down = util_format_get_nblocksy(format, height);
      grid->columns = DIV_ROUND_UP(grid->blocks_across << copy->block_shift, GROUP_BYTES);
      grid->bands = DIV_ROUND_UP(height, GROUP_ROWS);
      grid->layers = util_num_layers(texture, level);
      grid->by_columns = util_compute_fast_udiv_info(grid->columns, 32, 32);

      const size_t row = (size_t)grid->columns * GROUP_BYTES;
      const size_t layer = row * GROUP_ROWS * grid->bands;
      copy->base.levels[level] = (struct ink_level){copy->base.size, row, layer};
      copy->base.size += layer * grid->layers;
   }
}

static bool
allocate(struct copy *copy)
{
   const size_t size = copy->base.size, flags = size / GROUP_BYTES, groups = flags / GROUP_ROWS;
   const size_t pages = DIV_ROUND_UP(size, INK_HUGE_PAGE);
   if (flags <= UINT32_MAX)
      copy->ready = calloc(1, flags + groups * sizeof(struct group) + pages * sizeof(atomic_bool));
   if (!copy->ready)
      return false;

   struct group *next = (struct group *)(copy->ready + flags);
   for (unsigned level = 0; level < copy->level_count; level++) {
      copy->grids[level].groups = next;
      next += group_count(&copy->grids[level]);
   }
   copy->pages_charged = (atomic_bool *)next;
   copy->base.texels = size >= SMALLEST_MAPPED_COPY ? ink_pages_alloc(size, false)
                                                    : aligned_alloc(GROUP_BYTES, size);
   return true;
}

struct ink_decoded *
ink_decoded_create(const struct pipe_resource *texture, const struct ink_image *blocks,
                   enum pipe_format format, uint64_t budget)
{
   assert(format == util_format_linear(format));
   assert(util_format_get_blocksize(format) == blocks->sample_bytes);
   struct copy *copy = calloc(1, sizeof(*copy));
   if (!copy)
      return NULL;

   copy->base.format = format;
   copy->blocks = blocks;
   copy->level_count = texture->last_level + 1;
   copy->is_volume = texture->target == PIPE_TEXTURE_3D;
   copy->budget = budget;
   lay_out(copy, texture);
   if (!allocate(copy)) {
      free(copy);
      return NULL;
   }
   pthread_rwlock_init(&copy->lock, NULL);
   copy->base.decoder = (struct ink_decoder){copy->ready, copy->base.size, read_texels, copy};
   return &copy->base;
}

void
ink_decoded_destroy(struct ink_decoded *decoded)
{
   struct copy *copy = (struct copy *)decoded;
   all_charged -= copy->charged;
   pthread_rwlock_destroy(&copy->lock);
   if (decoded->size >= SMALLEST_MAPPED_COPY)
      ink_pages_free(decoded->texels, decoded->size);
   else
      free(decoded->texels);
   free(copy->ready);
   free(copy);
}

static void
forget_group(struct copy *copy, struct place at, bool is_written)
{
   struct group *group = group_at(copy, at);
   atomic_store_explicit(&group->misses, 0, memory_order_relaxed);
   if (group->state != GROUP_DECODED)
      return;

   set_ready(copy, at, false);
   if (is_written) {
      atomic_store_explicit(&group->state, GROUP_EMPTY, memory_order_relaxed);
      copy->grids[at.level].decoded--;
   }
}

/* The groups just before the box reach into it. They keep their texels, but are no longer ready. */
static void
forget_box(struct copy *copy, unsigned level, const struct pipe_box *box)
{
   const struct grid *grid = &copy->grids[level];
   const int width = GROUP_BYTES >> copy->texel_shift;
   const int left = box->x / width, top = box->y / GROUP_ROWS;
   const int right = MIN2(DIV_ROUND_UP(box->x + box->width, width), (int)grid->columns);
   const int bottom = MIN2(DIV_ROUND_UP(box->y + box->height, GROUP_ROWS), (int)grid->bands);

   for (int z = box->z - copy->is_volume; z < box->z + box->depth; z++) {
      for (int y = top - 1; y < bottom; y++) {
         for (int x = MAX2(left - 1, 0); x < right; x++) {
            const struct place at = {level, x, y < 0 ? grid->bands - 1 : y,
                                     z < 0 ? grid->layers - 1 : z};
            forget_group(copy, at, x >= left && y >= top && z >= box->z);
         }
      }
   }
}

void
ink_decoded_forget(struct ink_decoded *decoded, unsigned level, const struct pipe_box *box)
{
   struct copy *copy = (struct copy *)decoded;
   pthread_rwlock_wrlock(&copy->lock);
   p_atomic_set(&decoded->decoder.ready_from, decoded->size);
   forget_box(copy, level, box);
   pthread_rwlock_unlock(&copy->lock);
}

struct completion {
   struct copy *copy;
   unsigned level;
};

static bool
complete_band(void *data, unsigned item, unsigned worker)
{
   const struct completion *work = data;
   const struct grid *grid = &work->copy->grids[work->level];
   struct place at = {work->level, 0, item % grid->bands, item / grid->bands};
   for (; at.column < grid->columns; at.column++)
      try_to_decode(work->copy, at);
   return true;
}

/* Decodes no more groups than the copy has already. Returns whether the level is complete. */
static bool
complete_level(struct copy *copy, unsigned level, size_t decoded, struct ink_pool *pool)
{
   const struct grid *grid = &copy->grids[level];
   const size_t missing = group_count(grid) - grid->decoded;
   if (missing && missing <= decoded && all_charged + INK_HUGE_PAGE <= copy->budget) {
      struct ink_job job = {complete_band, &(struct completion){copy, level},
                            grid->bands * grid->layers, (int64_t)missing * GROUP_NANOSECONDS};
      ink_pool_run(pool, &job);
   }
   return grid->decoded == group_count(grid);
}

void
ink_decoded_catch_up(struct ink_decoded *decoded, struct ink_pool *pool)
{
   struct copy *copy = (struct copy *)decoded;
   if (!p_atomic_read(&decoded->decoder.ready_from))
      return;

   pthread_rwlock_rdlock(&copy->lock);
   size_t groups = 0;
   for (unsigned level = 0; level < copy->level_count; level++)
      groups += copy->grids[level].decoded;

   unsigned level = copy->level_count;
   while (level && complete_level(copy, level - 1, groups, pool))
      level--;

   /* A huge page would make a small picture dear, so only complete levels ask for them. */
   const size_t first = level < copy->level_count ? decoded->levels[level].offset : decoded->size;
   if (first != p_atomic_read(&decoded->decoder.ready_from)) {
      ink_prefer_huge_pages(decoded->texels + first, decoded->size - first);
      p_atomic_set(&decoded->decoder.ready_from, first);
   }
   pthread_rwlock_unlock(&copy->lock);
}
