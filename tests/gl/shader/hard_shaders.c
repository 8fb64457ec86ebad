/* SPDX-License-Identifier: MIT
 * Shaders at the limits and beyond: long and endless loops, and every varying at once.
 */
#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"
#include "support/storage.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define HEAD "#version 150 compatibility\n uniform float zero; uniform int turns;\n"

TEST(a_long_loop_runs_to_its_end, ON_FBO_1)
{
   start_in_pixels(target);
   GLuint program = use_new_program(
      NULL, HEAD
      "void main() { int n = 0;\n"
      "   for (int i = 0; i < turns; i++) for (int k = 0; k < turns; k++) n += 1 + int(zero);\n"
      "   gl_FragColor = vec4(ivec4(n >> 24, n >> 16, n >> 8, n) & 255) / 255.0; }");
   glUniform1i(glGetUniformLocation(program, "turns"), 3001);
   draw_box(0, 0, 2, 2, 0);
   CHECK_BOX(target, 0, 0, 2, 2, 3001 * 3001, 0);
}

TEST(asking_the_watchdog_leaves_every_lane_alone, ON_FBO_1)
{
   start_in_pixels(target);
   GLuint program = use_new_program(
      NULL, HEAD "void main() { int n = int(gl_FragCoord.x), step = int(gl_FragCoord.y) + 1;\n"
                 "   for (int i = 0; i < turns; i++) n = (n + step) ^ int(zero);\n"
                 "   gl_FragColor = vec4(ivec4(n >> 24, n >> 16, n >> 8, n) & 255) / 255.0; }");
   glUniform1i(glGetUniformLocation(program, "turns"), 50000);
   draw_box(0, 0, 8, 4, 0);
   for (int i = 0; i < 32; i++)
      CHECK_PIXEL(target, i % 8, i / 8, i % 8 + 50000 * (i / 8 + 1), 0);
}

#define SPIN                                                                                       \
   "float spin() { float x = 1.0; while (x > zero) { while (x > zero) x += 1.0; } return x; }\n"

static void GLAPIENTRY
count_reports(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
              const GLchar *message, const void *count)
{
   *(int *)count += type == GL_DEBUG_TYPE_ERROR && strstr(message, "INKPIPE_WATCHDOG");
}

#define TESS_HEAD "#version 400 compatibility\n uniform float zero;\n" SPIN

static void
tessellate_endlessly(const struct target *target, const char *vertex, const int *reports)
{
   static const char control[] =
      TESS_HEAD "layout(vertices = 3) out;\n"
                "void main() { barrier(); gl_TessLevelOuter[gl_InvocationID] = spin(); }";
   static const char *const evaluation[] = {
      TESS_HEAD "layout(triangles) in; void main() { gl_Position = vec4(gl_TessCoord, 1); }",
      TESS_HEAD "layout(triangles) in; void main() { gl_Position = vec4(gl_TessCoord, spin()); }"};

   for (int stage = 0; stage < 2; stage++) {
      const int before = *reports;
      use_new_pipeline((struct stages){vertex, stage ? NULL : control, evaluation[stage]});
      glDrawArrays(GL_PATCHES, 0, 300000);
      glFinish();
      CHECK(*reports > before, "tessellation stage %d was not reported", stage);
      CHECK_ERROR((void)0, GL_OUT_OF_MEMORY);
      CHECK_ALL(target, BLACK, 0);
   }
}

static void
draw_endlessly(void *log)
{
   static const char *const vertex[] = {
      HEAD "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }",
      HEAD SPIN "void main() { gl_Position = ftransform(); gl_FrontColor = vec4(spin()); }"};
   static const char *const fragment[] = {HEAD "void main() { gl_FragColor = gl_Color; }", HEAD SPIN
                                          "void main() { gl_FragColor = gl_Color + spin(); }"};
   static const char geometry[] =
      HEAD SPIN "layout(triangles) in; layout(points, max_vertices = 1) out;\n"
                "void main() { gl_Position = gl_in[0].gl_Position; gl_FrontColor = vec4(spin()); "
                "EmitVertex(); }";

   dup2(fileno(log), STDERR_FILENO);
   struct target target = {.samples = 1, .width = TEST_WIDTH, .height = TEST_HEIGHT};
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);
   int reports = 0;
   glEnable(GL_DEBUG_OUTPUT);
   glDebugMessageCallback(count_reports, &reports);

   for (int stage = 0; stage < 4; stage++) {
      use_new_stages(vertex[stage == 0], stage == 1 ? geometry : NULL, fragment[stage >= 2]);
      glBegin(stage == 3 ? GL_POINTS : GL_TRIANGLES);
      for (int i = 0; i < 30000; i++)
         glVertex2d(i % 3 == 1 ? 200 : 1, i % 3 == 2 ? 140 : 1);
      glEnd();
      glFinish();
      CHECK(reports > stage, "stage %d was not reported", stage);
      CHECK_ERROR((void)0, GL_OUT_OF_MEMORY);
      CHECK_ALL(&target, BLACK, 0);
   }

   tessellate_endlessly(&target, vertex[0], &reports);

   use_new_program(vertex[0], fragment[0]);
   draw_box(0, 0, 9, 9, 0);
   CHECK_BOX(&target, 0, 0, 9, 9, WHITE, 0);
   target_close(&target);
}

