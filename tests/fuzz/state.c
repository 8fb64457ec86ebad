/* SPDX-License-Identifier: MIT
 * Random fixed-function state. Two random calls never share an argument list, whose order is open.
 */
#include "fuzz/fuzz.h"

static bool
enabled_one_in(int n, GLenum capability)
{
   const bool on = one_in(n);
   if (on)
      glEnable(capability);
   return on;
}

static void
choose_box(const struct fuzz *f, void (*set)(GLint, GLint, GLsizei, GLsizei))
{
   int box[4];
   for (int i = 0; i < 4; i++) {
      const int size = i % 2 ? f->height : f->width;
      box[i] = i < 2 ? random_int(-size / 4, size / 3) : random_int(size / 2, size * 2);
      if (f->odd && one_in(6))
         box[i] = RANDOM_PICK(0, 1, 16384, 40000, INT32_MAX, -40000, INT32_MIN);
   }
   set(box[0], box[1], box[2], box[3]);
}

static void
choose_points_and_lines(const struct fuzz *f)
{
   glPointSize(random_bool() ? 1 : fuzz_value(f, 0.1, 20));
   enabled_one_in(4, GL_POINT_SMOOTH);
   enabled_one_in(3, GL_PROGRAM_POINT_SIZE);
   if (enabled_one_in(3, GL_POINT_SPRITE))
      glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, random_bool());
   if (one_in(3)) {
      float coefficients[3];
      for (int i = 0; i < 3; i++)
         coefficients[i] = fuzz_value(f, 0.1, 1);
      glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, coefficients);
      glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, fuzz_value(f, 0, 6));
      glPointParameterf(GL_POINT_SIZE_MIN, fuzz_value(f, 0, 2));
      glPointParameterf(GL_POINT_SIZE_MAX, fuzz_value(f, 4, 30));
   }

   glLineWidth(random_bool() ? 1 : fuzz_value(f, 0.1, 12));
   enabled_one_in(4, GL_LINE_SMOOTH);
   if (enabled_one_in(4, GL_LINE_STIPPLE)) {
      const int factor = one_in(6) ? 256 : random_int(1, 4);
      glLineStipple(factor, random_bits());
   }
}

static void
choose_polygons(const struct fuzz *f)
{
   glPolygonMode(GL_FRONT, RANDOM_PICK(GL_FILL, GL_FILL, GL_LINE, GL_POINT));
   glPolygonMode(GL_BACK, RANDOM_PICK(GL_FILL, GL_FILL, GL_LINE, GL_POINT));
   enabled_one_in(5, GL_CULL_FACE);
   enabled_one_in(10, GL_POLYGON_STIPPLE);
   enabled_one_in(5, GL_POLYGON_OFFSET_FILL);
   enabled_one_in(5, GL_POLYGON_OFFSET_LINE);
   const float factor = fuzz_value(f, -2, 2);
   glPolygonOffset(factor, fuzz_value(f, -9, 9));
}

static void
choose_vertices(const struct fuzz *f)
{
   glViewport(0, 0, f->width, f->height);
   if (one_in(4))
      choose_box(f, glViewport);
   if (enabled_one_in(5, GL_SCISSOR_TEST))
      choose_box(f, glScissor);
   glShadeModel(one_in(4) ? GL_FLAT : GL_SMOOTH);
   glProvokingVertex(one_in(4) ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
   enabled_one_in(6, GL_DEPTH_CLAMP);
   enabled_one_in(6, GL_FOG);

   for (int plane = 0; plane < 3 && enabled_one_in(5, GL_CLIP_PLANE0 + plane); plane++) {
      double equation[4];
      for (int i = 0; i < 4; i++)
         equation[i] = fuzz_value(f, i < 3 ? -1 : 0.4, 1);
      glClipPlane(GL_CLIP_PLANE0 + plane, equation);
   }
}

static void
choose_blending(void)
{
   GLenum factors[4];
   for (int i = 0; i < 4; i++)
      factors[i] = RANDOM_PICK(GL_ONE, GL_ZERO, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_DST_COLOR,
                               GL_ONE_MINUS_DST_ALPHA, GL_CONSTANT_COLOR);
   if (random_bool())
      glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   else
      glBlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
   if (one_in(5))
      glBlendEquation(RANDOM_PICK(GL_MIN, GL_MAX, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT));
   glBlendColor(0.2f, 0.9f, 0.5f, 0.7f);
}

static void
choose_fragments(const struct fuzz *f)
{
   if (enabled_one_in(2, GL_BLEND))
      choose_blending();
   if (enabled_one_in(2, GL_DEPTH_TEST))
      glDepthFunc(random_bool() ? GL_LESS : random_int(GL_LESS, GL_ALWAYS));
   glDepthMask(!one_in(4));
   if (enabled_one_in(5, GL_STENCIL_TEST)) {
      glStencilFunc(RANDOM_PICK(GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS), 3, 255);
      glStencilOp(GL_INVERT, GL_KEEP, RANDOM_PICK(GL_INCR, GL_DECR_WRAP, GL_REPLACE));
   }
   if (enabled_one_in(8, GL_ALPHA_TEST))
      glAlphaFunc(GL_GREATER, fuzz_value(f, 0, 0.6));
   if (enabled_one_in(12, GL_COLOR_LOGIC_OP))
      glLogicOp(random_int(GL_CLEAR, GL_SET));
   if (one_in(8))
      glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, random_bool());
   if (one_in(8))
      glDisable(GL_MULTISAMPLE);
   enabled_one_in(8, GL_SAMPLE_ALPHA_TO_COVERAGE);
   enabled_one_in(2, GL_FRAMEBUFFER_SRGB);
}

void
fuzz_state(const struct fuzz *f)
{
   choose_vertices(f);
   choose_points_and_lines(f);
   choose_polygons(f);
   choose_fragments(f);
}
