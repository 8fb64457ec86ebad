/* SPDX-License-Identifier: MIT
 * Resolves, blits and mipmap levels that are made without drawing.
 */
#include <stdlib.h>
#include <string.h>

#include "support/immediate.h"
#include "support/random.h"

#define WIDTH  83
#define HEIGHT 70

static GLuint
new_target(GLenum depth_format, int samples, uint32_t color, double depth, int stencil)
{
   const GLuint framebuffer = bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, samples, WIDTH, HEIGHT);
   attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, depth_format, samples, WIDTH, HEIGHT);
   clear_to(color);
   glClearDepth(depth);
   glClearStencil(stencil);
   glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   return framebuffer;
}

static bool
is_within(int x, int y, int left, int bottom, int width, int height)
{
   return x >= left && x < left + width && y >= bottom && y < bottom + height;
}

/* The source has fast-cleared, compressed and full strips: the box ends in the middle of a pixel.
 */
static void
check_copy(GLenum depth_format, int samples, bool flips, GLbitfield part)
{
   const GLuint source = new_target(depth_format, samples, BLUE, 1, 7);
   set_color(RED);
   draw_box(20, 10, samples > 1 ? 30.5 : 30, 40, -1);
   glClearStencil(5);
   glClear(GL_STENCIL_BUFFER_BIT);

   const GLuint destination = new_target(depth_format, 1, GREEN, 0.5, 3);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
   glEnable(GL_SCISSOR_TEST);
   glScissor(5, 3, 70, 45);
   glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, flips ? HEIGHT : 0, WIDTH, flips ? 0 : HEIGHT,
                     GL_COLOR_BUFFER_BIT | part, GL_NEAREST);
   glDisable(GL_SCISSOR_TEST);

   static uint32_t colors[HEIGHT][WIDTH], stencils[HEIGHT][WIDTH];
   static float depths[HEIGHT][WIDTH];
   glBindFramebuffer(GL_READ_FRAMEBUFFER, destination);
   glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, colors);
   glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
   glReadPixels(0, 0, WIDTH, HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_INT, stencils);

   for (int i = 0; i < WIDTH * HEIGHT; i++) {
      const int x = i % WIDTH, y = i / WIDTH, source_y = flips ? HEIGHT - 1 - y : y;
      const bool copied = is_within(x, y, 5, 3, 70, 45);
      const bool drawn = is_within(x, source_y, 20, 10, 30, 40);
      const bool half = samples > 1 && is_within(x, source_y, 50, 10, 1, 40);
      const uint32_t color = !copied ? GREEN : drawn ? RED : half ? 0x800080ff : BLUE;
      const float depth = !copied || part != GL_DEPTH_BUFFER_BIT ? 0.5f : drawn ? 0 : 1;
      CHECK(colors[y][x] == color, "%d samples: %d, %d is %08x", samples, x, y, colors[y][x]);
      CHECK(half || (depths[y][x] > depth - 1e-6 && depths[y][x] < depth + 1e-6),
            "%d samples: the depth at %d, %d is %f", samples, x, y, depths[y][x]);
      CHECK(stencils[y][x] == (copied && part == GL_STENCIL_BUFFER_BIT ? 5 : 3),
            "%d samples: the stencil at %d, %d is %u", samples, x, y, stencils[y][x]);
   }
}

TEST(a_blit_obeys_its_scissor_and_mask, ON_FBO_1)
{
   static const int sample_counts[] = {1, 4, 8};
   glViewport(0, 0, WIDTH, HEIGHT);
   glMatrixMode(GL_PROJECTION);
   glOrtho(0, WIDTH, 0, HEIGHT, 1, -1);
   glEnable(GL_DEPTH_TEST);
   for (int i = 0; i < 8 * COUNT_OF(sample_counts); i++)
      check_copy(i & 1 ? GL_DEPTH24_STENCIL8 : GL_DEPTH32F_STENCIL8, sample_counts[i / 8], i & 2,
                 i & 4 ? GL_DEPTH_BUFFER_BIT : GL_STENCIL_BUFFER_BIT);
}

