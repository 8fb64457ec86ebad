/* SPDX-License-Identifier: MIT
 * Images: their layout, the way to a tile's planes and back, and the flags that stand in for
 * strips.
 */
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/random.h"
#include "tile/ink_footprint.h"
#include "tile/ink_image.h"
#include "tile/ink_load_store.h"
#include "util/box.h"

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

/* An image of one tile, and the picture that it should have, in full. */
struct trial {
   struct ink_image image;
   struct ink_pool *pool;
   uint8_t *picture;
   uint32_t *planes;
   struct ink_strip_set blank;
   struct ink_clear_value clear;
};

static size_t
offset_of(const struct ink_image *image, size_t x, size_t y, size_t sample)
{
   return y * image->levels[0].row_stride + (x * image->samples + sample) * image->sample_bytes;
}

static void
clear_some_parts(struct trial *trial)
{
   const struct ink_image *image = &trial->image;
   const bool has_stencil = trial->clear.stencil_bits[0] || trial->clear.stencil_bits[1];
   const unsigned aspects = has_stencil ? 1 + random_bits() % INK_ALL_ASPECTS : INK_ALL_ASPECTS;
   uint32_t fresh[4] = {random_bits(), random_bits(), random_bits(), random_bits()};
   if (random_bits() % 2)
      memcpy(trial->clear.words, fresh, image->sample_bytes);
   ink_image_fast_clear(&trial->image, &trial->clear, aspects);
   trial->blank = (struct ink_strip_set){0};

   for (size_t i = 0; i < image->size; i++) {
      const size_t byte = i % image->sample_bytes;
      const bool is_stencil = ((const uint8_t *)trial->clear.stencil_bits)[byte];
      if (aspects >> (is_stencil ? INK_ASPECT_STENCIL : INK_ASPECT_MAIN) & 1)
         trial->picture[i] = ((const uint8_t *)trial->clear.words)[byte];
   }
}

/* Checks a pixel in the planes, and now and then changes a byte of one sample, or of all. */
static void
draw_pixel(struct trial *trial, size_t x, size_t y)
{
   const struct ink_image *image = &trial->image;
   const size_t samples = image->samples, changed_byte = random_bits() % image->sample_bytes;
   const unsigned luck = random_bits() % 64, value = random_bits() & 0xff;

   for (size_t s = 0; s < samples; s++) {
      for (size_t byte = 0; byte < image->sample_bytes; byte++) {
         uint8_t *wanted = &trial->picture[offset_of(image, x, y, s) + byte];
         uint8_t *got =
            (uint8_t *)&trial->planes[byte / 4 * ink_plane_words(samples) +
                                      (y * ink_tile_stride(samples) + x) * samples + s] +
            byte % 4;
         CHECK(*got == *wanted, "%u bytes, %zu samples: pixel %zu, %zu was loaded wrongly",
               image->sample_bytes, samples, x, y);
         if (byte == changed_byte && (luck == 0 || (luck == 1 && s == value % samples)))
            *got = *wanted = value;
      }
   }
}

static void
draw_in(struct trial *trial, const struct pipe_box *box)
{
   struct ink_image *image = &trial->image;
   struct ink_strip_set strips = {0};
   ink_add_box(&(struct ink_scissor){{box->x, box->y}, {box->x + box->width, box->y + box->height}},
               &(struct ink_scissor){{0}, {(int)image->width, (int)image->height}}, &strips);

   const struct ink_tile_view view = {
      .memory = image->data,
      .row_stride = image->levels[0].row_stride,
      .planes = trial->planes,
      .width = image->width,
      .samples = image->samples,
      .sample_bytes = image->sample_bytes,
      .flags = image->metadata.subtiles,
      .flags_per_band = image->metadata.columns,
      .clear_value = &image->metadata.clear_value,
      .has_metadata = true,
      .streams = random_bits() % 2,
      .blank = &trial->blank,
   };
   ink_load_strips(&view, &strips);
   for (int i = 0; i < box->width * box->height; i++)
      draw_pixel(trial, box->x + i % box->width, box->y + i / box->width);
   ink_store_strips(&view, &strips);
}

static void
acquire_and_check(struct trial *trial, const struct pipe_box *box, enum ink_access access)
{
   struct ink_image *image = &trial->image;
   const size_t bytes = offset_of(image, box->width, 0, 0);
   ink_image_acquire_box(image, trial->pool, box, access);

   for (int y = box->y; y < box->y + box->height; y++) {
      const size_t at = offset_of(image, box->x, y, 0);
      CHECK(access == INK_ACCESS_REPLACE || !memcmp(image->data + at, trial->picture + at, bytes),
            "%u bytes, %u samples: row %d is wrong", image->sample_bytes, image->samples, y);
      if (access != INK_ACCESS_READ)
         memcpy(image->data + at, memset(trial->picture + at, y, bytes), bytes);
   }
}

