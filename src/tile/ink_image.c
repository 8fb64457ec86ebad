/* SPDX-License-Identifier: MIT
 * Lays out images, gives them memory, and brings that memory up to date.
 */
#include "tile/ink_image.h"

#include "tile/ink_fill.h"
#include "util/box.h"
#include "util/format/u_format.h"
#include "util/u_math.h"

static atomic_uint_fast64_t last_version;

void
ink_image_note_change(struct ink_image *image)
{
   image->version = ++last_version;
}

size_t
ink_image_init(struct ink_image *image, const struct pipe_resource *description)
{
   assert(description->last_level < PIPE_MAX_TEXTURE_LEVELS);
   const enum pipe_format format = description->format;
   *image = (struct ink_image){
      .width = description->width0,
      .height = description->height0,
      .samples = MAX2(description->nr_samples, 1),
      .sample_bytes = util_format_get_blocksize(format),
      .has_blocks = util_format_is_compressed(format),
      .largest_tile_shift = ink_max_tile_shift(1),
      .version = ++last_version,
   };
   pthread_mutex_init(&image->lock, NULL);
   if (description->target == PIPE_BUFFER)
      return image->size = MAX2(description->width0, 1);

   uint64_t size = 0;
   for (unsigned level = 0; level <= description->last_level; level++) {
      const uint64_t row = util_format_get_stride(format, u_minify(image->width, level));
      const uint64_t stride = align64(row * image->samples, INK_CACHE_LINE);
      const uint64_t layer =
         stride * util_format_get_nblocksy(format, u_minify(image->height, level));
      image->levels[level] = (struct ink_level){size, stride, layer};
      size += layer * (description->target == PIPE_TEXTURE_3D ? u_minify(description->depth0, level)
                                                              : description->array_size);
   }
   return image->size = size <= SIZE_MAX / 2 ? size : 0;
}

bool
ink_image_allocate(struct ink_image *image)
{
   assert(image->size && !image->data);
   image->memory = ink_take_memory(image->size, !image->has_blocks, true);
   image->data = image->memory.data;
   return image->metadata.is_zeroed = image->data != NULL;
}

void
ink_image_finish(struct ink_image *image)
{
   pthread_mutex_destroy(&image->lock);
   free(image->metadata.subtiles);
   ink_give_back_memory(image->memory);
}

/* A job over the subtiles that a box meets. Each item is a band. */
struct decompression {
   struct ink_image *image;
   struct pipe_box box;
   enum ink_access access;
   unsigned first_column, end_column, first_band;
};

/* The strips whose memory does not hold their picture. */
static uint32_t
stale_strips(const struct ink_strip_flags *flags)
{
   return (flags->fast_cleared[INK_ASPECT_MAIN] & ~flags->holds_clear[INK_ASPECT_MAIN]) |
          (flags->fast_cleared[INK_ASPECT_STENCIL] & ~flags->holds_clear[INK_ASPECT_STENCIL]) |
          flags->compressed;
}

static void
decompress_row(const struct decompression *work, unsigned y)
{
   const struct ink_image *image = work->image;
   const unsigned row = y % INK_SUBTILE_HEIGHT;
   const size_t pixel_bytes = (size_t)image->samples * image->sample_bytes;
   const struct ink_strip_flags *subtiles = ink_subtile_at(&image->metadata, 0, y);
   uint8_t *memory = image->data + y * image->levels[0].row_stride;

   for (unsigned column = work->first_column; column < work->end_column; column++) {
      const int x = (int)column * INK_STRIP_WIDTH;
      const int end = MIN2(x + INK_STRIP_WIDTH, (int)image->width);
      const bool is_replaced = work->access == INK_ACCESS_REPLACE && x >= work->box.x &&
                               end <= work->box.x + work->box.width;
      if (!(stale_strips(&subtiles[column]) >> row & 1) || is_replaced)
         continue;

      const struct ink_strip strip = {memory + x * pixel_bytes, end - x, image->samples,
                                      image->sample_bytes};
      ink_write_out_strip(strip, subtiles[column].compressed >> row & 1,
                          ink_fast_cleared_aspects(&subtiles[column], row),
                          &image->metadata.clear_value);
   }
}

static uint32_t
rows_in_band(const struct decompression *work, unsigned band)
{
   const int first = work->box.y - (int)band * INK_SUBTILE_HEIGHT;
   return ink_subtile_rows(first, first + work->box.height);
}