static void
check_level(const uint8_t *large, const uint8_t *small, int width, int height, int channels)
{
   const int step_x = width > 1 ? 2 : 1, step_y = height > 1 ? 2 : 1;
   for (int i = 0; i < width / step_x * (height / step_y) * channels; i++) {
      const int x = i / channels % (width / step_x), y = i / channels / (width / step_x);
      int sum = 0;
      for (int corner = 0; corner < 4; corner++) {
         const int row = y * step_y + corner / 2 % step_y;
         sum += large[(row * width + x * step_x + corner % step_x) * channels + i % channels];
      }
      CHECK(abs(4 * small[i] - sum) <= 2, "%d channels, %d wide: %d for a sum of %d", channels,
            width, small[i], sum);
   }
}

TEST(each_mipmap_level_averages_the_last, ON_FBO_1)
{
   static const GLenum formats[] = {GL_RED, GL_RG, GL_RGB, GL_RGBA};
   static uint8_t large[128 * 128 * 4], small[sizeof(large)];
   glPixelStorei(GL_PACK_ALIGNMENT, 1);

   for (int i = 0; i < 2 * COUNT_OF(formats); i++) {
      const GLenum format = formats[i / 2];
      int width = i % 2 ? 128 : 8, height = i % 2 ? 32 : 128;
      for (size_t byte = 0; byte < sizeof(large); byte++)
         large[byte] = random_bits();
      bind_new_texture(GL_RGBA8, 1, 1, NULL);
      glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, width, height, 0, format, GL_UNSIGNED_BYTE,
                   large);
      glGenerateMipmap(GL_TEXTURE_2D);

      for (int level = 1; width * height > 1; level++) {
         glGetTexImage(GL_TEXTURE_2D, level, format, GL_UNSIGNED_BYTE, small);
         check_level(large, small, width, height, i / 2 + 1);
         memcpy(large, small, sizeof(large));
         width = (width + 1) / 2;
         height = (height + 1) / 2;
      }
   }
}

/* At every width around a vector's, with a byte after the end that must stay. */
TEST(bytes_are_reordered_on_the_way_in_and_out, ON_FBO_1)
{
   static const struct {
      GLenum format;
      int channels, order[4];
   } layouts[] = {{GL_RGB, 3, {0, 1, 2}},     {GL_BGR, 3, {2, 1, 0}}, {GL_RGBA, 4, {0, 1, 2, 3}},
                  {GL_BGRA, 4, {2, 1, 0, 3}}, {GL_RG, 2, {0, 1}},     {GL_RED, 1, {0}}};
   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                        bind_new_texture(GL_RGBA8, 40, 2, NULL), 0);

   for (int i = 0; i < 40 * COUNT_OF(layouts) * COUNT_OF(layouts); i++) {
      const int width = i % 40 + 1, in = i / 40 % COUNT_OF(layouts),
                out = i / 40 / COUNT_OF(layouts);
      uint8_t given[2 * 40 * 4], got[sizeof(given) + 1];
      for (size_t byte = 0; byte < sizeof(given); byte++)
         given[byte] = random_bits();
      memset(got, 0x5a, sizeof(got));
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, 2, layouts[in].format, GL_UNSIGNED_BYTE,
                      given);
      glReadPixels(0, 0, width, 2, layouts[out].format, GL_UNSIGNED_BYTE, got);

      const uint8_t *from = given, *to = got;
      for (int pixel = 0; pixel < 2 * width; pixel++) {
         uint8_t rgba[4] = {0, 0, 0, 255};
         for (int c = 0; c < layouts[in].channels; c++)
            rgba[layouts[in].order[c]] = *from++;
         for (int c = 0; c < layouts[out].channels; c++)
            CHECK(*to++ == rgba[layouts[out].order[c]], "layout %d to %d, %d wide", in, out, width);
      }
      CHECK(*to == 0x5a, "layout %d, %d wide: a byte too many was written", out, width);
   }
}
