/* SPDX-License-Identifier: MIT
 * Textures of STENCIL_INDEX8, in OpenGL and in OpenGL ES.
 */
#include <stdio.h>
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"

#define SIDE 4

/* Draws the first texel of the last layer or face that is bound. */
static void
check_sampled(const struct target *target, GLenum kind, unsigned stencil)
{
   const char *version = target->api == API_ES2 ? "#version 300 es\n" : "#version 330\n";
   const char *sampler = kind == GL_TEXTURE_2D         ? "2D"
                         : kind == GL_TEXTURE_2D_ARRAY ? "2DArray"
                                                       : "Cube";
   char vertex[200], fragment[300];
   snprintf(vertex, sizeof(vertex),
            "%svoid main() { gl_Position = vec4(4 * (gl_VertexID & 1) - 1,"
            "                                   2 * (gl_VertexID & 2) - 1, 0, 1); }",
            version);
   snprintf(fragment, sizeof(fragment),
            "%sprecision highp float; uniform highp usampler%s stencil; out vec4 color;"
            "void main() { color = vec4(float(texture(stencil, %s).r) / 255.0, 0, 0, 1); }",
            version, sampler, kind == GL_TEXTURE_2D ? "vec2(0)" : "vec3(0, 0, 1)");
   use_new_program(vertex, fragment);
   glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(kind, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
   glDrawArrays(GL_TRIANGLES, 0, 3);
   CHECK_ALL(target, stencil << 24 | 255, 0);
}

static void
define_image(GLenum kind, bool immutable, const GLubyte *texels)
{
   const GLenum sized = GL_STENCIL_INDEX8, format = GL_STENCIL_INDEX, type = GL_UNSIGNED_BYTE;
   if (kind == GL_TEXTURE_2D_ARRAY && immutable) {
      glTexStorage3D(kind, 1, sized, SIDE, SIDE, 2);
      glTexSubImage3D(kind, 0, 0, 0, 0, SIDE, SIDE, 2, format, type, texels);
      return;
   }
   if (kind == GL_TEXTURE_2D_ARRAY) {
      glTexImage3D(kind, 0, sized, SIDE, SIDE, 2, 0, format, type, texels);
      return;
   }

   if (immutable)
      glTexStorage2D(kind, 1, sized, SIDE, SIDE);
   for (int face = 0; face < (kind == GL_TEXTURE_2D ? 1 : 6); face++) {
      const GLenum image =
         kind == GL_TEXTURE_2D ? kind : GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLenum)face;
      if (immutable)
         glTexSubImage2D(image, 0, 0, 0, SIDE, SIDE, format, type, texels);
      else
         glTexImage2D(image, 0, sized, SIDE, SIDE, 0, format, type, texels);
   }
}

static void
clear_image(GLenum kind, GLuint texture, int stencil)
{
   bind_new_framebuffer();
   if (kind == GL_TEXTURE_2D_ARRAY)
      glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, texture, 0, 1);
   else
      glFramebufferTexture2D(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT,
                             kind == GL_TEXTURE_2D ? kind : GL_TEXTURE_CUBE_MAP_POSITIVE_Z, texture,
                             0);
   CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE, "incomplete");
   glClearStencil(stencil);
   glClear(GL_STENCIL_BUFFER_BIT);
}

static void
check_image(int stencil)
{
   GLubyte got[SIDE * SIDE];
   glGetTexImage(GL_TEXTURE_2D, 0, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, got);
   for (int i = 0; i < SIDE * SIDE; i++)
      CHECK(got[i] == stencil, "texel %d is %d, not %d", i, got[i], stencil);
}

TEST(stencil_textures_are_copied_and_read, ON_SINGLE)
{
   glClearStencil(77);
   glClear(GL_STENCIL_BUFFER_BIT);
   glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_STENCIL_INDEX8, 0, 0, SIDE, SIDE, 0);
   check_image(77);

   glClearStencil(78);
   glClear(GL_STENCIL_BUFFER_BIT);
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 5, SIDE, SIDE);
   check_image(78);
}

TEST(stencil_textures_are_filled_drawn_and_sampled, ON_FBO_1 | ON_COMPAT | ON_ES2)
{
   require_extension(target->api == API_ES2 ? "GL_OES_texture_stencil8"
                                            : "GL_ARB_texture_stencil8");
   GLubyte texels[2 * SIDE * SIDE];
   for (int i = 0; i < 6; i++) {
      const GLenum kind =
         (GLenum[]){GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP}[i / 2];
      GLuint texture;
      glGenTextures(1, &texture);
      glBindTexture(kind, texture);
      memset(texels, 10 + i, sizeof(texels));
      CHECK_ERROR(define_image(kind, i % 2, texels), GL_NO_ERROR);
      check_sampled(target, kind, 10 + i);
      clear_image(kind, texture, 200 + i);
      check_sampled(target, kind, 200 + i);
   }
   CHECK_ERROR(glTexImage3D(GL_TEXTURE_3D, 0, GL_STENCIL_INDEX8, SIDE, SIDE, 2, 0, GL_STENCIL_INDEX,
                            GL_UNSIGNED_BYTE, texels),
               GL_INVALID_OPERATION);
}
