/* SPDX-License-Identifier: MIT
 * Lays out images, gives them memory, and brings that memory up to date.
 */
#include "tile/ink_image.h"

#include "runtime/ink_alloc.h"
#include "tile/ink_region.h"
#include "util/box.h"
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

   image->ledger.is_pristine = true;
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
   free(image->ledger.stacks);
   if (image->allocation)
      bytes_now -= image->size;
   if (image->size >= SMALLEST_MAPPED_IMAGE)
      ink_pages_free(image->allocation, image->size + INK_IMAGE_PADDING);
   else
      free(image->allocation);
}

/* The stacks that a box meets, a band to an item. */
struct settlement {
   struct ink_image *image;
   struct pipe_box box;
   enum ink_access access;
   unsigned first_column, end_column, first_band;
};

/* The strips whose memory is not their picture. */
static uint32_t
unsettled(const struct ink_stack_flags *flags)
{
   return (flags->owed[INK_PART_MAIN] & ~flags->paid[INK_PART_MAIN]) |
          (flags->owed[INK_PART_STENCIL] & ~flags->paid[INK_PART_STENCIL]) | flags->single;
}

static void
settle_row(const struct settlement *work, unsigned y)
{
   const struct ink_image *image = work->image;
   const unsigned row = y % INK_STACK_HEIGHT;
   const size_t pixel_bytes = (size_t)image->samples * image->sample_bytes;
   const struct ink_stack_flags *stacks = ink_stack_at(&image->ledger, 0, y);
   uint8_t *memory = image->data + y * image->levels[0].row_stride;

   for (unsigned column = work->first_column; column < work->end_column; column++) {
      const int x = (int)column * INK_STRIP_WIDTH;
      const int end = MIN2(x + INK_STRIP_WIDTH, (int)image->width);
      const bool is_replaced = work->access == INK_ACCESS_REPLACE && x >= work->box.x &&
                               end <= work->box.x + work->box.width;
      if (!(unsettled(&stacks[column]) >> row & 1) || is_replaced)
         continue;

      const struct ink_strip strip = {memory + x * pixel_bytes, end - x, image->samples,
                                      image->sample_bytes};
      ink_write_out_strip(strip, stacks[column].single >> row & 1,
                          ink_owed_parts(&stacks[column], row), &image->ledger.owed);
   }
}

static uint32_t
rows_in_band(const struct settlement *work, unsigned band)
{
   const int first = work->box.y - (int)band * INK_STACK_HEIGHT;
   return ink_stack_rows(first, first + work->box.height);
}

static bool
settle_band(void *data, unsigned item, unsigned worker)
{
   const struct settlement *work = data;
   const unsigned band = work->first_band + item;
   struct ink_stack_flags *stacks = ink_stack_at(&work->image->ledger, 0, band * INK_STACK_HEIGHT);

   uint32_t rows = 0;
   for (unsigned column = work->first_column; column < work->end_column; column++)
      rows |= unsettled(&stacks[column]) & rows_in_band(work, band);
   const int right = work->box.x + work->box.width;
   const bool replaces_all = work->access == INK_ACCESS_REPLACE &&
                             work->box.x % INK_STRIP_WIDTH == 0 &&
                             (right % INK_STRIP_WIDTH == 0 || right == (int)work->image->width);
   u_foreach_bit64(row, replaces_all ? 0 : rows)
      settle_row(work, band * INK_STACK_HEIGHT + row);

   const uint32_t settled = rows_in_band(work, band);
   for (unsigned column = work->first_column; column < work->end_column; column++) {
      struct ink_stack_flags *flags = &stacks[column];
      for (unsigned part = 0; part < INK_PARTS; part++) {
         flags->paid[part] = work->access == INK_ACCESS_READ
                                ? flags->paid[part] | (flags->owed[part] & settled)
                                : flags->paid[part] & ~settled;
         flags->owed[part] &= ~settled;
      }
      flags->single &= ~settled;
   }
   return true;
}

static int64_t
count_unsettled(const struct settlement *work, unsigned bands)
{
   int64_t strips = 0;
   for (unsigned band = work->first_band; band < work->first_band + bands; band++) {
      const struct ink_stack_flags *stacks =
         ink_stack_at(&work->image->ledger, 0, band * INK_STACK_HEIGHT);
      for (unsigned column = work->first_column; column < work->end_column; column++)
         strips += util_bitcount(unsettled(&stacks[column]) & rows_in_band(work, band));
   }
   return strips;
}

