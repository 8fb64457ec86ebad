/* SPDX-License-Identifier: MIT
 * Shaders that read what earlier primitives left in their pixel: through the interlock, and by
 * fetching depth and stencil.
 */
#include <stdio.h>
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"
#include "support/random.h"
#include "support/storage.h"
#include "support/test.h"

#define SIDE       40
#define PRIMITIVES 150

static float corners[3 * PRIMITIVES][2];

static void
scatter_corners(double reach)
{
   for (int i = 0; i < COUNT_OF(corners); i++) {
      for (int axis = 0; axis < 2; axis++)
         corners[i][axis] = (float)(SIDE / 2.0 + random_real(-reach, reach));
   }
   glVertexPointer(2, GL_FLOAT, 0, corners);
   glEnableClientState(GL_VERTEX_ARRAY);
   glScissor(0, 0, SIDE, SIDE);
   glEnable(GL_SCISSOR_TEST);
}

/* Each fragment folds its primitive into its pixel's word, so that any other order shows. */
static void
use_folding_program(const char *factor)
{
   char source[1024];
   snprintf(source, sizeof(source),
            "#version 450 compatibility\n#extension GL_ARB_fragment_shader_interlock : require\n"
            "layout(pixel_interlock_ordered) in; uniform uint first;\n"
            "layout(std430, binding = 0) coherent buffer Data { uint data[]; };\n"
            "void main() { int at = int(gl_FragCoord.y) * %d + int(gl_FragCoord.x);\n"
            "   beginInvocationInterlockARB();\n"
            "   data[at] = data[at] * 31u + (first + uint(gl_PrimitiveID)) * (%s);\n"
            "   endInvocationInterlockARB(); }",
            SIDE, factor);
   use_new_program(NULL, source);
}

TEST(the_interlock_keeps_the_order_of_primitives, ON_SOME)
{
   static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
   static uint32_t wanted[SIDE * SIDE];
   start_in_pixels(target);
   glPointSize(5);
   glLineWidth(3);
   for (int round = 0; round < 12; round++) {
      const int size = round % 3 + 1;
      scatter_corners(round % 2 ? 3 : 25);
      use_folding_program(round < 6 ? "1u" : "1u + uint(gl_SampleID)");

      GLuint buffer = bind_new_storage(0, SIDE * SIDE, NULL);
      for (int i = 0; i < PRIMITIVES; i++) {
         glUniform1ui(0, i + 1);
         glDrawArrays(modes[size - 1], size * i, size);
         glFinish();
      }
      memcpy(wanted, read_storage(buffer), sizeof(wanted));
      CHECK(wanted[SIDE / 2 * (SIDE + 1)], "nothing was drawn");

      buffer = bind_new_storage(0, SIDE * SIDE, NULL);
      glUniform1ui(0, 1);
      glDrawArrays(modes[size - 1], 0, size * PRIMITIVES);
      CHECK(!memcmp(wanted, read_storage(buffer), sizeof(wanted)), "round %d is out of order",
            round);
   }
}

#define FETCH_HEAD                                                                                 \
   "#version 310 es\n#extension GL_ARM_shader_framebuffer_fetch_depth_stencil : "                  \
   "require\nprecision highp float; out vec4 color;\n"

/* Two triangles that each cover the target, at depths 0.25 and then 0.125. */
#define TWO_COVERS                                                                                 \
   "#version 310 es\n void main() { int i = gl_VertexID % 3;\n gl_Position = vec4(i == 1 ? 3 : "   \
   "-1, i == 2 ? 3 : -1, gl_VertexID < 3 ? -0.5 : -0.75, 1); }"

TEST(a_shader_fetches_what_the_primitive_before_left, ON_SOME | ON_ES2)
{
   use_new_program(TWO_COVERS, FETCH_HEAD "void main() { color = vec4(gl_LastFragDepthARM, "
                                          "float(gl_LastFragStencilARM) / 255.0, 0, 1); }");
   glClearDepthf(0.75f);
   glClearStencil(7);
   glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   glDrawArrays(GL_TRIANGLES, 0, 3);
   CHECK_ALL(target, 0xbf0700ff, 0);

   glEnable(GL_DEPTH_TEST);
   glEnable(GL_STENCIL_TEST);
   glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
   glDrawArrays(GL_TRIANGLES, 0, 6);
   CHECK_ALL(target, 0x400800ff, 0);
}

TEST(each_format_of_depth_is_fetched, ON_FBO_1 | ON_ES2)
{
   static const GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24,
                                    GL_DEPTH_COMPONENT32F, GL_DEPTH32F_STENCIL8};
   use_new_program(TWO_COVERS, FETCH_HEAD "void main() { color = vec4(gl_LastFragDepthARM); }");
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 0);
   for (int i = 0; i < COUNT_OF(formats); i++) {
      attach_renderbuffer(GL_DEPTH_ATTACHMENT, formats[i], 1, target->width, target->height);
      glClearDepthf((float)(i + 1) / 5);
      glClear(GL_DEPTH_BUFFER_BIT);
      glDrawArrays(GL_TRIANGLES, 0, 3);
      CHECK_ALL(target, 0x33333333u * (i + 1), 0);
   }
}
