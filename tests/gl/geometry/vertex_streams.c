/* SPDX-License-Identifier: MIT
 * Geometry shaders' invocations and streams, draw parameters, and the queries that count vertices.
 */
#include <stddef.h>

#include "support/capture.h"
#include "support/immediate.h"
#include "support/program.h"

#define VERSION "#version 400 compatibility\n"

static const char no_vertices[] = VERSION "void main() { gl_Position = vec4(0, 0, 0, 1); }";

TEST(each_stream_keeps_the_order_of_faces_and_invocations, ON_FBO_1)
{
   enum {
      FACES = 9000,
      INVOCATIONS = 5,
      ALL = FACES * INVOCATIONS,
      SHORT = 1000,
   };
   start_in_pixels(target);
   use_new_pipeline((struct stages){
      no_vertices,
      .geometry = VERSION
      "layout(points, invocations = 5) in; layout(points, max_vertices = 4) out;\n"
      "layout(stream = 0) out float a; layout(stream = 3) out float b;\n"
      "layout(stream = 1) out float c;\n"
      "void main() { int n = gl_PrimitiveIDIn * 5 + gl_InvocationID;\n"
      "   gl_Position = vec4(0, 0, 0, 1); b = n; EmitStreamVertex(3);\n"
      "   if (n % 3 == 0) { gl_Position = vec4(0, 0, 0, 1); a = n; EmitStreamVertex(0); }\n"
      "   c = -n; EmitStreamVertex(1); EmitStreamVertex(2); }",
      .captured = {"a", "gl_NextBuffer", "gl_SkipComponents1", "b", "gl_NextBuffer", "c"}});
   const GLuint buffers[] = {bind_new_capture(0, ALL), bind_new_capture(1, 2L * ALL),
                             bind_new_capture(2, SHORT)};

   static const GLenum kinds[] = {GL_PRIMITIVES_GENERATED, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
                                  GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW};
   static const long wanted[][4] = {
      {ALL / 3, ALL, ALL, ALL}, {ALL / 3, SHORT, 0, ALL}, {0, 1, 0, 0}};
   for (int i = 0; i < 12; i++)
      begin_new_query(kinds[i / 4], i % 4);
   begin_new_query(GL_TRANSFORM_FEEDBACK_OVERFLOW, 0);
   begin_new_query(GL_SAMPLES_PASSED, 0);
   glBeginTransformFeedback(GL_POINTS);
   glDrawArrays(GL_POINTS, 0, FACES);
   glEndTransformFeedback();

   for (int i = 0; i < 12; i++) {
      const long got = end_query(kinds[i / 4], i % 4);
      CHECK(got == wanted[i / 4][i % 4], "query 0x%x of stream %d gives %ld", kinds[i / 4], i % 4,
            got);
   }
   CHECK(end_query(GL_TRANSFORM_FEEDBACK_OVERFLOW, 0) == 1, "no overflow");
   CHECK(end_query(GL_SAMPLES_PASSED, 0) == ALL / 3, "another stream is drawn");

   const float *got = read_capture(buffers[0]);
   for (int i = 0; i < ALL; i++)
      CHECK(got[i] == (i < ALL / 3 ? 3 * i : UNTOUCHED), "stream 0 has %g at %d", got[i], i);
   got = read_capture(buffers[1]);
   for (int i = 0; i < ALL; i++, got += 2)
      CHECK(got[0] == UNTOUCHED && got[1] == i, "stream 3 has %g %g at %d", got[0], got[1], i);
   got = read_capture(buffers[2]);
   for (int i = 0; i < SHORT; i++)
      CHECK(got[i] == -i, "stream 1 has %g at %d", got[i], i);
}

static struct picture
draw_each_mode(const struct target *target, bool captures)
{
   random_seed(test_seed());
   clear_to(BLACK);
   for (GLenum mode = GL_POINTS; mode <= GL_POLYGON; mode++) {
      if (captures)
         glBeginTransformFeedback(mode == GL_POINTS       ? GL_POINTS
                                  : mode <= GL_LINE_STRIP ? GL_LINES
                                                          : GL_TRIANGLES);
      glBegin(mode);
      for (int i = 0; i < 14; i++) {
         set_color(random_bits());
         glEdgeFlag(!one_in(4));
         const double x = random_real(-9, target->width + 9);
         glVertex2d(x, random_real(-9, target->height + 9));
      }
      glEnd();
      if (captures)
         glEndTransformFeedback();
   }
   return picture_read(target);
}

TEST(capturing_leaves_the_picture_alone, ON_FBO_1)
{
   start_in_pixels(target);
   use_new_pipeline(
      (struct stages){"void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }",
                      .captured = {"gl_Position"}});
   bind_new_capture(0, 1000);
   glShadeModel(GL_FLAT);
   glPolygonMode(GL_BACK, GL_LINE);
   glEnable(GL_LINE_STIPPLE);
   glLineStipple(2, 0x3f17);
   blend_additively();

   const struct picture wanted = draw_each_mode(target, false), got = draw_each_mode(target, true);
   CHECK_SAME(got, wanted, "transform feedback changes the picture");
   picture_free(got);
   picture_free(wanted);
}

