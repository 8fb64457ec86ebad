/* SPDX-License-Identifier: MIT
 * Occlusion queries, fences, and buffers that change while draws are still pending.
 */
#include "support/immediate.h"
#include "support/program.h"

static GLuint
begin_query(void)
{
   GLuint query;
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   return query;
}

static void
check_query(GLuint query, GLuint wanted)
{
   GLuint count;
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
   CHECK(count == wanted, "query %u counted %u samples, not %u", query, count, wanted);
}

TEST(queries_count_the_samples_that_pass, ON_ALL)
{
   start_in_pixels(target);
   glEnable(GL_DEPTH_TEST);
   GLuint front = begin_query();
   draw_box(0, 0, 100, 140, 0);
   glEndQuery(GL_SAMPLES_PASSED);

   glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
   GLuint behind = begin_query();
   draw_box(50, 0, 200, 100, 0.5);
   glFlush();
   draw_line(0, 120.5, 200, 120.5);
   glEndQuery(GL_SAMPLES_PASSED);

   GLuint empty = begin_query();
   glClear(GL_DEPTH_BUFFER_BIT);
   glEndQuery(GL_SAMPLES_PASSED);

   check_query(empty, 0);
   check_query(behind, (150 * 100 + 100) * target->samples);
   check_query(front, 100 * 140 * target->samples);
}

TEST(queries_count_each_point_on_a_pixel, ON_SINGLE)
{
   start_in_pixels(target);
   GLuint query = begin_query();
   glBegin(GL_POINTS);
   for (int i = 0; i < 25000; i++)
      glVertex2d(126.5 + i / 7 % 5, 64.5);
   glEnd();
   glEndQuery(GL_SAMPLES_PASSED);
   check_query(query, 25000);
}

TEST(discarded_fragments_leave_no_trace, ON_FBO_1 | ON_FBO_4)
{
   start_in_pixels(target);
   glEnable(GL_DEPTH_TEST);
   use_new_program(NULL,
                   "void main() { if (gl_FragCoord.x > 33.0) discard; gl_FragColor = vec4(1); }");
   GLuint query = begin_query();
   draw_box(0, 0, 100, 10, 0);
   glEndQuery(GL_SAMPLES_PASSED);
   check_query(query, 330 * target->samples);

   glUseProgram(0);
   set_color(GREEN);
   draw_box(0, 0, 100, 10, 0.5);
   CHECK_BOX(target, 0, 0, 33, 10, WHITE, 0);
   CHECK_BOX(target, 33, 0, 67, 10, GREEN, 0);
}

static void
check_invocations(GLuint wanted, void (*draw)(void))
{
   GLuint query;
   glGenQueries(1, &query);
   glBeginQuery(GL_FRAGMENT_SHADER_INVOCATIONS, query);
   draw();
   glEndQuery(GL_FRAGMENT_SHADER_INVOCATIONS);
   check_query(query, wanted);
}

static void
draw_two_rectangles(void)
{
   glScissor(1, 1, 100, 10);
   glEnable(GL_SCISSOR_TEST);
   for (int i = 0; i < 2; i++) {
      glBegin(GL_TRIANGLES);
      glVertex2d(-10, -10);
      glVertex2d(1000, -10);
      glVertex2d(-10, 1000);
      glEnd();
   }
   glDisable(GL_SCISSOR_TEST);
}

static void
draw_wide_point_and_line(void)
{
   glDisable(GL_MULTISAMPLE);
   glPointSize(5);
   glLineWidth(3);
   glBegin(GL_POINTS);
   glVertex2d(20.5, 50.5);
   glEnd();
   draw_line(0, 70.5, 200, 70.5);
   glEnable(GL_MULTISAMPLE);
}

TEST(each_fragment_that_is_shaded_counts_once, ON_SOME)
{
   start_in_pixels(target);
   check_invocations(2000, draw_two_rectangles);
   check_invocations(25 + 600, draw_wide_point_and_line);

   use_new_program(NULL, "void main() { if (gl_FragCoord.x > 34.0) discard;\n"
                         "   gl_FragColor = vec4(dFdx(gl_FragCoord.x)); }");
   glEnable(GL_DEPTH_TEST);
   const GLuint passed = begin_query();
   check_invocations(2000, draw_two_rectangles);
   glEndQuery(GL_SAMPLES_PASSED);
   check_query(passed, 330 * target->samples);

   use_new_program(NULL, "#version 460 compatibility\nlayout(early_fragment_tests) in;\n"
                         "void main() { gl_FragColor = vec4(gl_SampleID); }");
   check_invocations(670 * target->samples, draw_two_rectangles);
}

