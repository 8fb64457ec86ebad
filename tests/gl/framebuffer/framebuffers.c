/* SPDX-License-Identifier: MIT
 * Framebuffer objects, clears, blits, copies and read-back.
 */
#include <math.h>
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"

/* Four boxes of 40 by 30 from the origin: red and green below, blue and white above. */
static const uint32_t quarters[4] = {RED, GREEN, BLUE, WHITE};

static void
draw_quarters(void)
{
   for (int i = 0; i < 4; i++) {
      set_color(quarters[i]);
      draw_box(i % 2 * 40, i < 2 ? 0 : 30, 40, 30, 0);
   }
}

static void
check_quarters(const struct target *target, int x, int y, int width, int height, bool flipped)
{
   for (int i = 0; i < 4; i++)
      CHECK_BOX(target, x + i % 2 * width, y + (i / 2 != flipped) * height, width, height,
                quarters[i], 0);
}

TEST(clears_obey_the_scissor_and_the_masks, ON_ALL)
{
   start_in_pixels(target);
   clear_to(0x11223344);
   glEnable(GL_SCISSOR_TEST);
   glScissor(30, 20, 200, 111);
   glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_FALSE);
   clear_to(WHITE);
   CHECK_BOX(target, 30, 20, 200, 111, 0xff22ff44, 0);
   CHECK_BOX(target, 0, 0, target->width, 20, 0x11223344, 0);
   CHECK_BOX(target, 0, 131, target->width, target->height - 131, 0x11223344, 0);
   CHECK_BOX(target, 230, 0, target->width - 230, target->height, 0x11223344, 0);
}

TEST(depth_and_stencil_clear_apart, ON_SINGLE)
{
   GLuint value = 0;
   glClearStencil(0x5a);
   start_in_pixels(target);
   glClearDepth(0);
   glClear(GL_DEPTH_BUFFER_BIT);
   glClearStencil(0xff);
   glStencilMask(0x0f);
   glClear(GL_STENCIL_BUFFER_BIT);
   glReadPixels(200, 100, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &value);
   CHECK(value == 0x5f, "depth and stencil are 0x%08x", value);
}

TEST(a_clear_falls_between_the_draws_around_it, ON_SOME)
{
   start_in_pixels(target);
   draw_box(0, 0, 200, 140, 0);
   clear_to(GREEN);
   draw_box(100, 0, 10, 10, 0);
   CHECK_BOX(target, 0, 10, target->width, 130, GREEN, 0);
   CHECK_BOX(target, 100, 0, 10, 10, WHITE, 0);
}

TEST(a_clear_reaches_every_layer_of_each_attachment, ON_FBO_1)
{
   static const int layers[] = {2, 5};
   GLuint textures[2];
   glGenTextures(2, textures);
   bind_new_framebuffer();
   for (int i = 0; i < 2; i++) {
      glBindTexture(GL_TEXTURE_2D_ARRAY, textures[i]);
      glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 1, 1, layers[i]);
      glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, textures[i], 0);
   }
   glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
   clear_to(GREEN);

   for (int i = 0; i < 2; i++) {
      uint32_t texels[5];
      glBindTexture(GL_TEXTURE_2D_ARRAY, textures[i]);
      glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
      for (int layer = 0; layer < layers[i]; layer++)
         CHECK(texels[layer] == GREEN, "layer %d of texture %d is %08x", layer, i, texels[layer]);
   }
}

TEST(a_rendered_texture_can_be_sampled, ON_SINGLE)
{
   start_in_pixels(target);
   GLuint texture = bind_new_texture(GL_RGBA8, 160, 120, NULL);
   glGenerateMipmap(GL_TEXTURE_2D);
   bind_new_framebuffer();
   glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 1);
   draw_quarters();

   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
   glEnable(GL_TEXTURE_2D);
   draw_box(100, 50, 80, 60, 0);
   check_quarters(target, 100, 50, 40, 30, false);
}

TEST(colour_formats_blend, ON_FBO_1)
{
   static const struct {
      GLenum format;
      uint32_t sum;
      int slack;
   } cases[] = {
      {GL_RGB8, 0x884422ff, 0},     {GL_RGB565, 0x884422ff, 8},  {GL_RGBA4, 0x884422cc, 0},
      {GL_RGB10_A2, 0x884422aa, 1}, {GL_RGBA16, 0x884422cc, 0},  {GL_R8, 0x880000ff, 0},
      {GL_RGBA16F, 0x884422cc, 0},  {GL_RGBA32F, 0x884422cc, 0},
   };
   require_extension("GL_ARB_texture_float");
   require_extension("GL_ARB_texture_rg");
   blend_additively();
   for (int i = 0; i < COUNT_OF(cases); i++) {
      attach_renderbuffer(GL_COLOR_ATTACHMENT0, cases[i].format, 1, target->width, target->height);
      start_in_pixels(target);
      set_color(0x44221166);
      draw_box(0, 0, 70, 9, 0);
      draw_line(0, 4.5, 70, 4.5);
      CHECK_BOX(target, 0, 4, 70, 1, cases[i].sum, cases[i].slack);
   }
}