TEST(each_range_has_its_own_draw_parameters, ON_FBO_1)
{
   use_new_pipeline((struct stages){
      "#version 150\n#extension GL_ARB_shader_draw_parameters : require\n out vec4 got;\n"
      "void main() { got = vec4(gl_VertexID, gl_BaseVertexARB, gl_BaseInstanceARB, gl_DrawIDARB); "
      "}",
      .captured = {"got"}});
   static const float wanted[][4] = {{11, 10, 0, 0}, {11, 10, 0, 1}, {32, 30, 0, 3},
                                     {5, 0, 9, 0},   {7, 0, 0, 0},   {8, 0, 0, 1}};
   static const GLubyte indices[] = {1, 2};
   const GLuint buffer = bind_new_capture(0, 4L * COUNT_OF(wanted));
   glEnable(GL_RASTERIZER_DISCARD);
   glBeginTransformFeedback(GL_POINTS);
   GLuint elements;
   glGenBuffers(1, &elements);
   glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, elements);
   glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof(indices), indices, GL_STATIC_DRAW);
   glMultiDrawElementsBaseVertex(GL_POINTS, (GLsizei[]){1, 1, 0, 1}, GL_UNSIGNED_BYTE,
                                 (const void *[]){NULL, NULL, NULL, (const void *)1}, 4,
                                 (GLint[]){10, 10, 20, 30});
   glDrawArraysInstancedBaseInstance(GL_POINTS, 5, 1, 1, 9);
   glMultiDrawArrays(GL_POINTS, (GLint[]){7, 8}, (GLsizei[]){1, 1}, 2);
   glEndTransformFeedback();

   const float *got = read_capture(buffer);
   for (int i = 0; i < 4 * COUNT_OF(wanted); i++)
      CHECK(got[i] == wanted[i / 4][i % 4], "vertex %d has %g in place %d", i / 4, got[i], i % 4);
}

TEST(statistics_count_each_stage, ON_FBO_1)
{
   enum {
      PATCHES = 3000
   };
   static const struct {
      GLenum kind;
      long each;
   } counts[] = {
      {GL_VERTICES_SUBMITTED, 3},
      {GL_PRIMITIVES_SUBMITTED, 1},
      {GL_VERTEX_SHADER_INVOCATIONS, 3},
      {GL_TESS_CONTROL_SHADER_PATCHES, 1},
      {GL_TESS_EVALUATION_SHADER_INVOCATIONS, 5},
      {GL_GEOMETRY_SHADER_INVOCATIONS, 8},
      {GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED, 24},
      {GL_CLIPPING_INPUT_PRIMITIVES, 24},
      {GL_CLIPPING_OUTPUT_PRIMITIVES, 24},
      {GL_FRAGMENT_SHADER_INVOCATIONS, 24},
      {GL_SAMPLES_PASSED, 24},
   };
   use_new_pipeline((struct stages){
      no_vertices,
      VERSION "layout(vertices = 2) out;\n"
              "void main() { gl_TessLevelOuter[0] = 1.0; gl_TessLevelOuter[1] = 4.0; }",
      VERSION "layout(isolines) in; void main() {}",
      VERSION "layout(lines, invocations = 2) in; layout(points, max_vertices = 3) out;\n"
              "void main() { for (int i = 0; i < 3; i++) {\n"
              "   gl_Position = vec4(0, 0, 0, 1); EmitVertex(); } }",
      VERSION "void main() { gl_FragColor = vec4(1); }"});

   for (int i = 0; i < COUNT_OF(counts); i++)
      begin_new_query(counts[i].kind, 0);
   glDrawArraysInstanced(GL_PATCHES, 0, 3 * PATCHES / 2, 2);
   for (int i = 0; i < COUNT_OF(counts); i++) {
      const long got = end_query(counts[i].kind, 0);
      CHECK(got == PATCHES * counts[i].each, "query 0x%x gives %ld", counts[i].kind, got);
   }
}

TEST(only_named_vertices_have_side_effects, ON_FBO_1)
{
   use_new_pipeline(
      (struct stages){"#version 330\n#extension GL_ARB_shader_storage_buffer_object : require\n"
                      "buffer Runs { int runs[4]; };\n"
                      "void main() { atomicAdd(runs[gl_VertexID], 1); gl_Position = vec4(0); }",
                      .captured = {"gl_Position"}});
   GLint runs[4] = {0};
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
   glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof(runs), runs, GL_STREAM_READ);
   bind_new_capture(0, 100);

   static const GLubyte indices[] = {0, 3, 3, 1, 0, 3};
   glBeginTransformFeedback(GL_LINES);
   glDrawElements(GL_LINES, COUNT_OF(indices), GL_UNSIGNED_BYTE, indices);
   glEndTransformFeedback();
   glEnable(GL_RASTERIZER_DISCARD);
   glDrawElements(GL_LINES, COUNT_OF(indices), GL_UNSIGNED_BYTE, indices);

   glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
   glGetBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, sizeof(runs), runs);
   CHECK(runs[0] == 2 && runs[1] == 2 && !runs[2] && runs[3] == 2, "they ran %d %d %d %d times",
         runs[0], runs[1], runs[2], runs[3]);
}

TEST(double_attributes_keep_every_bit, ON_FBO_1)
{
   use_new_pipeline((struct stages){
      "#version 410\n layout(location = 0) in dvec4 a; layout(location = 1) in double b;\n"
      "out dvec4 c; out double d; void main() { c = a; d = b; }",
      .captured = {"c", "d"}});
   double given[3][5];
   for (int i = 0; i < 15; i++)
      given[i / 5][i % 5] = random_real(-1, 1) / 3;
   for (int i = 0; i < 2; i++) {
      glVertexAttribLPointer(i, i ? 1 : 4, GL_DOUBLE, sizeof(given[0]), &given[0][i ? 4 : 0]);
      glEnableVertexAttribArray(i);
   }

   const GLuint buffer = bind_new_capture(0, 30);
   glBeginTransformFeedback(GL_POINTS);
   glDrawArrays(GL_POINTS, 0, 3);
   glEndTransformFeedback();
   CHECK(digest_bytes(read_capture(buffer), sizeof(given)) == digest_bytes(given, sizeof(given)),
         "the doubles have changed");
}
