/* SPDX-License-Identifier: MIT
 * Arrays of doubles, generic attribute 0 as the position, and wide captured varyings.
 */
#include <stdlib.h>
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"

static GLuint
bind_new_buffer(GLenum binding, long size, const void *data)
{
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(binding, buffer);
   glBufferData(binding, size, data, GL_STATIC_DRAW);
   return buffer;
}

TEST(doubles_keep_their_vertex_ids, ON_FBO_1)
{
   enum {
      LAST = 4999
   };
   use_new_program("#version 130\n"
                   "in vec4 position, color; flat out vec4 shown;"
                   "void main() {"
                   "   gl_Position = position;"
                   "   shown = vec4(gl_VertexID >> 8, gl_VertexID & 255, color.xw) / 255.0;"
                   "}",
                   "#version 130\n"
                   "flat in vec4 shown; void main() { gl_FragColor = shown; }");
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);
   glEnableVertexAttribArray(ATTRIBUTE_COLOR);

   double(*positions)[4] = allocate(LAST + 1, sizeof(*positions));
   memcpy(positions[100], (double[2][4]){{-1, -1, 0, 1}, {3, -1, 0, 1}}, 2 * sizeof(*positions));
   memcpy(positions[LAST], (double[]){-1, 3, 0, 1}, sizeof(*positions));

   for (int i = 0; i < 8; i++) {
      const int size = i % 4 + 1, buffered = i / 4;
      const double color[4] = {7, 8, 9, 10};
      glBindBuffer(GL_ARRAY_BUFFER, 0);
      glVertexAttribPointer(ATTRIBUTE_COLOR, size, GL_DOUBLE, false, 0, color);
      glVertexAttribDivisor(ATTRIBUTE_COLOR, 1);
      if (buffered)
         bind_new_buffer(GL_ARRAY_BUFFER, (LAST + 1) * sizeof(*positions), positions);
      glVertexAttribPointer(ATTRIBUTE_POSITION, size < 2 ? 2 : size, GL_DOUBLE, false,
                            sizeof(*positions), buffered ? NULL : positions);

      clear_to(BLACK);
      glDrawElementsBaseVertex(GL_TRIANGLES, 3, GL_UNSIGNED_INT, (GLuint[]){0, 1, LAST - 100}, 100);
      CHECK_ALL(target, (uint32_t)LAST << 16 | 7 << 8 | (size == 4 ? 10 : 1), 0);
   }
   free(positions);
}

/* Section 2.8 of OpenGL 2.1: an enabled generic array 0 wins over the vertex array. */
TEST(attribute_zero_is_the_position, ON_FBO_1)
{
   static const float corners[] = {-1, -1, 3, -1, -1, 3}, nowhere[6] = {0};
   const GLuint buffers[] = {bind_new_buffer(GL_ARRAY_BUFFER, sizeof(corners), corners),
                             bind_new_buffer(GL_ARRAY_BUFFER, sizeof(nowhere), nowhere)};
   const GLuint programs[] = {
      0,
      use_new_program("void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(1); }", NULL),
      use_new_program("attribute vec4 position;"
                      "void main() { gl_Position = position; gl_FrontColor = vec4(1); }",
                      NULL),
   };

   for (int i = 0; i < 3 * 16; i++) {
      const bool generic = i & 1, other_too = generic && (i & 2);
      const bool buffered = i & 4, other_buffered = i & 8;
      glUseProgram(programs[i / 16]);
      glBindBuffer(GL_ARRAY_BUFFER, other_buffered ? buffers[1] : 0);
      glVertexPointer(2, GL_FLOAT, 0, other_buffered ? NULL : nowhere);
      glBindBuffer(GL_ARRAY_BUFFER, buffered ? buffers[0] : 0);
      if (generic)
         glVertexAttribPointer(0, 2, GL_FLOAT, false, 0, buffered ? NULL : corners);
      else
         glVertexPointer(2, GL_FLOAT, 0, buffered ? NULL : corners);
      (generic ? glEnableVertexAttribArray : glDisableVertexAttribArray)(0);
      (!generic || other_too ? glEnableClientState : glDisableClientState)(GL_VERTEX_ARRAY);

      clear_to(BLACK);
      glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2});
      CHECK(target_shows(target, 0, 0, target->width, target->height, WHITE, 0), "case %d", i);
   }
}