static bool
decompress_band(void *data, unsigned item, unsigned worker)
{
   const struct decompression *work = data;
   const unsigned band = work->first_band + item;
   struct ink_strip_flags *subtiles =
      ink_subtile_at(&work->image->metadata, 0, band * INK_SUBTILE_HEIGHT);

   uint32_t rows = 0;
   for (unsigned column = work->first_column; column < work->end_column; column++)
      rows |= stale_strips(&subtiles[column]) & rows_in_band(work, band);
   const int right = work->box.x + work->box.width;
   const bool replaces_all = work->access == INK_ACCESS_REPLACE &&
                             work->box.x % INK_STRIP_WIDTH == 0 &&
                             (right % INK_STRIP_WIDTH == 0 || right == (int)work->image->width);
   u_foreach_bit64(row, replaces_all ? 0 : rows)
      decompress_row(work, band * INK_SUBTILE_HEIGHT + row);

   const uint32_t done = rows_in_band(work, band);
   for (unsigned column = work->first_column; column < work->end_column; column++) {
      struct ink_strip_flags *flags = &subtiles[column];
      for (unsigned aspect = 0; aspect < INK_ASPECTS; aspect++) {
         flags->holds_clear[aspect] =
            work->access == INK_ACCESS_READ
               ? flags->holds_clear[aspect] | (flags->fast_cleared[aspect] & done)
               : flags->holds_clear[aspect] & ~done;
         flags->fast_cleared[aspect] &= ~done;
      }
      flags->compressed &= ~done;
      assert(ink_strip_flags_are_valid(flags));
   }
   return true;
}

static int64_t
count_stale_strips(const struct decompression *work, unsigned bands)
{
   int64_t strips = 0;
   for (unsigned band = work->first_band; band < work->first_band + bands; band++) {
      const struct ink_strip_flags *subtiles =
         ink_subtile_at(&work->image->metadata, 0, band * INK_SUBTILE_HEIGHT);
      for (unsigned column = work->first_column; column < work->end_column; column++)
         strips += util_bitcount(stale_strips(&subtiles[column]) & rows_in_band(work, band));
   }
   return strips;
}

void
ink_image_decompress_box(struct ink_image *image, struct ink_pool *pool, const struct pipe_box *box,
                         enum ink_access access)
{
   const bool writes = access != INK_ACCESS_READ;
   image->metadata.is_zeroed &= !writes;
   if (writes)
      ink_image_note_change(image);
   if (!image->metadata.has_flags && !(writes && image->metadata.subtiles))
      return;

   assert(box->width >= 0 && box->height >= 0);
   const int x = MAX2(box->x, 0), right = MIN2(box->x + box->width, (int)image->width);
   const int y = MAX2(box->y, 0), top = MIN2(box->y + box->height, (int)image->height);
   if (x >= right || y >= top)
      return;

   struct decompression work = {.image = image,
                                .access = access,
                                .first_column = x / INK_STRIP_WIDTH,
                                .end_column = DIV_ROUND_UP(right, INK_STRIP_WIDTH),
                                .first_band = y / INK_SUBTILE_HEIGHT};
   u_box_2d(x, y, right - x, top - y, &work.box);
   struct ink_job job = {.run = decompress_band,
                         .data = &work,
                         .items = DIV_ROUND_UP(top, INK_SUBTILE_HEIGHT) - work.first_band};

   const int64_t strips = count_stale_strips(&work, job.items);
   const int64_t bytes = strips * INK_STRIP_WIDTH * image->samples * image->sample_bytes;
   job.nanoseconds = access == INK_ACCESS_REPLACE ? 1 : ink_memory_nanoseconds(bytes);
   ink_pool_run(pool, &job);
   if (work.box.width == (int)image->width && work.box.height == (int)image->height)
      image->metadata.has_flags = false;
}

static struct pipe_box
all_of(const struct ink_image *image)
{
   return (struct pipe_box){.width = (int)image->width, .height = (int)image->height, .depth = 1};
}

void
ink_image_decompress(struct ink_image *image, struct ink_pool *pool)
{
   const struct pipe_box all = all_of(image);
   ink_image_decompress_box(image, pool, &all, INK_ACCESS_WRITE);
}

struct ink_memory
ink_image_rename(struct ink_image *image, struct ink_pool *pool, bool keeps_contents)
{
   assert(image->memory.data && ink_pool_done(pool, image->last_write));
   const struct ink_memory old = image->memory;
   const struct ink_memory fresh =
      ink_take_memory(image->size, !image->has_blocks, !keeps_contents);
   if (!fresh.data)
      return fresh;

   ink_image_decompress(image, pool);
   if (keeps_contents)
      memcpy(fresh.data, old.data, image->size);
   image->memory = fresh;
   image->data = fresh.data;
   image->last_use = image->last_write;
   return old;
}

void
ink_image_acquire_box(struct ink_image *image, struct ink_pool *pool, const struct pipe_box *box,
                      enum ink_access access)
{
   pthread_mutex_lock(&image->lock);
   ink_pool_wait(pool, access == INK_ACCESS_READ ? image->last_write : image->last_use);
   ink_image_decompress_box(image, pool, box, access);
   pthread_mutex_unlock(&image->lock);
}