TEST(a_polled_query_becomes_available, ON_FBO_1)
{
   start_in_pixels(target);
   GLuint query = begin_query(), available = GL_FALSE;
   draw_box(0, 0, 20, 20, 0);
   glEndQuery(GL_SAMPLES_PASSED);
   while (!available)
      glGetQueryObjectuiv(query, GL_QUERY_RESULT_AVAILABLE, &available);
   check_query(query, 400);
}

TEST(results_become_available_in_order, ON_FBO_1)
{
   start_in_pixels(target);
   GLuint slow = begin_query(), available = GL_FALSE;
   for (int i = 0; i < 500; i++)
      draw_box(0, 0, target->width, target->height, 0);
   glEndQuery(GL_SAMPLES_PASSED);
   const GLuint empty = begin_query();
   glEndQuery(GL_SAMPLES_PASSED);
   check_query(empty, 0);

   for (int i = 0; i < 500; i++)
      draw_box(0, 0, target->width, target->height, 0);
   glFlush();
   glGetQueryObjectuiv(slow, GL_QUERY_RESULT_AVAILABLE, &available);
   CHECK(available, "the earlier query is behind");
}

TEST(samples_are_counted_with_no_attachment, ON_FBO_1)
{
   start_in_pixels(target);
   bind_new_framebuffer();
   glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 30);
   glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 20);
   for (int samples = 0; samples <= 8; samples += 4) {
      glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_SAMPLES, samples);
      const GLuint query = begin_query();
      draw_box(0, 0, 50, 50, 0);
      glEndQuery(GL_SAMPLES_PASSED);
      check_query(query, 30 * 20 * (samples ? samples : 1));
   }
}

TEST(fences_signal_in_order, ON_SINGLE)
{
   GLsync fences[3];
   require_extension("GL_ARB_sync");
   start_in_pixels(target);
   for (int i = 0; i < 3; i++) {
      for (int k = 0; k < 20 * i; k++)
         draw_box(0, 0, target->width, target->height, 0);
      fences[i] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
   }
   GLenum result = glClientWaitSync(fences[2], GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED);
   CHECK(result == GL_ALREADY_SIGNALED || result == GL_CONDITION_SATISFIED, "0x%x", result);
   for (int i = 0; i < 3; i++) {
      CHECK(glClientWaitSync(fences[i], 0, 0) == GL_ALREADY_SIGNALED, "fence %d is behind", i);
      glDeleteSync(fences[i]);
   }
   CHECK_ALL(target, WHITE, 0);
}

TEST(a_draw_keeps_the_buffers_and_uniforms_that_it_was_given, ON_FBO_1)
{
   GLuint buffer;
   start_in_pixels(target);
   GLuint program = use_new_program(NULL, "uniform float red;\n"
                                          "void main() { gl_FragColor = vec4(red, 0, 1, 1); }\n");
   glGenBuffers(1, &buffer);
   glBindBuffer(GL_ARRAY_BUFFER, buffer);
   glBufferData(GL_ARRAY_BUFFER, 4 * sizeof(float), NULL, GL_DYNAMIC_DRAW);
   glVertexPointer(2, GL_FLOAT, 0, NULL);
   glEnableClientState(GL_VERTEX_ARRAY);
   for (int row = 0; row < 40; row++) {
      const float ends[] = {0, row + 0.5f, 200, row + 0.5f};
      if (row % 3)
         glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(ends), ends);
      else
         glBufferData(GL_ARRAY_BUFFER, sizeof(ends), ends, GL_DYNAMIC_DRAW);
      glUniform1f(glGetUniformLocation(program, "red"), row / 255.0f);
      glDrawArrays(GL_LINES, 0, 2);
   }
   glDeleteBuffers(1, &buffer);
   for (uint32_t row = 0; row < 40; row++)
      CHECK_BOX(target, 0, row, 200, 1, row << 24 | BLUE, 0);
}
