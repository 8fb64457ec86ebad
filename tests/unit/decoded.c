/* SPDX-License-Identifier: MIT
 * The decoded copy of a compressed texture: what it holds, and when it fills.
 */
#include <string.h>

#include "compressed/ink_decoded.h"
#include "main/texcompress_etc.h"
#include "support/check.h"
#include "support/random.h"
#include "util/box.h"

#define WIDTH  200
#define HEIGHT 70
#define PLENTY UINT32_MAX

/* Mesa's ETC file names this table, whose own definition would bring all of Mesa with it. */
GLfloat _mesa_ubyte_to_float_color_tab[256]; /* NOLINT(bugprone-reserved-identifier) */

struct texture {
   struct ink_image blocks;
   struct ink_decoded *copy;
   unsigned texel_bytes;
};

static void
fill_at_random(struct texture *t)
{
   for (size_t i = 0; i < t->blocks.size; i++)
      t->blocks.data[i] = (uint8_t)random_bits();
}

static void
open_texture(struct texture *t, enum pipe_format format, uint64_t budget)
{
   const struct pipe_resource description = {.target = PIPE_TEXTURE_2D,
                                             .format = format,
                                             .width0 = WIDTH,
                                             .height0 = HEIGHT,
                                             .depth0 = 1,
                                             .array_size = 1};
   CHECK(ink_image_init(&t->blocks, &description) && ink_image_allocate(&t->blocks), "no memory");
   fill_at_random(t);
   t->copy = ink_decoded_create(&description, &t->blocks, format, budget);
   t->texel_bytes = util_format_get_blocksize(ink_decoded_format(format));
   CHECK(t->copy, "no memory");
}

static void
close_texture(struct texture *t)
{
   ink_decoded_destroy(t->copy);
   ink_image_finish(&t->blocks);
}

static uint64_t
offset_of(const struct texture *t, size_t x, size_t y)
{
   return y * t->copy->levels[0].row_stride + x * t->texel_bytes;
}

static bool
is_ready(const struct texture *t, unsigned x, unsigned y)
{
   const struct ink_decoder *decoder = &t->copy->decoder;
   const uint64_t offset = offset_of(t, x, y);
   return offset >= decoder->ready_from || decoder->ready[offset >> INK_READY_SHIFT];
}

static void
fetch_with_mesa(enum pipe_format format, const uint8_t *block, unsigned x, unsigned y,
                float rgba[4])
{
   if (!util_format_is_etc(format)) {
      util_format_fetch_rgba_func(format)(rgba, block, x, y);
      return;
   }

   /* Blocks that are not valid ETC1 are read as ETC2. */
   const enum pipe_format plain = ink_decoded_format(format);
   uint8_t rows[4][16];
   _mesa_unpack_etc2_format(rows[0], sizeof(rows[0]), block, 0, 4, 4,
                            format == PIPE_FORMAT_ETC1_RGB8 ? PIPE_FORMAT_ETC2_RGB8 : format,
                            false);
   util_format_unpack_rgba(plain, rgba, &rows[y][(size_t)x * util_format_get_blocksize(plain)], 1);
}

static void
check_texel(const struct texture *t, size_t x, size_t y, const void *texel)
{
   const enum pipe_format format = t->copy->format;
   const unsigned width = util_format_get_blockwidth(format);
   const uint8_t *block =
      t->blocks.data + y / 4 * t->blocks.levels[0].row_stride + x / width * t->blocks.sample_bytes;
   float got[4], wanted[4];
   fetch_with_mesa(format, block, x % width, y % 4, wanted);
   util_format_unpack_rgba(ink_decoded_format(format), got, texel, 1);
   for (unsigned c = 0; c < 4; c++)
      CHECK(got[c] == wanted[c] || fabsf(got[c] - wanted[c]) < 1e-7,
            "%s has %g at %zu, %zu, not %g", util_format_name(format), got[c], x, y, wanted[c]);
}

