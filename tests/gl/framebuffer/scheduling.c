/* SPDX-License-Identifier: MIT
 * Calls between draws take effect in order, and the ordinary ones start no new scene.
 */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support/capture.h"
#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"
#include "support/random.h"
#include "support/test.h"

#define BOX   8
#define BOXES 12

static uint32_t
color_of(int i)
{
   return (uint32_t)(20 * i + 10) << 24 | 0xff;
}

static void
draw_nth_box(int i)
{
   draw_box(i * BOX, 0, BOX, BOX, 0);
}

static void
check_boxes(const struct target *target)
{
   for (int i = 0; i < BOXES; i++)
      CHECK_BOX(target, i * BOX, 0, BOX, BOX, color_of(i), 0);
}

static GLuint
bind_texture_as_target(GLuint texture)
{
   const GLuint framebuffer = bind_new_framebuffer();
   glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
   return framebuffer;
}

/* Each box is drawn nearer than the clear before it, and farther than the box before that. */
static void
clear_depth_between_draws(const struct target *target)
{
   glEnable(GL_DEPTH_TEST);
   for (int i = 0; i < BOXES; i++) {
      glClear(GL_DEPTH_BUFFER_BIT);
      set_color(color_of(i));
      draw_box(i * BOX, 0, (BOXES - i) * BOX, BOX, 0.05 * i);
   }
}

static void
switch_framebuffers(const struct target *target)
{
   const GLuint other = bind_texture_as_target(bind_new_texture(GL_RGBA8, 200, 200, NULL));
   for (int i = 0; i < BOXES; i++) {
      set_color(color_of(i));
      glBindFramebuffer(GL_FRAMEBUFFER, other);
      draw_nth_box(0);
      glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
      draw_nth_box(i);
   }
}

static void
update_uniform_buffer(const struct target *target)
{
   use_new_program("#version 330 compatibility\n layout(std140) uniform Styles { vec4 v[2000]; };\n"
                   "void main() { gl_Position = ftransform() * v[1999].w; }",
                   "#version 330 compatibility\n layout(std140) uniform Styles { vec4 v[2000]; };\n"
                   "void main() { gl_FragColor = v[1999]; }");
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
   glBufferData(GL_UNIFORM_BUFFER, 1 << 22, NULL, GL_DYNAMIC_DRAW);
   for (int i = 0; i < BOXES; i++) {
      const float color[] = {(float)(color_of(i) >> 24) / 255, 0, 0, 1};
      glBufferSubData(GL_UNIFORM_BUFFER, 1999 * sizeof(color), sizeof(color), color);
      glEnableClientState(GL_VERTEX_ARRAY);
      const int corners[] = {i * BOX, 0, (i + 1) * BOX, 0, (i + 1) * BOX, BOX, i * BOX, BOX};
      glVertexPointer(2, GL_INT, 0, corners);
      glDrawArrays(GL_QUADS, 0, 4);
   }
}

static void
update_texture(const struct target *target)
{
   bind_new_texture(GL_RGBA8, 2, 1, NULL);
   glEnable(GL_TEXTURE_2D);
   for (int i = 0; i < BOXES; i++) {
      const uint32_t texels[] = {color_of(i), color_of(i)};
      for (int x = 0; x < 2; x += 2 - i % 2)
         glTexSubImage2D(GL_TEXTURE_2D, 0, x, 0, 2 - i % 2, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                         texels);
      draw_nth_box(i);
   }
}

static void
take_timestamps(const struct target *target)
{
   GLuint queries[BOXES];
   glGenQueries(BOXES, queries);
   for (int i = 0; i < BOXES; i++) {
      set_color(color_of(i));
      draw_nth_box(i);
      glQueryCounter(queries[i], GL_TIMESTAMP);
   }
   glDeleteQueries(BOXES, queries);
}

/* The occluder hides every other probe, whose box must then stay as it was drawn first. */
static void
draw_on_conditions(const struct target *target)
{
   glClear(GL_DEPTH_BUFFER_BIT);
   glEnable(GL_DEPTH_TEST);
   draw_box(0, 70, 100, 10, -0.5);
   for (int i = 0; i < BOXES; i++) {
      const GLuint query = begin_new_query(GL_ANY_SAMPLES_PASSED, 0);
      draw_box(i * BOX, i % 2 ? 72 : 40, 2, 2, 0);
      glEndQuery(GL_ANY_SAMPLES_PASSED);

      set_color(i % 2 ? color_of(i) : GREEN);
      draw_box(i * BOX, 0, BOX, BOX, 0.5);
      glBeginConditionalRender(query, GL_QUERY_NO_WAIT);
      set_color(i % 2 ? GREEN : color_of(i));
      draw_nth_box(i);
      glEndConditionalRender();
   }
}

static void (*const ways[])(const struct target *) = {
   clear_depth_between_draws, switch_framebuffers, update_uniform_buffer, update_texture,
   take_timestamps,           draw_on_conditions,
};

static void
count_flushes(void *argument)
{
   struct target target = {.samples = 1, .width = TEST_WIDTH, .height = TEST_HEIGHT};
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);
   glFinish();

   FILE *log = tmpfile();
   CHECK(log && dup2(fileno(log), STDERR_FILENO) >= 0, "cannot redirect stderr");
   ways[*(int *)argument](&target);
   CHECK(lseek(fileno(log), 0, SEEK_END) == 0, "a scene was flushed");
   check_boxes(&target);
   CHECK(lseek(fileno(log), 0, SEEK_END) > 0, "flushes are not logged");
   fclose(log);
   target_close(&target);
}