TEST(an_endless_loop_ends_its_draw_and_says_so, ON_NOTHING)
{
   FILE *log = tmpfile();
   CHECK(log, "no temporary file");
   CHECK(child_run("INKPIPE_WATCHDOG=0.05", draw_endlessly, log) == EXIT_SUCCESS,
         "the draws failed");

   char text[256] = {0};
   CHECK(pread(fileno(log), text, sizeof(text) - 1, 0) > 0 && strstr(text, "more than 0.05 s"),
         "stderr has: %s", text);
   fclose(log);
}

static void
wait_in_each_way(void *unused)
{
   struct target target = {.samples = 1, .width = 8, .height = 8};
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);
   use_new_program(NULL, HEAD SPIN "void main() { gl_FragColor = vec4(spin()); }");

   GLuint pixel;
   draw_box(0, 0, 8, 8, 0);
   CHECK_ERROR(glFinish(), GL_OUT_OF_MEMORY);
   draw_box(0, 0, 8, 8, 0);
   CHECK_ERROR(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel), GL_OUT_OF_MEMORY);
   draw_box(0, 0, 8, 8, 0);
   GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
   CHECK_ERROR(glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, UINT64_MAX), GL_OUT_OF_MEMORY);
   GLuint query, samples;
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   draw_box(0, 0, 8, 8, 0);
   glEndQuery(GL_SAMPLES_PASSED);
   CHECK_ERROR(glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples), GL_OUT_OF_MEMORY);
   CHECK_ERROR(glFinish(), GL_NO_ERROR);
}

TEST(whoever_waits_for_an_endless_draw_gets_an_error, ON_NOTHING)
{
   CHECK(child_run("INKPIPE_WATCHDOG=0.02", wait_in_each_way, NULL) == EXIT_SUCCESS, "it failed");
}

static void
pass_tokens(void *seconds)
{
   enum {
      TURNS = 40000
   };
   struct target target = {.samples = 1, .width = 8, .height = 8};
   CHECK(target_open(&target), "no context");
   const GLuint buffer = bind_new_storage(0, 1, (uint32_t[]){TURNS});
   use_new_compute(
      "layout(local_size_x = 1024) in; shared uint token;\n"
      "void main() { uint turns = data[0];\n"
      "   for (uint i = 0u; i < turns; i++) {\n"
      "      if (gl_LocalInvocationIndex == i %% 1024u) token = i == 0u ? 2u : token + 2u;\n"
      "      barrier(); }\n"
      "   data[0] = token; }");
   const clock_t start = clock();
   CHECK_ERROR(glDispatchCompute(1, 1, 1), GL_NO_ERROR);
   *(double *)seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
   CHECK(*read_storage(buffer) == 2 * TURNS, "the token is %u", *read_storage(buffer));
}

/* The limit is a quarter of what the group takes, however slow the machine is. */
TEST(an_invocation_is_not_charged_for_its_group, ON_NOTHING)
{
   double *seconds = child_shared_memory(sizeof(*seconds));
   CHECK(child_run("INKPIPE_WATCHDOG=0", pass_tokens, seconds) == EXIT_SUCCESS, "it failed");
   char setting[64];
   snprintf(setting, sizeof(setting), "INKPIPE_WATCHDOG=%.3f", 0.001 + *seconds / 4);
   CHECK(child_run(setting, pass_tokens, seconds) == EXIT_SUCCESS, "it failed with %s", setting);
}

TEST(every_varying_works_at_once, ON_FBO_1)
{
   start_in_pixels(target);
   use_new_program(
      HEAD "out vec4 v[32]; out vec4 gl_TexCoord[8];\n"
           "void main() { gl_Position = ftransform(); vec4 c = gl_Color + zero * gl_Vertex;\n"
           "   for (int i = 0; i < 32; i++) v[i] = c * c * (1.0 + zero * float(i));\n"
           "   for (int i = 0; i < 8; i++) gl_TexCoord[i] = c * (1.0 + zero * float(i));\n"
           "   gl_FrontColor = c; gl_FrontSecondaryColor = c * c * c; gl_FogFragCoord = c.x; }",
      HEAD "in vec4 v[32]; in vec4 gl_TexCoord[8];\n"
           "void main() { vec4 s = sqrt(gl_Color) + sqrt(gl_SecondaryColor) + gl_FogFragCoord + "
           "zero * gl_FragCoord;\n"
           "   for (int i = 0; i < 32; i++) s += sqrt(v[i]);\n"
           "   for (int i = 0; i < 8; i++) s += sqrt(gl_TexCoord[i]);\n"
           "   gl_FragColor = s / 255.0; }");
   draw_box(0, 0, 4, 4, 0);
   draw_line(4, 0.5, 8, 0.5);
   draw_point(8.5, 0.5);
   CHECK_BOX(target, 0, 0, 9, 1, 43 * 0x01010101u, 0);
}
