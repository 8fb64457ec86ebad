/* SPDX-License-Identifier: MIT
 * Where one step of rounding would show: polygon offset by one unit, and ties in nearest sampling.
 */
#include "support/immediate.h"
#include "support/program.h"

static GLuint
samples_at_equal_depth(const float corners[9], float units)
{
   GLuint query, passed;
   glGenQueries(1, &query);
   glVertexPointer(3, GL_FLOAT, 0, corners);
   for (int pass = 0; pass < 2; pass++) {
      glDepthFunc(pass ? GL_EQUAL : GL_ALWAYS);
      glPolygonOffset(0, pass ? units : 0);
      glBeginQuery(GL_SAMPLES_PASSED, query);
      glDrawArrays(GL_TRIANGLES, 0, 3);
      glEndQuery(GL_SAMPLES_PASSED);
   }
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
   glDeleteQueries(1, &query);
   return passed;
}

static void
check_one_unit(GLenum mode)
{
   glPolygonMode(GL_FRONT_AND_BACK, mode);
   for (int round = 0; round < 24; round++) {
      /* Some lie level, and some at the edge of a float's binade or at the near plane. */
      const double level = round < 4    ? 2 * 0.5 / (1 << round) - 1
                           : round == 4 ? -1
                                        : random_real(-0.9, 0.9);
      const double spread = round < 8 ? 0 : random_scale(1e-4, 0.09);
      float corners[9] = {-0.9f, -0.8f, 0, 0.9f, -0.7f, 0, 0.1f, 0.9f, 0};
      for (int i = 0; i < 3; i++)
         corners[3 * i + 2] = (float)(level + spread * random_real(-1, 1));

      /* Where two edges meet, the later one may have the earlier one's depth by chance. */
      const GLuint chance = mode == GL_LINE && spread > 0 ? 8 : 0;
      CHECK(samples_at_equal_depth(corners, 0) > 2 * chance, "depth is not repeatable");
      for (int units = 1; units >= (level > -1 ? -1 : 1); units -= 2) {
         const GLuint unmoved = samples_at_equal_depth(corners, (float)units);
         CHECK(unmoved <= chance, "mode 0x%x, depth %g: %d left %u samples", mode, level, units,
               unmoved);
      }
   }
}

TEST(one_unit_of_offset_moves_every_depth, ON_FBO_1)
{
   static const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24,
                                    GL_DEPTH_COMPONENT32F};
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_POLYGON_OFFSET_FILL);
   glEnable(GL_POLYGON_OFFSET_LINE);
   glEnable(GL_POLYGON_OFFSET_POINT);
   glPointSize(5);
   for (int i = 0; i < 2 * COUNT_OF(formats); i++) {
      bind_new_framebuffer();
      attach_renderbuffer(GL_DEPTH_ATTACHMENT, formats[i / 2], i % 2 ? 4 : 1, target->width,
                          target->height);
      check_one_unit(GL_FILL);
      check_one_unit(GL_LINE);
      check_one_unit(GL_POINT);
   }
}

/* Shows the last bits of two varyings, one that changes only along x and one only along y. */
TEST(a_varying_is_constant_along_an_axis_across_the_diagonal, ON_SINGLE)
{
   start_in_pixels(target);
   use_new_program(
      NULL,
      "#version 330 compatibility\n"
      "void main() { gl_FragColor = vec4(floatBitsToUint(gl_TexCoord[0].stst) & 255u) / 255.0; }");
   for (int round = 0; round < 40; round++) {
      const int x = random_int(0, 100), y = random_int(0, 50);
      const int width = random_int(2, 170), height = random_int(2, 90), first = random_int(0, 3);
      const double s[] = {random_real(1, 2), random_real(3, 200)},
                   t[] = {random_real(3, 200), random_real(1, 2)};
      const double w = round % 2 ? 1 : random_real(0.5, 3);

      glBegin(round % 4 < 2 ? GL_QUADS : GL_TRIANGLE_FAN);
      for (int i = first; i < first + 4; i++) {
         const int right = (i + 1) / 2 % 2, top = i / 2 % 2;
         glTexCoord2d(s[right], t[top]);
         glVertex4d((x + right * width) * w, (y + top * height) * w, 0, w);
      }
      glEnd();

      struct picture picture = picture_read(target);
      for (int i = 0; i < width * height; i++) {
         const int column = x + i % width, row = y + i / width;
         CHECK(picture_at(picture, column, row)[0] == picture_at(picture, column, y)[0] &&
                  picture_at(picture, column, row)[1] == picture_at(picture, x, row)[1],
               "round %d wobbles at (%d, %d)", round, column, row);
      }
      picture_free(picture);
   }
}
