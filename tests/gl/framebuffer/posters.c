/* SPDX-License-Identifier: MIT
 * Targets of more than 2 GiB. Only their corners are drawn, so they take little memory.
 */
#include <stdlib.h>

#include "runtime/ink_cpu.h"
#include "support/immediate.h"
#include "support/program.h"

#define LARGEST 16384
#define CORNER  8

struct poster {
   struct target target;
   GLuint texture;
};

/* The first corner is red and the last green, with a blue row along its bottom. */
static struct poster
draw_poster(GLenum format, int samples, int width, int height)
{
   struct poster poster = {{.samples = samples, .width = width, .height = height}};
   const GLenum kind = samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D;
   glGenTextures(1, &poster.texture);
   glBindTexture(kind, poster.texture);
   if (samples > 1)
      glTexImage2DMultisample(kind, samples, format, width, height, GL_TRUE);
   else
      glTexStorage2D(kind, 1, format, width, height);
   if (glGetError() == GL_OUT_OF_MEMORY) {
      CHECK(ink_memory_limit() < UINT64_C(6) << 30, "%d by %d is refused", width, height);
      skip("the machine has too little memory");
   }

   poster.target.framebuffer = bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, poster.texture, 0);
   const struct {
      int x, y, height;
      uint32_t color;
   } boxes[] = {{0, 0, CORNER, RED},
                {width - CORNER, height - CORNER, CORNER, GREEN},
                {width - CORNER, height - CORNER, 1, BLUE}};
   for (int i = 0; i < COUNT_OF(boxes); i++) {
      glViewport(boxes[i].x, boxes[i].y, CORNER, boxes[i].height);
      set_color(boxes[i].color);
      draw_box(-1, -1, 2, 2, 0);
   }
   return poster;
}

static void
check_last_corner(const struct target *target, int scale)
{
   CHECK_BOX(target, 0, 0, CORNER * scale, scale, BLUE, 0);
   CHECK_BOX(target, 0, scale, CORNER * scale, (CORNER - 1) * scale, GREEN, 0);
}

static void
blit_from(const struct poster *poster, const struct target *target, int side, int to_side)
{
   const int right = poster->target.width, top = poster->target.height;
   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
   clear_to(BLACK);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, poster->target.framebuffer);
   glBlitFramebuffer(right - side, top - side, right, top, 0, 0, to_side, to_side,
                     GL_COLOR_BUFFER_BIT, GL_NEAREST);
   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
}

TEST(a_multisampled_poster_is_resolved_and_fetched, ON_FBO_1)
{
   const int side = 11000;
   const struct poster poster = draw_poster(GL_RGBA8, 8, side, side);
   blit_from(&poster, target, CORNER, CORNER);
   check_last_corner(target, 1);

   clear_to(BLACK);
   glViewport(0, 0, CORNER, CORNER);
   const GLuint program = use_new_program(
      NULL, "#version 150 compatibility\n uniform sampler2DMS poster; uniform int start;\n"
            "void main() { gl_FragColor = texelFetch(poster, ivec2(gl_FragCoord) + start, 7); }");
   draw_box(-1, -1, 2, 2, 0);
   CHECK_BOX(target, 0, 0, CORNER, CORNER, RED, 0);
   glUniform1i(glGetUniformLocation(program, "start"), side - CORNER);
   draw_box(-1, -1, 2, 2, 0);
   check_last_corner(target, 1);
}

TEST(a_poster_beyond_four_gibibytes_is_resolved, ON_FBO_1)
{
   const struct poster poster = draw_poster(GL_RGBA16F, 8, 8400, 8400);
   blit_from(&poster, target, CORNER, CORNER);
   check_last_corner(target, 1);
}

TEST(a_poster_is_scaled_and_sampled, ON_FBO_1)
{
   const struct poster poster = draw_poster(GL_RGBA32F, 1, LARGEST, 8400);
   blit_from(&poster, target, CORNER, 3 * CORNER);
   check_last_corner(target, 3);

   blit_from(&poster, target, 3 * TEST_HEIGHT, TEST_HEIGHT);
   CHECK_BOX(target, TEST_HEIGHT - 3, TEST_HEIGHT - 2, 3, 2, GREEN, 0);
   CHECK_BOX(target, TEST_HEIGHT - 3, TEST_HEIGHT - 3, 3, 1, BLUE, 0);
   CHECK_BOX(target, 0, 0, TEST_HEIGHT, TEST_HEIGHT - 3, BLACK, 0);

   glEnable(GL_TEXTURE_2D);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glMatrixMode(GL_TEXTURE);
   glTranslated(1, 1, 0);
   glScaled((double)CORNER / LARGEST, (double)CORNER / poster.target.height, 1);
   glTranslated(-1, -1, 0);
   glViewport(0, 0, CORNER, CORNER);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   set_color(WHITE);
   draw_box(-1, -1, 2, 2, 0);
   check_last_corner(target, 1);
}

TEST(a_poster_is_read_in_one_call, ON_FBO_1)
{
   const long rows = 8400, floats = 4 * LARGEST * rows;
   draw_poster(GL_RGBA32F, 1, LARGEST, rows);
   if (ink_memory_limit() < UINT64_C(8) << 30)
      skip("the machine has too little memory");

   float *pixels = allocate(floats, sizeof(float)), *last_green = &pixels[floats - 3];
   glReadPixels(0, 0, LARGEST, rows, GL_RGBA, GL_FLOAT, pixels);
   CHECK(pixels[0] == 1 && *last_green == 1, "glReadPixels misses a corner");
   *last_green = 0;
   glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, pixels);
   CHECK(*last_green == 1, "glGetTexImage misses a corner");
   free(pixels);
}

TEST(more_than_the_memory_is_refused, ON_FBO_1)
{
   const uint64_t each = UINT64_C(8) << 30;
   for (uint64_t total = each; total <= ink_memory_limit() + each; total += each) {
      bind_new_framebuffer();
      attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, LARGEST, LARGEST);
   }
   CHECK(glGetError() == GL_OUT_OF_MEMORY, "there is no error");
   CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE, "it is not refused");

   glBindTexture(GL_TEXTURE_3D, 99);
   CHECK_ERROR(glTexStorage3D(GL_TEXTURE_3D, 1, GL_RGBA8, LARGEST, LARGEST, LARGEST),
               GL_OUT_OF_MEMORY);
}