void
ink_image_acquire(struct ink_image *image, struct ink_pool *pool, bool writes)
{
   const struct pipe_box all = all_of(image);
   ink_image_acquire_box(image, pool, &all, writes ? INK_ACCESS_WRITE : INK_ACCESS_READ);
}

static void
raise_to(atomic_uint_fast64_t *latest, uint64_t ticket)
{
   uint_fast64_t seen = *latest;
   while (seen < ticket && !atomic_compare_exchange_weak(latest, &seen, ticket))
      continue;
}

void
ink_image_note_read(struct ink_image *image, uint64_t ticket)
{
   raise_to(&image->last_use, ticket);
}

void
ink_image_note_write(struct ink_image *image, uint64_t ticket)
{
   raise_to(&image->last_use, ticket);
   raise_to(&image->last_write, ticket);
   ink_image_note_change(image);
}

void
ink_image_lock(struct ink_image *image, struct ink_pool *pool)
{
   pthread_mutex_lock(&image->lock);
   ink_pool_wait(pool, image->last_use);
}

void
ink_image_unlock(struct ink_image *image, uint64_t ticket)
{
   assert(ticket >= image->last_write);
   ink_image_note_read(image, ticket);
   image->last_write = ticket;
   pthread_mutex_unlock(&image->lock);
}

bool
ink_image_enable_metadata(struct ink_image *image)
{
   assert(image->memory.data && !image->levels[1].offset);
   struct ink_metadata *metadata = &image->metadata;
   if (!metadata->subtiles) {
      metadata->columns = DIV_ROUND_UP(image->width, INK_STRIP_WIDTH);
      metadata->bands = DIV_ROUND_UP(image->height, INK_SUBTILE_HEIGHT);
      metadata->subtiles =
         calloc((size_t)metadata->columns * metadata->bands, sizeof(*metadata->subtiles));
   }
   for (size_t i = 0; metadata->subtiles && metadata->is_zeroed &&
                      i < (size_t)metadata->columns * metadata->bands;
        i++)
      metadata->subtiles[i] = (struct ink_strip_flags){.holds_clear = {UINT32_MAX, UINT32_MAX}};
   metadata->is_zeroed = false;
   return metadata->has_flags = metadata->subtiles != NULL;
}

static bool
changes_aspect(const struct ink_clear_value *old, const struct ink_clear_value *new,
               unsigned aspect)
{
   const bool has_stencil = new->stencil_bits[0] || new->stencil_bits[1];
   const unsigned aspects = has_stencil ? 1u << aspect : INK_ALL_ASPECTS;
   uint32_t differ = 0;
   for (unsigned i = 0; i < 4; i++)
      differ |= (old->words[i] ^ new->words[i]) & ink_aspect_bits(new, aspects, i);
   return differ;
}

/* An aspect that holds the old clear value is marked fast-cleared too, because a strip that is
 * fast-cleared in both aspects need not be loaded.
 */
void
ink_fast_clear_subtiles(const struct ink_metadata *metadata, const struct ink_clear *old,
                        struct ink_strip_flags *subtiles, size_t count)
{
   uint32_t cleared[INK_ASPECTS], still_held[INK_ASPECTS];
   for (unsigned aspect = 0; aspect < INK_ASPECTS; aspect++) {
      cleared[aspect] = old->aspects >> aspect & 1 ? UINT32_MAX : 0;
      still_held[aspect] =
         changes_aspect(&old->value, &metadata->clear_value, aspect) ? 0 : UINT32_MAX;
   }

   for (struct ink_strip_flags *flags = subtiles; flags < subtiles + count; flags++) {
      for (unsigned aspect = 0; aspect < INK_ASPECTS; aspect++) {
         flags->fast_cleared[aspect] |= cleared[aspect] | flags->holds_clear[aspect];
         flags->holds_clear[aspect] &= still_held[aspect];
      }
      flags->compressed &=
         ~(flags->fast_cleared[INK_ASPECT_MAIN] & flags->fast_cleared[INK_ASPECT_STENCIL]);
      assert(ink_strip_flags_are_valid(flags));
   }
}

void
ink_image_fast_clear(struct ink_image *image, const struct ink_clear_value *value, unsigned aspects)
{
   assert(image->metadata.subtiles && image->metadata.has_flags);
   struct ink_metadata *metadata = &image->metadata;
   const struct ink_clear old = {aspects, metadata->clear_value};
   ink_merge_clear(&metadata->clear_value, value, aspects);
   ink_fast_clear_subtiles(metadata, &old, metadata->subtiles,
                           (size_t)metadata->columns * metadata->bands);
}
