/* SPDX-License-Identifier: MIT
 * The driver in a process that lacks memory or threads.
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "guest/faults.h"
#include "support/child.h"
#include "support/immediate.h"
#include "support/process.h"
#include "support/program.h"
#include "support/storage.h"

#define SIDE         300
#define EARLIER_ROWS 20

static void
draw_with_a_geometry_shader(void)
{
   use_new_stages("#version 150 compatibility\n void main() { gl_Position = ftransform(); }",
                  "#version 150\n layout(lines) in; layout(line_strip, max_vertices = 2) out;\n"
                  "void main() { for (int i = 0; i < 2; i++) {\n"
                  "   gl_Position = gl_in[i].gl_Position; EmitVertex(); } }",
                  "#version 150\n uniform float k = 0.5; out vec4 color;\n"
                  "void main() { color = k * dFdx(gl_FragCoord); }");
   draw_line(0, 250, SIDE, 260);
   glUseProgram(0);
}

/* The points are drawn from what was captured, so that the picture shows any loss. */
static void
draw_captured_patch(void)
{
   static GLuint buffer;
   if (!buffer)
      glGenBuffers(1, &buffer);
   glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
   glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof(float[10][2]), NULL, GL_STREAM_COPY);
   use_new_pipeline(
      (struct stages){"#version 400\n void main() {}",
                      "#version 400\n layout(vertices = 1) out;\n"
                      "void main() { gl_TessLevelOuter[0] = 2.0; gl_TessLevelOuter[1] = 4.0; }",
                      "#version 400\n layout(isolines, point_mode) in; out vec2 at;\n"
                      "void main() { at = gl_TessCoord.xy * 20.0 + 270.0;\n"
                      "   gl_Position = vec4(gl_TessCoord.xy / 4.0, 0, 1); }",
                      .fragment = "#version 400\n out vec4 color; void main() { color = vec4(1); }",
                      .captured = {"at"}});
   glBeginTransformFeedback(GL_POINTS);
   glDrawArrays(GL_PATCHES, 0, 3);
   glEndTransformFeedback();
   glUseProgram(0);

   glBindBuffer(GL_ARRAY_BUFFER, buffer);
   glVertexPointer(2, GL_FLOAT, 0, NULL);
   glDrawArrays(GL_POINTS, 0, 10);
   glBindBuffer(GL_ARRAY_BUFFER, 0);
}

/* A dispatch gives the points their places, and their fragments count in the same buffer. */
static void
draw_what_is_computed(void)
{
   bind_new_storage(0, 41, NULL);
   use_new_compute(
      "layout(local_size_x = 20) in; shared uint s[20];\n"
      "void main() { uint i = gl_LocalInvocationIndex; s[i] = gl_GlobalInvocationID.x;\n"
      "   barrier(); data[1u + gl_GlobalInvocationID.x] = s[19u - i]; }");
   glDispatchCompute(2, 1, 1);
   glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
   use_new_program(STORAGE_HEAD
                   "void main() { gl_Position = vec4(data[1 + gl_VertexID], 45, 0, 50); }",
                   STORAGE_HEAD "void main() { atomicAdd(data[0], 1u); gl_FragColor = vec4(1); }");
   glDrawArrays(GL_POINTS, 0, 40);
   glUseProgram(0);
}

static void
draw_many_points(void)
{
   enum {
      COUNT = 60000
   };
   static short places[COUNT][2];
   for (int i = 0; i < COUNT; i++) {
      places[i][0] = (short)(i % SIDE);
      places[i][1] = (short)(100 + i % 47);
   }
   glVertexPointer(2, GL_SHORT, 0, places);
   glEnableClientState(GL_VERTEX_ARRAY);
   glDrawArrays(GL_POINTS, 0, COUNT);
}

/* Makes each kind of object and draws each kind of primitive, above the earlier rows. */
static void
work(void)
{
   glScissor(0, EARLIER_ROWS, SIDE, SIDE);
   clear_to(BLUE);

   GLuint query, samples;
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   draw_many_points();
   glEndQuery(GL_SAMPLES_PASSED);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);

   bind_new_texture(GL_RGBA8, 2, 1, (uint32_t[]){RED, GREEN});
   glEnable(GL_TEXTURE_2D);
   draw_box(-50, 30, 200, 40, 0);
   glDisable(GL_TEXTURE_2D);

   glEnable(GL_LINE_STIPPLE);
   glLineStipple(1, 0x0ff3);
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   draw_box(20, 160, 1e6, 40, 0);
   glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
   draw_with_a_geometry_shader();
   draw_captured_patch();
   draw_what_is_computed();

   GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
   glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED);
   glDeleteSync(fence);
}