TEST(depth_formats_test_and_read_back, ON_FBO_1)
{
   static const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24,
                                    GL_DEPTH_COMPONENT32F};
   require_extension("GL_ARB_depth_buffer_float");
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 0);
   glEnable(GL_DEPTH_TEST);
   for (int i = 0; i < COUNT_OF(formats); i++) {
      attach_renderbuffer(GL_DEPTH_ATTACHMENT, formats[i], 1, target->width, target->height);
      start_in_pixels(target);
      for (int k = 0; k < 3; k++) {
         set_color(quarters[k]);
         draw_box(0, 0, 70, 70, (double[]){0.1, -0.4, -0.39}[k]);
      }
      float depth;
      glReadPixels(33, 33, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
      CHECK_BOX(target, 0, 0, 70, 70, GREEN, 0);
      CHECK(fabs(depth - 0.3) < 2e-5, "format 0x%x holds %f", formats[i], depth);
   }
}

TEST(each_draw_buffer_gets_its_own_output, ON_FBO_1 | ON_FBO_4)
{
   attach_renderbuffer(GL_COLOR_ATTACHMENT1, GL_RGBA8, target->samples, target->width,
                       target->height);
   glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
   start_in_pixels(target);
   use_new_program(NULL,
                   "void main() { gl_FragData[0] = gl_Color; gl_FragData[1] = gl_Color.bgra; }");
   set_color(RED);
   draw_box(0, 0, 150, 70, 0);
   CHECK_BOX(target, 0, 0, 150, 70, RED, 0);
   glReadBuffer(GL_COLOR_ATTACHMENT1);
   CHECK_BOX(target, 0, 0, 150, 70, BLUE, 0);
}

TEST(smooth_coverage_reaches_every_draw_buffer, ON_FBO_1)
{
   attach_renderbuffer(GL_COLOR_ATTACHMENT1, GL_RGBA8, 1, target->width, target->height);
   glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
   start_in_pixels(target);
   use_new_program(NULL, "void main() { gl_FragData[0] = vec4(1); gl_FragData[1] = vec4(0.8); }");
   glEnable(GL_LINE_SMOOTH);
   draw_line(0, 10, 100, 10);
   CHECK_BOX(target, 0, 9, 100, 2, 0xffffff80, 2);
   glReadBuffer(GL_COLOR_ATTACHMENT1);
   CHECK_BOX(target, 0, 9, 100, 2, 0xcccccc66, 2);
}

TEST(blits_copy_scale_and_flip, ON_SINGLE)
{
   start_in_pixels(target);
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, 80, 60);
   draw_quarters();
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target->framebuffer);
   glBlitFramebuffer(0, 0, 80, 60, 3, 5, 83, 65, GL_COLOR_BUFFER_BIT, GL_NEAREST);
   glBlitFramebuffer(0, 0, 80, 60, 100, 130, 260, 10, GL_COLOR_BUFFER_BIT, GL_NEAREST);
   glBlitFramebuffer(0, 0, 80, 60, 3, 100, 43, 130, GL_COLOR_BUFFER_BIT, GL_LINEAR);

   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
   check_quarters(target, 3, 5, 40, 30, false);
   check_quarters(target, 100, 10, 80, 60, true);
   check_quarters(target, 3, 100, 20, 15, false);
}

TEST(pixels_are_drawn_and_copied, ON_SINGLE)
{
   start_in_pixels(target);
   draw_quarters();
   glWindowPos2i(90, 70);
   glCopyPixels(0, 0, 80, 60, GL_COLOR);
   check_quarters(target, 90, 70, 40, 30, false);

   glWindowPos2i(200, 10);
   glPixelZoom(5, 7);
   glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, quarters);
   check_quarters(target, 200, 10, 5, 7, false);

   bind_new_texture(GL_RGBA8, 2, 2, NULL);
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 39, 29, 2, 2);
   glEnable(GL_TEXTURE_2D);
   draw_box(200, 100, 20, 20, 0);
   check_quarters(target, 200, 100, 10, 10, false);
}

TEST(read_back_converts_and_fills_buffers, ON_SINGLE)
{
   uint32_t packed[4];
   float floats[4];
   start_in_pixels(target);
   draw_quarters();
   glReadPixels(39, 29, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, packed);
   CHECK(!memcmp(packed, quarters, sizeof(packed)), "the first pixel is 0x%08x", packed[0]);
   glReadPixels(0, 0, 1, 1, GL_BGRA, GL_FLOAT, floats);
   CHECK(floats[0] == 0 && floats[2] == 1, "blue is %g and red %g", floats[0], floats[2]);

   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
   glBufferData(GL_PIXEL_PACK_BUFFER, sizeof(packed), NULL, GL_STREAM_READ);
   glReadPixels(39, 29, 2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL);
   clear_to(BLACK);
   const void *mapped = glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);
   CHECK(mapped && !memcmp(mapped, quarters, sizeof(quarters)), "the buffer has other pixels");
   glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
}

TEST(clearing_a_draw_buffer_reaches_what_it_names, ON_SOME | ON_COMPAT | ON_CORE | ON_ES2)
{
   glClearColor(1, 0, 0, 1);
   glClear(GL_COLOR_BUFFER_BIT);
   glClearBufferfv(GL_COLOR, 0, (float[]){0, 1, 0, 1});
   glClearBufferfv(GL_COLOR, 1, (float[]){0, 0, 1, 1});
   CHECK_ALL(target, GREEN, 0);
}