static void
read_grid(const struct texture *t, unsigned step)
{
   for (unsigned y = 0; y < HEIGHT; y += step) {
      for (unsigned x = 0; x < WIDTH; x += step) {
         uint32_t words[2];
         t->copy->decoder.read(t->copy->decoder.copy, &(uint64_t){offset_of(t, x, y)}, 1, words);
         check_texel(t, x, y, words);
      }
   }
}

/* Also checks all that a filter may load from those. */
static unsigned
count_ready(const struct texture *t)
{
   unsigned count = 0;
   for (unsigned i = 0; i < WIDTH * HEIGHT; i++) {
      const bool ready = is_ready(t, i % WIDTH, i / WIDTH);
      for (unsigned corner = 0; ready && corner < 4; corner++) {
         const unsigned x = MIN2(i % WIDTH + corner % 2, WIDTH - 1);
         const unsigned y = (i / WIDTH + corner / 2) % HEIGHT;
         check_texel(t, x, y, t->copy->texels + offset_of(t, x, y));
      }
      count += ready;
   }
   return count;
}

static void
only_what_is_read_often_is_kept(enum pipe_format format)
{
   struct texture t;
   open_texture(&t, format, PLENTY);
   read_grid(&t, 15);
   CHECK(!count_ready(&t), "a thumbnail fills the copy");
   read_grid(&t, 1);
   CHECK(count_ready(&t) == WIDTH * HEIGHT, "a whole picture does not fill the copy");
   close_texture(&t);
}

static void
a_write_takes_back_what_reaches_it(struct ink_pool *pool)
{
   struct texture t;
   open_texture(&t, PIPE_FORMAT_DXT1_RGBA, PLENTY);
   read_grid(&t, 1);
   ink_decoded_catch_up(t.copy, pool);
   CHECK(!t.copy->decoder.ready_from, "a complete copy is still checked");

   struct pipe_box box;
   u_box_2d(32, 0, 4, 4, &box);
   memset(t.blocks.data + (size_t)box.x / 4 * t.blocks.sample_bytes, 0x5a, t.blocks.sample_bytes);
   ink_decoded_forget(t.copy, 0, &box);
   CHECK(!is_ready(&t, 32, 0) && count_ready(&t) > WIDTH * HEIGHT * 3 / 4,
         "the wrong part is kept");

   ink_decoded_catch_up(t.copy, pool);
   CHECK(count_ready(&t) == WIDTH * HEIGHT, "the copy is not completed");
   close_texture(&t);
}

static void
copies_share_a_budget(void)
{
   struct texture first, second;
   open_texture(&first, PIPE_FORMAT_DXT5_RGBA, 100000);
   open_texture(&second, PIPE_FORMAT_DXT5_RGBA, 100000);
   read_grid(&first, 1);
   read_grid(&second, 1);
   CHECK(count_ready(&first) && !count_ready(&second), "the budget is not kept");

   close_texture(&first);
   read_grid(&second, 1);
   CHECK(count_ready(&second), "the budget is not given back");
   close_texture(&second);
}

int
main(void)
{
   for (enum pipe_format format = 0; format < PIPE_FORMAT_COUNT; format++) {
      const struct util_format_description *desc = util_format_description(format);
      if (desc && !util_format_is_srgb(format) &&
          (desc->layout == UTIL_FORMAT_LAYOUT_S3TC || desc->layout == UTIL_FORMAT_LAYOUT_ETC ||
           desc->layout == UTIL_FORMAT_LAYOUT_RGTC || desc->layout == UTIL_FORMAT_LAYOUT_BPTC ||
           desc->layout == UTIL_FORMAT_LAYOUT_FXT1))
         only_what_is_read_often_is_kept(format);
   }

   struct ink_pool *pool = ink_pool_create(2);
   CHECK(pool, "no pool");
   a_write_takes_back_what_reaches_it(pool);
   ink_pool_destroy(pool);
   copies_share_a_budget();
   return 0;
}