static uint32_t
digest_of(const struct target *target)
{
   const struct picture picture = picture_read(target);
   const uint32_t digest = digest_bytes(picture.pixels, 4L * SIDE * SIDE);
   picture_free(picture);
   return digest;
}

static struct target
open_with_earlier_rows(void)
{
   struct target target = {.samples = 1, .width = SIDE, .height = SIDE};
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);
   draw_box(0, 0, SIDE, EARLIER_ROWS, 0);
   /* Mesa holds the box back until the state changes. */
   glEnable(GL_SCISSOR_TEST);
   return target;
}

struct trial {
   int skipped, count;
   uint32_t digest;
   bool failed_any;
};

static void
work_undisturbed(void *argument)
{
   const struct target target = open_with_earlier_rows();
   work();
   ((struct trial *)argument)->digest = digest_of(&target);
}

static void
work_with_failures(void *argument)
{
   struct trial *trial = argument;
   const struct target target = open_with_earlier_rows();
   faults_find_driver();
   fail_allocations(trial->skipped, trial->count);
   work();
   trial->failed_any = stop_failing_allocations();

   const GLenum error = glGetError();
   CHECK(error ? error == GL_OUT_OF_MEMORY : digest_of(&target) == trial->digest,
         "the picture is wrong, and the error is 0x%x", error);
   CHECK_BOX(&target, 0, 0, SIDE, EARLIER_ROWS, WHITE, 0);
   work();
   CHECK(!glGetError() && digest_of(&target) == trial->digest, "the context does not recover");
}

static void
start_with_failures(void *argument)
{
   struct trial *trial = argument;
   EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
   faults_find_driver();
   fail_allocations(trial->skipped, trial->count);
   if (eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API))
      eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, NULL);
   trial->failed_any = stop_failing_allocations();

   const uint32_t wanted = trial->digest;
   work_undisturbed(trial);
   CHECK(trial->digest == wanted, "the next context draws another picture");
}

static void
fail_each_allocation(void (*job)(void *), int count, int at_least)
{
   struct trial *trial = child_shared_memory(sizeof(*trial));
   CHECK(!child_run(NULL, work_undisturbed, trial), "no picture, even with memory");
   trial->count = count;
   do {
      CHECK(!child_run(NULL, job, trial), "with %d failures after %d allocations", count,
            trial->skipped);
      trial->skipped++;
   } while (trial->failed_any);
   printf("%d allocations\n", trial->skipped - 1);
   CHECK(trial->skipped > at_least, "too few of the driver's allocations were seen");
}

TEST(one_allocation_fails, ON_NOTHING)
{
   fail_each_allocation(work_with_failures, 1, 40);
}

TEST(memory_runs_out, ON_NOTHING)
{
   fail_each_allocation(work_with_failures, INT_MAX, 40);
}

TEST(an_allocation_fails_before_there_is_a_context, ON_NOTHING)
{
   fail_each_allocation(start_with_failures, 1, 10);
}

TEST(without_threads_the_caller_renders, ON_NOTHING)
{
   struct trial *trial = child_shared_memory(sizeof(*trial));
   setenv("INKPIPE_THREADS", "4", 1);
   CHECK(!child_run(NULL, work_undisturbed, trial), "no picture, even with threads");

   const uint32_t wanted = trial->digest;
   refuse_threads();
   work_undisturbed(trial);
   CHECK(trial->digest == wanted, "the picture differs");
   CHECK(process_status("Threads") == 1, "a thread has started");
}

/* Chromium's allocator, for one, traps on the others. */
TEST(the_heap_gets_only_ordinary_requests, ON_FBO_1)
{
   faults_find_driver();
   start_in_pixels(target);
   for (int i = 0; i < 40; i++)
      draw_many_points();
   CHECK_PIXEL(target, 1, 101, WHITE, 0);

   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, 8000, 8000);
   CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE, "no large target");
   CHECK(!unusual_requests(), "%d requests were unusual", unusual_requests());
}
