/* SPDX-License-Identifier: MIT
 * Images: their layout, the way to a tile's planes and back, and clears that are owed.
 */
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/random.h"
#include "tile/ink_image.h"
#include "tile/ink_region.h"

#define STALE 0xa5

static struct pipe_resource
describe(enum pipe_format format, unsigned width, unsigned height, unsigned samples)
{
   return (struct pipe_resource){.target = PIPE_TEXTURE_2D,
                                 .format = format,
                                 .width0 = width,
                                 .height0 = height,
                                 .depth0 = 1,
                                 .array_size = 1,
                                 .nr_samples = samples};
}

static void
check_layout(struct pipe_resource description, unsigned level, struct ink_level wanted, size_t size)
{
   struct ink_image image;
   const size_t got = ink_image_init(&image, &description);
   const struct ink_level *at = &image.levels[level];
   CHECK(got == size, "%zu bytes, not %zu", got, size);
   CHECK(!size || !memcmp(at, &wanted, sizeof(wanted)), "level %u of %zu bytes is {%zu, %zu, %zu}",
         level, size, at->offset, at->row_stride, at->layer_stride);
   ink_image_finish(&image);
}

static void
rows_are_whole_cache_lines(void)
{
   const enum pipe_format rgba = PIPE_FORMAT_R8G8B8A8_UNORM;
   check_layout(describe(rgba, 16, 3, 0), 0, (struct ink_level){0, 64, 192}, 192);
   check_layout(describe(rgba, 17, 3, 1), 0, (struct ink_level){0, 128, 384}, 384);
   check_layout(describe(rgba, 17, 3, 4), 0, (struct ink_level){0, 320, 960}, 960);
   /* Nine by three blocks of 8 bytes. */
   check_layout(describe(PIPE_FORMAT_DXT1_RGB, 33, 9, 0), 0, (struct ink_level){0, 128, 384}, 384);
   check_layout(describe(rgba, 16384, 16384, 4), 0, (struct ink_level){0, 1 << 18, 1L << 32},
                1L << 32);

   /* Layers of 1024, 256 and 128 bytes. An array keeps its four; a volume halves them. */
   struct pipe_resource array = describe(rgba, 32, 8, 0);
   array.last_level = 2;
   struct pipe_resource volume = array;
   array.target = PIPE_TEXTURE_2D_ARRAY;
   volume.target = PIPE_TEXTURE_3D;
   array.array_size = volume.depth0 = 4;
   check_layout(array, 2, (struct ink_level){5120, 64, 128}, 5632);
   check_layout(volume, 2, (struct ink_level){4608, 64, 128}, 4736);

   struct pipe_resource buffer = describe(PIPE_FORMAT_R8_UNORM, 77, 1, 0);
   buffer.target = PIPE_BUFFER;
   check_layout(buffer, 0, (struct ink_level){0}, 77);
}

static uint32_t
word_of_sample(const uint8_t *sample, unsigned bytes, size_t word)
{
   return bytes == 1   ? *sample
          : bytes == 2 ? *(const uint16_t *)sample
                       : ((const uint32_t *)sample)[word];
}

static void
planes_give_back_what_they_got(unsigned bytes, unsigned samples, unsigned width, unsigned rows)
{
   const size_t used = (size_t)width * samples * bytes, stride = used + 48, size = stride * rows;
   uint8_t *from = allocate(size, 1), *to = allocate(size, 1);
   uint32_t *planes = allocate(4L * ink_plane_words(samples), sizeof(*planes));
   for (size_t i = 0; i < size; i++)
      from[i] = i % stride < used ? random_bits() : STALE;
   memset(to, STALE, size);

   struct ink_region region = {from, stride, bytes, width * samples, rows};
   ink_region_to_planes(region, planes, samples);
   for (size_t word = 0; word < DIV_ROUND_UP(bytes, 4); word++) {
      for (size_t y = 0; y < rows; y++) {
         const uint32_t *row =
            planes + word * ink_plane_words(samples) + y * ink_tile_stride(samples) * samples;
         for (size_t i = 0; i < region.row_samples; i++)
            CHECK(row[i] == word_of_sample(from + y * stride + i * bytes, bytes, word),
                  "%u bytes, %u samples: plane %zu is wrong in row %zu", bytes, samples, word, y);
      }
   }

   region.first = to;
   ink_region_from_planes(region, planes, samples);
   CHECK(!memcmp(from, to, size), "%u bytes, %u samples, %u wide: changed", bytes, samples, width);
   free(planes);
   free(to);
   free(from);
}

