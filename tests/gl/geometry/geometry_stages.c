/* SPDX-License-Identifier: MIT
 * Geometry shaders and transform feedback.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/immediate.h"
#include "support/program.h"

#define VERSION "#version 150 compatibility\n"
#define MANY    50000

static const char vertex_shader[] =
   VERSION "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }";

static void
use_geometry_shader(const char *input, const char *output, const char *body)
{
   char source[1024];
   snprintf(source, sizeof(source),
            VERSION "layout(%s) in; layout(%s, max_vertices = 8) out;\n"
                    "void pass(int i) { gl_Position = gl_in[i].gl_Position;\n"
                    "   gl_FrontColor = gl_in[i].gl_FrontColor; EmitVertex(); }\n"
                    "void main() { %s }",
            input, output, body);
   use_new_stages(vertex_shader, source, VERSION "void main() { gl_FragColor = gl_Color; }");
}

static struct picture
draw_random(const struct target *target, GLenum mode, int count)
{
   random_seed(test_seed());
   clear_to(BLACK);
   glBegin(mode);
   for (int i = 0; i < count; i++) {
      set_color(random_bits());
      const double x = random_real(-9, target->width + 9);
      glVertex2d(x, random_real(-9, target->height + 9));
   }
   glEnd();
   return picture_read(target);
}

static void
check_same(struct picture got, struct picture wanted)
{
   CHECK(picture_sum(wanted, 0) > 0, "the test drew nothing");
   CHECK_SAME(got, wanted, "a geometry shader changes the picture");
   picture_free(got);
   picture_free(wanted);
}

TEST(emitted_points_and_lines_keep_the_rules_and_their_order, ON_SOME)
{
   start_in_pixels(target);
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glEnable(GL_LINE_STIPPLE);
   glLineStipple(2, 0x3f17);
   glLineWidth(2.75f);
   glPointSize(3.5f);
   glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 5);

   for (int smooth = 0; smooth < 2; smooth++) {
      use_new_program(vertex_shader, NULL);
      struct picture points = draw_random(target, GL_POINTS, MANY / 4);
      struct picture lines = draw_random(target, GL_LINES, 400);
      use_geometry_shader("points", "points", "pass(0);");
      check_same(draw_random(target, GL_POINTS, MANY / 4), points);
      use_geometry_shader("lines", "line_strip", "pass(0); pass(1);");
      check_same(draw_random(target, GL_LINES, 400), lines);
      glEnable(GL_POINT_SMOOTH);
      glEnable(GL_LINE_SMOOTH);
   }
}

TEST(stipple_runs_on_through_an_emitted_strip, ON_SOME)
{
   start_in_pixels(target);
   glEnable(GL_LINE_STIPPLE);
   glLineStipple(3, 0x1cf3);
   use_new_program(vertex_shader, NULL);
   struct picture strip = draw_random(target, GL_LINE_STRIP, 4);
   use_geometry_shader("lines_adjacency", "line_strip", "pass(0); pass(1); pass(2); pass(3);");
   check_same(draw_random(target, GL_LINES_ADJACENCY, 4), strip);
}

/* OpenGL 4.6, table 10.1, has one order for both conventions. */
TEST(the_provoking_vertex_does_not_turn_a_strip_with_adjacency, ON_FBO_1)
{
   start_in_pixels(target);
   use_geometry_shader("triangles_adjacency", "triangle_strip", "pass(0); pass(1); pass(2);");
   struct picture last = draw_random(target, GL_TRIANGLE_STRIP_ADJACENCY, 12);
   glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
   check_same(draw_random(target, GL_TRIANGLE_STRIP_ADJACENCY, 12), last);
}

TEST(a_geometry_shader_picks_the_layer, ON_FBO_1)
{
   enum {
      SIDE = 8,
      LAYERS = 3
   };
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
   glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, SIDE, SIDE, LAYERS, 0, GL_RGBA, GL_BYTE, NULL);
   bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   start_in_pixels(target);
   clear_to(BLUE);

   use_geometry_shader("points", "points", "gl_Layer = gl_PrimitiveIDIn; pass(0);");
   glBegin(GL_POINTS);
   for (int layer = 0; layer < LAYERS; layer++)
      glVertex2d(layer + 0.5, 0.5);
   glEnd();

   uint32_t texels[LAYERS][SIDE * SIDE];
   glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
   for (int layer = 0; layer < LAYERS; layer++) {
      for (int i = 0; i < SIDE * SIDE; i++)
         CHECK(texels[layer][i] == (i == layer ? WHITE : BLUE), "texel %d of layer %d is %08x", i,
               layer, texels[layer][i]);
   }
}

/* Captures the number of each vertex of a line strip, into room for `room` numbers. */
static void
check_capture(const char *geometry, int room, int every)
{
   const GLuint program = use_new_stages(
      VERSION "out float number; void main() { number = gl_VertexID; gl_Position = vec4(0); }",
      geometry, NULL);
   glTransformFeedbackVaryings(program, 1, (const char *[]){geometry ? "kept" : "number"},
                               GL_INTERLEAVED_ATTRIBS);
   glLinkProgram(program);

   GLuint buffer, queries[2], generated, written;
   glGenBuffers(1, &buffer);
   glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
   glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, room * 4L, NULL, GL_STREAM_READ);
   glVertexPointer(2, GL_SHORT, 0, (short[2 * (MANY + 1)]){0});
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnable(GL_RASTERIZER_DISCARD);

   glGenQueries(2, queries);
   glBeginQuery(GL_PRIMITIVES_GENERATED, queries[0]);
   glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, queries[1]);
   glBeginTransformFeedback(GL_LINES);
   glDrawArrays(GL_LINE_STRIP, 0, MANY + 1);
   glEndTransformFeedback();
   glEndQuery(GL_PRIMITIVES_GENERATED);
   glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
   glGetQueryObjectuiv(queries[0], GL_QUERY_RESULT, &generated);
   glGetQueryObjectuiv(queries[1], GL_QUERY_RESULT, &written);
   CHECK(generated == MANY / every && written == fmin(generated, room >> 1),
         "%u lines were generated and %u written", generated, written);

   const float *numbers = glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY);
   for (int i = 0; i < 2 * (int)written; i++) {
      const int wanted = i / 2 * every + i % 2;
      CHECK(numbers[i] == wanted, "place %d holds vertex %g", i, numbers[i]);
   }
   glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
}

TEST(feedback_holds_whole_primitives_in_order, ON_FBO_1)
{
   static const char every_fifth[] =
      VERSION "layout(lines) in; layout(line_strip, max_vertices = 2) out;\n"
              "in float number[]; out float kept;\n"
              "void main() { if (gl_PrimitiveIDIn % 5 != 0) return;\n"
              "   for (int i = 0; i < 2; i++) { kept = number[i]; EmitVertex(); } }";
   check_capture(NULL, 2 * MANY, 1);
   check_capture(NULL, MANY + 1, 1);
   check_capture(every_fifth, 2 * MANY, 5);
   check_capture(every_fifth, 12345, 5);
}