TEST(ordinary_calls_between_draws_flush_nothing, ON_NOTHING)
{
   for (int way = 0; way < COUNT_OF(ways); way++)
      CHECK(!child_run("INKPIPE_DEBUG=flush", count_flushes, &way), "with way %d", way);
}

TEST(ordinary_calls_between_draws_keep_their_order, ON_SOME)
{
   for (int way = 0; way < COUNT_OF(ways); way++) {
      glPushAttrib(GL_ALL_ATTRIB_BITS);
      start_in_pixels(target);
      ways[way](target);
      check_boxes(target);
      glUseProgram(0);
      glPopAttrib();
   }
}

/* Each step copies one texture's colour to another, clears one, or uploads one. There are more
 * framebuffers than scenes can be recording.
 */
TEST(scenes_run_in_the_order_that_their_textures_need, ON_FBO_1)
{
   enum {
      COUNT = 11
   };
   GLuint textures[COUNT], framebuffers[COUNT];
   uint32_t colors[COUNT];
   start_in_pixels(target);
   for (int i = 0; i < COUNT; i++) {
      colors[i] = random_bits();
      textures[i] = bind_new_texture(GL_RGBA8, 1, 1, &colors[i]);
      framebuffers[i] = bind_texture_as_target(textures[i]);
   }

   glEnable(GL_TEXTURE_2D);
   for (int step = 0; step < 3000; step++) {
      const int to = random_int(0, COUNT - 1), from = random_int(0, COUNT - 1);
      glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[to]);
      glBindTexture(GL_TEXTURE_2D, textures[from]);
      if (to == from) {
         clear_to(colors[to] = random_bits());
      } else if (step % 7 == 0) {
         colors[from] = random_bits();
         glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                         &colors[from]);
      } else {
         colors[to] = colors[from];
         draw_nth_box(0);
      }
      for (int i = 0; step % 40 == 39 && i < COUNT; i++) {
         uint32_t color;
         glGetTextureImage(textures[i], 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, sizeof(color), &color);
         CHECK(color == colors[i], "texture %d is %08x after step %d, not %08x", i, color, step,
               colors[i]);
      }
   }
}

/* Tiles with and without draws, on both sides of each clear. */
TEST(a_later_clear_replaces_only_its_own_buffer, ON_SOME)
{
   start_in_pixels(target);
   glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_STENCIL_TEST);
   glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
   draw_box(0, 0, 20, 20, -0.5);
   glClearColor(0, 0, 1, 1);
   glClear(GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   draw_box(30, 0, 20, 20, 0.5);
   glClearDepth(0.5);

   set_color(RED);
   glStencilFunc(GL_EQUAL, 0, 0xff);
   draw_box(0, 0, 60, 10, 0);
   glClear(GL_DEPTH_BUFFER_BIT);
   set_color(GREEN);
   draw_box(0, 10, 60, 10, -0.25);

   CHECK_BOX(target, 0, 0, 20, 10, BLUE, 0);
   CHECK_BOX(target, 20, 0, 10, 10, RED, 0);
   CHECK_BOX(target, 30, 0, 20, 20, WHITE, 0);
   CHECK_BOX(target, 0, 10, 30, 10, GREEN, 0);
   CHECK_BOX(target, 0, 20, target->width, target->height - 20, BLUE, 0);
}

/* Each pass mirrors layer 0 into its other half, so it reads what other tiles wrote. */
TEST(a_texture_barrier_orders_reads_of_the_layer_that_is_drawn_in, ON_FBO_1)
{
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
   glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, target->width, target->height, 2);
   glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 0);
   start_in_pixels(target);
   use_new_program(NULL, "#version 130\n uniform sampler2DArray image;\n"
                         "void main() { ivec3 at = ivec3(gl_FragCoord.xy, 0); at.x = 259 - at.x;\n"
                         "   gl_FragColor = texelFetch(image, at, 0) + 1.0 / 255.0; }");
   for (int pass = 0; pass < 8; pass++) {
      glRecti(pass % 2 * 130, 0, pass % 2 * 130 + 130, target->height);
      glTextureBarrier();
   }
   CHECK_BOX(target, 0, 0, 130, target->height, 0x07070707, 0);
   CHECK_BOX(target, 130, 0, 130, target->height, 0x08080808, 0);
}

TEST(timestamps_rise_and_lie_between_their_call_and_their_reading, ON_FBO_1)
{
   GLuint queries[BOXES];
   GLint64 calls[BOXES], now, previous = 0;
   glGenQueries(BOXES, queries);
   start_in_pixels(target);
   blend_additively();
   for (int i = 0; i < BOXES; i++) {
      draw_box(0, 0, target->width, target->height, 0);
      glGetInteger64v(GL_TIMESTAMP, &calls[i]);
      glQueryCounter(queries[i], GL_TIMESTAMP);
   }
   for (int i = 0; i < BOXES; i++) {
      GLint64 time;
      glGetQueryObjecti64v(queries[i], GL_QUERY_RESULT, &time);
      glGetInteger64v(GL_TIMESTAMP, &now);
      CHECK(time > previous && time >= calls[i] && time <= now, "timestamp %d is out of order", i);
      previous = time;
   }
}

TEST(a_query_that_is_begun_again_counts_only_its_new_draws, ON_FBO_1)
{
   start_in_pixels(target);
   const GLuint query = begin_new_query(GL_SAMPLES_PASSED, 0);
   draw_box(0, 0, 50, 50, 0);
   glEndQuery(GL_SAMPLES_PASSED);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   draw_box(0, 0, 3, 5, 0);
   const long samples = end_query(GL_SAMPLES_PASSED, 0);
   CHECK(samples == 15, "%ld samples passed", samples);
}