static struct pipe_box
random_box(unsigned width, unsigned height)
{
   const unsigned x = random_bits() % width / 2, y = random_bits() % height / 2;
   const unsigned right = x + 1 + random_bits() % (2 * width);
   const unsigned top = y + 1 + random_bits() % (2 * height);
   struct pipe_box box;
   u_box_2d(x, y, MIN2(right, width) - x, MIN2(top, height) - y, &box);
   return box;
}

static void
flags_never_change_the_picture(enum pipe_format format, unsigned samples, unsigned width,
                               unsigned height)
{
   const struct pipe_resource description = describe(format, width, height, samples);
   struct trial trial = {.pool = ink_pool_create(2)};
   trial.picture = allocate(ink_image_init(&trial.image, &description), 1);
   trial.planes = allocate(4L * ink_plane_words(samples), sizeof(*trial.planes));
   trial.clear.stencil_bits[0] = format == PIPE_FORMAT_Z24_UNORM_S8_UINT ? 0xff000000 : 0;
   trial.clear.stencil_bits[1] = format == PIPE_FORMAT_Z32_FLOAT_S8X24_UINT ? UINT32_MAX : 0;
   CHECK(trial.pool && ink_image_allocate(&trial.image), "no memory");

   for (int step = 0; step < 300; step++) {
      const struct pipe_box box = random_box(width, height);
      const unsigned choice = random_bits() % 9;
      CHECK(ink_image_enable_metadata(&trial.image), "no memory");
      if (choice <= INK_ACCESS_REPLACE)
         acquire_and_check(&trial, &box, choice);
      else if (choice < 5)
         clear_some_parts(&trial);
      else
         draw_in(&trial, &box);
   }
   ink_image_finish(&trial.image);
   ink_pool_destroy(trial.pool);
   free(trial.planes);
   free(trial.picture);
}

/* Only the first line of a compressed strip is written, and nothing of a blank one. */
static void
equal_samples_are_stored_once(void)
{
   static uint32_t memory[3][4 * INK_STRIP_WIDTH];
   const size_t stride = 4L * ink_tile_stride(4);
   uint32_t *planes = allocate(ink_plane_words(4), sizeof(*planes));
   struct ink_strip_flags flags = {{UINT32_MAX, UINT32_MAX}};
   struct ink_strip_set blank = {0}, strips = {{{7}}};
   const struct ink_clear_value clear_value = {{9}};
   const struct ink_tile_view view = {(uint8_t *)memory,
                                      sizeof(memory[0]),
                                      planes,
                                      INK_STRIP_WIDTH,
                                      4,
                                      4,
                                      &flags,
                                      1,
                                      &clear_value,
                                      true,
                                      false,
                                      &blank};

   CHECK(!ink_load_strips(&view, &strips), "fast-cleared strips were read");
   for (size_t s = 0; s < 4; s++)
      planes[stride + 4 + s] = 5;
   planes[2 * stride + 1] = 5;
   ink_store_strips(&view, &strips);

   CHECK(flags.fast_cleared[0] == ~6u && flags.compressed == 2, "flags %x, %x",
         flags.fast_cleared[0], flags.compressed);
   CHECK(!memory[0][0] && memory[1][1] == 5 && !memory[1][INK_STRIP_WIDTH], "too much was written");
   CHECK(memory[2][1] == 5 && memory[2][INK_STRIP_WIDTH] == 9, "samples were lost");
   free(planes);
}

int
main(void)
{
   static const enum pipe_format formats[] = {
      PIPE_FORMAT_R8_UNORM,           PIPE_FORMAT_Z16_UNORM,
      PIPE_FORMAT_R8G8B8A8_UNORM,     PIPE_FORMAT_Z24_UNORM_S8_UINT,
      PIPE_FORMAT_R16G16B16A16_FLOAT, PIPE_FORMAT_Z32_FLOAT_S8X24_UINT,
      PIPE_FORMAT_R32G32B32A32_FLOAT};
   static const unsigned sample_counts[] = {1, 4, 8};

   rows_are_whole_cache_lines();
   equal_samples_are_stored_once();
   for (int f = 0; f < COUNT_OF(formats); f++) {
      for (int s = 0; s < COUNT_OF(sample_counts); s++) {
         const unsigned samples = sample_counts[s], side = 1u << ink_max_tile_shift(samples);
         flags_never_change_the_picture(formats[f], samples, side, side);
         flags_never_change_the_picture(formats[f], samples, 37, 35);
      }
   }
   return EXIT_SUCCESS;
}
