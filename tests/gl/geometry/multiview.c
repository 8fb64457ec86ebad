/* SPDX-License-Identifier: MIT
 * OVR_multiview: each view of a draw goes to a layer of its own.
 */
#include <EGL/egl.h>

#include "support/immediate.h"
#include "support/program.h"
#include "support/test.h"

#define SIDE   16
#define LAYERS 5
#define HEAD   "#version 330\n#extension GL_OVR_multiview2 : require\n"

/* The views are layers 1 to 3. View i has a box from column 4 i, whose red is i + 1. */
static GLuint
set_up_views(void)
{
   PFNGLFRAMEBUFFERTEXTUREMULTIVIEWOVRPROC attach =
      (PFNGLFRAMEBUFFERTEXTUREMULTIVIEWOVRPROC)eglGetProcAddress(
         "glFramebufferTextureMultiviewOVR");
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
   glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, SIDE, SIDE, LAYERS);
   glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
   bind_new_framebuffer();
   attach(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1, 3);
   glViewport(0, 0, SIDE, SIDE);
   use_new_program(HEAD "layout(num_views = 3) in; in vec4 position;\n"
                        "void main() { gl_Position = position;\n"
                        "   gl_Position.x += 0.5 * float(gl_ViewID_OVR); }",
                   HEAD
                   "out vec4 color;\n"
                   "void main() { color = vec4(float(gl_ViewID_OVR + 1u) / 255.0, 0, 0, 1); }");
   return texture;
}

TEST(each_view_gets_its_own_layer, ON_FBO_1)
{
   static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
   static const float corners[][3][2] = {
      {{-0.75f, 0}}, {{-0.75f, -1}, {-0.75f, 1}}, {{-1, -9}, {-0.5f, 0}, {-1, 9}}};
   const GLuint texture = set_up_views();
   glPointSize(4);
   glLineWidth(4);
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);

   for (int kind = 0; kind < COUNT_OF(modes); kind++) {
      uint32_t texels[LAYERS][SIDE][SIDE];
      clear_to(BLUE);
      glVertexAttribPointer(ATTRIBUTE_POSITION, 2, GL_FLOAT, GL_FALSE, 0, corners[kind]);
      glDrawArrays(modes[kind], 0, kind + 1);
      glDrawArrays(modes[kind], 0, kind + 1);
      glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, sizeof(texels), texels);
      for (int i = 0; i < LAYERS * SIDE; i++) {
         const int layer = i / SIDE, x = i % SIDE;
         const uint32_t wanted = layer < 1 || layer > 3 ? 0
                                 : x / 4 == layer - 1   ? (uint32_t)layer << 24 | 0xff
                                                        : BLUE;
         CHECK(texels[layer][SIDE / 2][x] == wanted, "layer %d has %08x at %d, with mode %d", layer,
               texels[layer][SIDE / 2][x], x, modes[kind]);
      }
   }
}

TEST(the_program_must_have_as_many_views_as_the_framebuffer, ON_FBO_1)
{
   set_up_views();
   CHECK_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_NO_ERROR);
   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
   CHECK_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
   glUseProgram(0);
   CHECK_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_NO_ERROR);
}
