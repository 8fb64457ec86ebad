/* SPDX-License-Identifier: MIT
 * Frames and targets at the limits, sizes past them, and shaders that never end.
 */
#include <stdlib.h>
#include <sys/resource.h>

#include "support/immediate.h"
#include "support/process.h"
#include "support/program.h"

#define BUDGET_KIB (256 << 10)
#define LARGEST    16384

TEST(a_hundred_million_points_in_one_draw, ON_FBO_1)
{
   const int count = 1000000, instances = 100;
   float *places = allocate(2L * count, sizeof(*places));
   for (int i = 0; i < 2 * count; i++)
      places[i] = (float)random_real(-0.99, 0.99);
   glVertexPointer(2, GL_FLOAT, 0, places);
   glEnableClientState(GL_VERTEX_ARRAY);

   const long before = process_status("VmHWM");
   GLuint query, samples;
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   glDrawArraysInstanced(GL_POINTS, 0, count, instances);
   glEndQuery(GL_SAMPLES_PASSED);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
   CHECK(samples == (GLuint)count * instances, "%u points were drawn", samples);
   free(places);
   check_peak_growth(before, BUDGET_KIB);
}

static uint32_t
read_pixel(int x, int y)
{
   uint32_t rgba;
   glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &rgba);
   return rgba;
}

TEST(the_largest_target, ON_FBO_1)
{
   const long before = process_status("VmHWM"), target_kib = 4L * LARGEST * LARGEST >> 10;
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, LARGEST, LARGEST);
   glViewport(0, 0, LARGEST, LARGEST);
   start_in_pixels(&(struct target){.width = LARGEST, .height = LARGEST});

   set_color(RED);
   draw_box(0, 0, LARGEST, LARGEST - 1, 0);
   set_color(GREEN);
   draw_line(0.5, 0.5, LARGEST - 0.5, LARGEST - 0.5);
   set_color(BLUE);
   draw_point(LARGEST - 0.5, LARGEST - 0.5);

   for (int i = 0; i < LARGEST - 1; i += 127)
      CHECK(read_pixel(i, i) == GREEN && read_pixel(i + 1, i) == RED, "row %d is wrong", i);
   CHECK(read_pixel(LARGEST - 1, LARGEST - 1) == BLUE && read_pixel(0, LARGEST - 1) == BLACK,
         "the last row is wrong");
   check_peak_growth(before, target_kib + BUDGET_KIB);
}

/* Each line crosses about 50 tiles, so a batch has more entries than the binner lists at once. */
TEST(long_lines_at_once_are_those_in_parts, ON_FBO_1)
{
   const int side = 4096, count = 8000;
   float *places = allocate(2L * count, sizeof(*places));
   uint32_t *colors = allocate(count, sizeof(*colors));
   for (size_t i = 0; i < count; i++) {
      places[2 * i] = i % 2 ? -1 : 1;
      places[2 * i + 1] = (float)random_real(-1, 1);
      colors[i] = random_bits();
   }
   glVertexPointer(2, GL_FLOAT, 0, places);
   glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_COLOR_ARRAY);
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, side, side);
   glViewport(0, 0, side, side);

   struct picture pictures[2];
   for (int in_parts = 0; in_parts < 2; in_parts++) {
      const int step = in_parts ? 100 : count;
      glClear(GL_COLOR_BUFFER_BIT);
      for (int first = 0; first + 1 < count; first += step)
         glDrawArrays(GL_LINE_STRIP, first, first + step < count ? step + 1 : step);
      pictures[in_parts] = picture_new(side, side);
      glReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, pictures[in_parts].pixels);
   }
   CHECK(picture_sum(pictures[0], 0) > side * side / 8.0, "little was drawn");
   CHECK_SAME(pictures[0], pictures[1], "one draw differs from its parts");
   picture_free(pictures[0]);
   picture_free(pictures[1]);
   free(places);
   free(colors);
}

static void
make_renderbuffer(GLenum format, int samples, int side)
{
   glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, side, side);
}

/* A renderbuffer that cannot be had shows as an incomplete framebuffer, not as an error. */
static void
check_refused(GLenum format, int samples, int side)
{
   make_renderbuffer(format, samples, side);
   const GLenum error = glGetError();
   CHECK(error == GL_OUT_OF_MEMORY ||
            (!error && glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE),
         "a side of %d is not refused", side);
}

TEST(too_large_a_size_is_refused_under_a_memory_cap, ON_FBO_1)
{
   start_in_pixels(target);
   draw_box(0, 0, 9, 9, 0);
   glFinish();
   const rlim_t cap = (process_status("VmSize") + 512L * 1024) * 1024;
   CHECK(!setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap}), "cannot cap the memory");

   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, 1, 1);
   CHECK_ERROR(make_renderbuffer(GL_RGBA8, 0, LARGEST + 1), GL_INVALID_VALUE);
   check_refused(GL_RGBA32F, 8, LARGEST);
   check_refused(GL_RGBA8, 0, LARGEST);

   bind_new_texture(GL_RGBA8, 1, 1, NULL);
   CHECK_ERROR(glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, LARGEST + 1, 1), GL_INVALID_VALUE);
   CHECK_ERROR(glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, LARGEST, LARGEST), GL_OUT_OF_MEMORY);
   CHECK_ERROR(glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, LARGEST, LARGEST), GL_OUT_OF_MEMORY);

   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(GL_ARRAY_BUFFER, buffer);
   for (GLsizeiptr size = 1L << 30; size <= 1L << 34; size *= 2)
      CHECK_ERROR(glBufferData(GL_ARRAY_BUFFER, size, NULL, GL_STATIC_DRAW), GL_OUT_OF_MEMORY);

   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
   draw_box(9, 0, 9, 9, 0);
   CHECK_BOX(target, 0, 0, 18, 9, WHITE, 0);
}