void
ink_image_settle_box(struct ink_image *image, struct ink_pool *pool, const struct pipe_box *box,
                     enum ink_access access)
{
   const int x = MAX2(box->x, 0), right = MIN2(box->x + box->width, (int)image->width);
   const int y = MAX2(box->y, 0), top = MIN2(box->y + box->height, (int)image->height);
   const bool writes = access != INK_ACCESS_READ;
   image->ledger.is_pristine &= !writes;
   if (!(image->ledger.any || (writes && image->ledger.stacks)) || x >= right || y >= top)
      return;

   struct settlement work = {.image = image,
                             .access = access,
                             .first_column = x / INK_STRIP_WIDTH,
                             .end_column = DIV_ROUND_UP(right, INK_STRIP_WIDTH),
                             .first_band = y / INK_STACK_HEIGHT};
   u_box_2d(x, y, right - x, top - y, &work.box);
   struct ink_job job = {.run = settle_band,
                         .data = &work,
                         .items = DIV_ROUND_UP(top, INK_STACK_HEIGHT) - work.first_band};

   const int64_t strips = count_unsettled(&work, job.items);
   const int64_t bytes = strips * INK_STRIP_WIDTH * image->samples * image->sample_bytes;
   job.nanoseconds = access == INK_ACCESS_REPLACE ? 1 : ink_memory_nanoseconds(bytes);
   ink_pool_run(pool, &job);
   if (work.box.width == (int)image->width && work.box.height == (int)image->height)
      image->ledger.any = false;
}

static struct pipe_box
all_of(const struct ink_image *image)
{
   return (struct pipe_box){.width = (int)image->width, .height = (int)image->height, .depth = 1};
}

void
ink_image_settle(struct ink_image *image, struct ink_pool *pool)
{
   const struct pipe_box all = all_of(image);
   ink_image_settle_box(image, pool, &all, INK_ACCESS_WRITE);
}

void
ink_image_acquire_box(struct ink_image *image, struct ink_pool *pool, const struct pipe_box *box,
                      enum ink_access access)
{
   pthread_mutex_lock(&image->lock);
   ink_pool_wait(pool, access == INK_ACCESS_READ ? image->last_write : image->last_use);
   ink_image_settle_box(image, pool, box, access);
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
ink_image_open_ledger(struct ink_image *image)
{
   struct ink_ledger *ledger = &image->ledger;
   if (!ledger->stacks) {
      ledger->columns = DIV_ROUND_UP(image->width, INK_STRIP_WIDTH);
      ledger->bands = DIV_ROUND_UP(image->height, INK_STACK_HEIGHT);
      ledger->stacks = calloc((size_t)ledger->columns * ledger->bands, sizeof(*ledger->stacks));
   }
   for (size_t i = 0;
        ledger->stacks && ledger->is_pristine && i < (size_t)ledger->columns * ledger->bands; i++)
      ledger->stacks[i] = (struct ink_stack_flags){.paid = {UINT32_MAX, UINT32_MAX}};
   ledger->is_pristine = false;
   return ledger->any = ledger->stacks != NULL;
}

static bool
changes_part(const struct ink_clear_value *old, const struct ink_clear_value *new, unsigned part)
{
   const bool has_stencil = new->stencil_bits[0] || new->stencil_bits[1];
   const unsigned parts = has_stencil ? 1u << part : INK_ALL_PARTS;
   uint32_t differ = 0;
   for (unsigned i = 0; i < 4; i++)
      differ |= (old->words[i] ^ new->words[i]) & ink_part_bits(new, parts, i);
   return differ;
}

/* A part that is paid may as well be owed, and a strip that is owed both is never loaded. */
void
ink_image_owe_clear(struct ink_image *image, const struct ink_clear_value *value, unsigned parts)
{
   struct ink_ledger *ledger = &image->ledger;
   const struct ink_clear_value old = ledger->owed;
   ink_merge_clear(&ledger->owed, value, parts);

   uint32_t cleared[INK_PARTS], still_paid[INK_PARTS];
   for (unsigned part = 0; part < INK_PARTS; part++) {
      cleared[part] = parts >> part & 1 ? UINT32_MAX : 0;
      still_paid[part] = changes_part(&old, &ledger->owed, part) ? 0 : UINT32_MAX;
   }

   for (size_t i = 0, count = (size_t)ledger->columns * ledger->bands; i < count; i++) {
      struct ink_stack_flags *flags = &ledger->stacks[i];
      for (unsigned part = 0; part < INK_PARTS; part++) {
         flags->owed[part] |= cleared[part] | flags->paid[part];
         flags->paid[part] &= still_paid[part];
      }
      flags->single &= ~(flags->owed[INK_PART_MAIN] & flags->owed[INK_PART_STENCIL]);
   }
}
