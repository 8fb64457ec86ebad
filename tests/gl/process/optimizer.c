/* SPDX-License-Identifier: MIT
 * Code that proves busy is compiled, and no other, whatever the program does in the meantime.
 */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"

#define HANG_SECONDS 120

/* Green, after much work that no compiler can see through. */
static const char heavy_shader[] =
   "void main() { float x = gl_FragCoord.x;"
   "for (int i = 0; i < 100; i++) x = sin(x) + cos(x * gl_FragCoord.y);"
   "gl_FragColor = vec4(x > 3.0, 1, 0, 1); }";

static struct target
start(void)
{
   struct target target = {.samples = 1, .width = 512, .height = 512};
   alarm(HANG_SECONDS);
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);
   return target;
}

/* The shader is gone before the last of its frames are drawn. */
static void
draw_with_a_deleted_shader(const struct target *target)
{
   const GLuint program = use_new_program(NULL, heavy_shader);
   for (int frame = 0; frame < 8; frame++) {
      draw_box(0, 0, target->width, target->height, 0);
      glFlush();
   }
   glUseProgram(0);
   glDeleteProgram(program);
   set_color(GREEN);
   draw_point(5.5, 5.5);
   CHECK_ALL(target, GREEN, 0);
}

static bool
has_loaded_llvm(void)
{
   FILE *maps = fopen("/proc/self/maps", "r");
   CHECK(maps, "no list of mappings");
   char line[4200];
   bool found = false;
   while (fgets(line, sizeof(line), maps))
      found |= strstr(line, "libinkpipe-llvm") || strstr(line, "libLLVM");
   fclose(maps);
   return found;
}

static void
draw_until_compiled(void *unused)
{
   struct target target = start();
   set_color(GREEN);
   draw_point(5.5, 5.5);
   glFinish();
   CHECK(!has_loaded_llvm(), "one point needed the compiler");

   const GLuint program = use_new_program(NULL, heavy_shader);
   for (int frame = 0; frame < 1000 && !has_loaded_llvm(); frame++) {
      draw_box(0, 0, target.width, target.height, 0);
      CHECK_ALL(&target, GREEN, 0);
   }
   CHECK(has_loaded_llvm(), "a thousand frames were drawn in the first tier");
   glClear(GL_COLOR_BUFFER_BIT);
   draw_box(0, 0, target.width, target.height, 0);
   CHECK_ALL(&target, GREEN, 0);
   glDeleteProgram(program);
   target_close(&target);
}

TEST(a_heavy_shader_on_few_vertices_is_compiled, ON_NOTHING)
{
   CHECK(child_run("INKPIPE_THREADS=0;INKPIPE_DEBUG=nocache", draw_until_compiled, NULL) == 0,
         "the child process failed");
}

static void
draw_and_close(void *unused)
{
   struct target target = start();
   draw_with_a_deleted_shader(&target);
   target_close(&target);
}

static void
draw_and_exit(void *unused)
{
   const struct target target = start();
   draw_with_a_deleted_shader(&target);
}

static void
draw_and_fork(void *unused)
{
   const struct target target = start();
   draw_with_a_deleted_shader(&target);
   CHECK(child_run(NULL, draw_and_close, NULL) == 0, "the forked process failed");
   draw_with_a_deleted_shader(&target);
}

TEST(the_optimiser_outlives_shaders_and_ends_with_its_process, ON_NOTHING)
{
   static const char settings[] = "INKPIPE_THREADS=3;INKPIPE_DEBUG=nocache";
   CHECK(child_run(settings, draw_and_close, NULL) == 0, "closing failed");
   CHECK(child_run(settings, draw_and_exit, NULL) == 0, "exiting failed");
#ifndef __SANITIZE_THREAD__ /* It lets no child of a threaded process start threads. */
   CHECK(child_run(settings, draw_and_fork, NULL) == 0, "forking failed");
#endif
}