TEST(separate_captures_hold_64_components, ON_FBO_1 | ON_CORE)
{
   enum {
      VERTICES = 21
   };
   GLint most, linked;
   glGetIntegerv(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS, &most);
   CHECK(most >= 64, "the limit is %d", most);

   const GLuint program = use_new_program(
      "#version 330\n"
      "out vec4 a[16]; out mat4 b; out float c[20];"
      "void main() {"
      "   float first = float(100 * gl_VertexID);"
      "   for (int i = 0; i < 16; i++) a[i] = first + float(4 * i) + vec4(0, 1, 2, 3);"
      "   for (int i = 0; i < 4; i++) b[i] = first + float(4 * i + 10000) + vec4(0, 1, 2, 3);"
      "   for (int i = 0; i < 20; i++) c[i] = first + float(i + 20000);"
      "}",
      NULL);
   glTransformFeedbackVaryings(program, 3, (const char *[]){"a", "b", "c"}, GL_SEPARATE_ATTRIBS);
   glLinkProgram(program);
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   CHECK(linked, "the program does not link");

   const int widths[] = {64, 16, 20};
   GLuint array, buffers[3];
   for (int i = 0; i < 3; i++) {
      buffers[i] = bind_new_buffer(GL_ARRAY_BUFFER, sizeof(float) * widths[i] * VERTICES, NULL);
      glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, i, buffers[i]);
   }
   glGenVertexArrays(1, &array);
   glBindVertexArray(array);
   glBeginTransformFeedback(GL_POINTS);
   glDrawArrays(GL_POINTS, 0, VERTICES);
   glEndTransformFeedback();

   for (int i = 0; i < 3; i++) {
      float got[64 * VERTICES];
      glBindBuffer(GL_ARRAY_BUFFER, buffers[i]);
      glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(float) * widths[i] * VERTICES, got);
      for (int k = 0; k < widths[i] * VERTICES; k++) {
         const int wanted = 10000 * i + 100 * (k / widths[i]) + k % widths[i];
         CHECK(got[k] == (float)wanted, "buffer %d, word %d is %g, not %d", i, k, got[k], wanted);
      }
   }
}

static void
bind_new_words(GLenum binding, int count, const GLuint *words)
{
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(binding, buffer);
   glBufferData(binding, count * (GLsizeiptr)sizeof(*words), words, GL_STATIC_DRAW);
}

TEST(only_draws_with_a_count_read_the_parameter_buffer, ON_FBO_1)
{
   use_new_program("void main() { gl_Position = vec4(0, 0, 0, 1); }", NULL);
   bind_new_words(GL_ELEMENT_ARRAY_BUFFER, 1, (GLuint[]){0});
   bind_new_words(GL_DRAW_INDIRECT_BUFFER, 15, (GLuint[15]){1, 1, [5] = 1, 2, [10] = 1, 4});
   bind_new_words(GL_PARAMETER_BUFFER, 2, (GLuint[]){0, 2});

   /* libOpenGL exports only OpenGL 4.5. */
   const PFNGLMULTIDRAWARRAYSINDIRECTCOUNTPROC draw_arrays_count =
      (PFNGLMULTIDRAWARRAYSINDIRECTCOUNTPROC)eglGetProcAddress("glMultiDrawArraysIndirectCount");
   const PFNGLMULTIDRAWELEMENTSINDIRECTCOUNTPROC draw_elements_count =
      (PFNGLMULTIDRAWELEMENTSINDIRECTCOUNTPROC)eglGetProcAddress(
         "glMultiDrawElementsIndirectCount");

   GLuint query, points;
   glGenQueries(1, &query);
   glBeginQuery(GL_PRIMITIVES_GENERATED, query);
   glDrawArraysIndirect(GL_POINTS, NULL);
   glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_INT, NULL);
   glMultiDrawArraysIndirect(GL_POINTS, NULL, 3, 20);
   glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_INT, NULL, 3, 20);
   draw_arrays_count(GL_POINTS, NULL, 4, 3, 20);
   draw_elements_count(GL_POINTS, GL_UNSIGNED_INT, NULL, 0, 3, 20);
   glEndQuery(GL_PRIMITIVES_GENERATED);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &points);
   CHECK(points == 1 + 1 + 7 + 7 + 3, "%u points", points);
}