/* Every other tile is owed the value, if `paid`; all the rest, and the rows' padding, is stale. */
static void
check_chequers(const struct ink_image *image, unsigned shift, const uint32_t value[4], bool paid)
{
   const size_t stride = image->levels[0].row_stride;
   for (size_t i = 0; i < stride * image->height; i++) {
      const size_t x = i % stride / image->sample_bytes / image->samples, y = i / stride;
      const bool cleared = paid && x < image->width && ((x >> shift) + (y >> shift)) % 2 == 0;
      const uint8_t wanted = cleared ? ((const uint8_t *)value)[i % image->sample_bytes] : STALE;
      CHECK(image->data[i] == wanted, "%u bytes, %u samples: pixel %zu, %zu is wrong",
            image->sample_bytes, image->samples, x, y);
   }
}

static void
owe_chequers(struct ink_image *image, unsigned shift, const uint32_t value[4])
{
   struct ink_owed_clear *owed = &image->owed;
   CHECK(ink_image_track_tiles(image, shift), "no memory");
   for (unsigned i = 0; i < owed->columns * owed->rows; i++)
      owed->tiles[i] = (i % owed->columns + i / owed->columns) % 2 == 0;
   memcpy(owed->value, value, sizeof(owed->value));
   owed->any = true;
}

static void
an_owed_clear_is_paid_once(enum pipe_format format, unsigned samples)
{
   const uint32_t value[4] = {0x04030201, 0x08070605, 0x0c0b0a09, 0x100f0e0d};
   const struct pipe_resource description = describe(format, 37, 35, samples);
   struct ink_image image;
   const size_t size = ink_image_init(&image, &description);
   image.data = memset(allocate(size, 1), STALE, size);

   owe_chequers(&image, 4, value);
   CHECK(ink_image_track_tiles(&image, 4), "no memory");
   check_chequers(&image, 4, value, false);
   ink_image_settle(&image);
   check_chequers(&image, 4, value, true);

   memset(image.data, STALE, size);
   ink_image_settle(&image);
   check_chequers(&image, 4, value, false);

   /* The list of tiles cannot outlive their size. */
   owe_chequers(&image, 3, value);
   CHECK(ink_image_track_tiles(&image, 5), "no memory");
   check_chequers(&image, 3, value, true);

   free(image.data);
   ink_image_finish(&image);
}

int
main(void)
{
   /* Of 1, 2, 4, 8 and 16 bytes. */
   static const enum pipe_format formats[] = {
      PIPE_FORMAT_R8_UNORM, PIPE_FORMAT_Z16_UNORM, PIPE_FORMAT_R8G8B8A8_UNORM,
      PIPE_FORMAT_R16G16B16A16_FLOAT, PIPE_FORMAT_R32G32B32A32_FLOAT};
   static const unsigned sample_counts[] = {1, 4, 8};

   rows_are_whole_cache_lines();
   for (int f = 0; f < COUNT_OF(formats); f++) {
      for (int s = 0; s < COUNT_OF(sample_counts); s++) {
         const unsigned samples = sample_counts[s], side = 1u << ink_max_tile_shift(samples);
         planes_give_back_what_they_got(1u << f, samples, side, side);
         planes_give_back_what_they_got(1u << f, samples, 13, 5);
         an_owed_clear_is_paid_once(formats[f], samples);
      }
   }
   return EXIT_SUCCESS;
}
