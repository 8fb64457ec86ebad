/* SPDX-License-Identifier: MIT
 * Lays out images, gives them memory, and brings that memory up to date.
 */
#include "tile/ink_image.h"

#include "runtime/ink_pages.h"
#include "tile/ink_region.h"
#include "util/format/u_format.h"
#include "util/u_math.h"

/* Below this, the heap saves page faults by reusing memory. */
#define SMALLEST_MAPPED_IMAGE (32u << 20)

static atomic_uint_fast64_t bytes_ever, bytes_now;

uint64_t
ink_image_bytes_ever(void)
{
   return bytes_ever;
}

uint64_t
ink_image_bytes_now(void)
{
   return bytes_now;
}

size_t
ink_image_init(struct ink_image *image, const struct pipe_resource *description)
{
   const enum pipe_format format = description->format;
   *image = (struct ink_image){
      .width = description->width0,
      .height = description->height0,
      .samples = MAX2(description->nr_samples, 1),
      .sample_bytes = util_format_get_blocksize(format),
      .largest_tile_shift = ink_max_tile_shift(1),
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
   const size_t padded = image->size + INK_IMAGE_PADDING;
   image->allocation = image->size >= SMALLEST_MAPPED_IMAGE ? ink_pages_alloc(padded, true)
                                                            : calloc(1, padded + INK_CACHE_LINE);
   if (!image->allocation)
      return false;

   bytes_now += image->size;
   bytes_ever += image->size + sizeof(*image);
   ink_prefer_huge_pages(image->allocation, image->size);
   image->data = (uint8_t *)image->allocation + -(uintptr_t)image->allocation % INK_CACHE_LINE;
   return true;
}

void
ink_image_finish(struct ink_image *image)
{
   pthread_mutex_destroy(&image->lock);
   free(image->owed.tiles);
   if (image->allocation)
      bytes_now -= image->size;
   if (image->size >= SMALLEST_MAPPED_IMAGE)
      ink_pages_free(image->allocation, image->size + INK_IMAGE_PADDING);
   else
      free(image->allocation);
}

static void
pay_tile(struct ink_image *image, unsigned column, unsigned row)
{
   const unsigned size = 1u << image->owed.tile_shift, x = column * size, y = row * size;
   const size_t stride = image->levels[0].row_stride;
   const struct ink_region region = {
      .first = image->data + y * stride + (size_t)x * image->samples * image->sample_bytes,
      .row_stride = stride,
      .sample_bytes = image->sample_bytes,
      .row_samples = MIN2(size, image->width - x) * image->samples,
      .rows = MIN2(size, image->height - y),
   };
   ink_region_fill(region, image->owed.value);
}

void
ink_image_settle(struct ink_image *image)
{
   struct ink_owed_clear *owed = &image->owed;
   for (unsigned i = 0; owed->any && i < owed->columns * owed->rows; i++) {
      if (owed->tiles[i])
         pay_tile(image, i % owed->columns, i / owed->columns);
      owed->tiles[i] = false;
   }
   owed->any = false;
}

void
ink_image_acquire(struct ink_image *image, struct ink_pool *pool, bool writes)
{
   pthread_mutex_lock(&image->lock);
   ink_pool_wait(pool, writes ? image->last_use : image->last_write);
   ink_image_settle(image);
   pthread_mutex_unlock(&image->lock);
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
   ink_image_note_read(image, ticket);
   image->last_write = ticket;
   pthread_mutex_unlock(&image->lock);
}

bool
ink_image_track_tiles(struct ink_image *image, unsigned tile_shift)
{
   struct ink_owed_clear *owed = &image->owed;
   if (!owed->tiles || owed->tile_shift != tile_shift) {
      if (owed->tiles)
         ink_image_settle(image);
      free(owed->tiles);
      owed->tile_shift = tile_shift;
      owed->columns = DIV_ROUND_UP(image->width, 1u << tile_shift);
      owed->rows = DIV_ROUND_UP(image->height, 1u << tile_shift);
      owed->tiles = calloc(owed->columns, owed->rows);
   }
   return owed->tiles != NULL;
}
