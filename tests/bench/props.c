/* SPDX-License-Identifier: MIT
 * Makes the meshes, textures and passes that the everyday frames share.
 */
#include "bench/props.h"

#include <math.h>
#include <stdlib.h>

int
scaled(const struct frame *frame, double count)
{
   return (int)ceil(count * frame->scale);
}

GLint
uniform(const char *name)
{
   GLint program;
   glGetIntegerv(GL_CURRENT_PROGRAM, &program);
   return glGetUniformLocation(program, name);
}

GLuint
bind_new_buffer(GLenum binding, long bytes, const void *data)
{
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(binding, buffer);
   glBufferData(binding, bytes, data, GL_STATIC_DRAW);
   return buffer;
}

int
bind_new_torus(int rings)
{
   const int sides = rings / 2, count = rings * sides;
   float(*vertices)[2][3] = allocate(count, sizeof(*vertices));
   uint16_t(*cells)[6] = allocate(count, sizeof(*cells));

   for (int i = 0; i < count; i++) {
      const int ring = i / sides, side = i % sides;
      const double around = 2 * M_PI * ring / rings, across = 2 * M_PI * side / sides;
      const double centre[3] = {cos(around), sin(around), 0};
      for (int axis = 0; axis < 3; axis++) {
         const double normal = axis < 2 ? centre[axis] * cos(across) : sin(across);
         vertices[i][0][axis] = 0.7 * centre[axis] + 0.3 * normal;
         vertices[i][1][axis] = normal;
      }

      const int above = ring * sides + (side + 1) % sides;
      const int next = (i + sides) % count, next_above = (above + sides) % count;
      const int corners[] = {i, next, above, above, next, next_above};
      for (int k = 0; k < 6; k++)
         cells[i][k] = corners[k];
   }

   bind_new_buffer(GL_ARRAY_BUFFER, count * (long)sizeof(*vertices), vertices);
   bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER, count * (long)sizeof(*cells), cells);
   glVertexAttribPointer(ATTRIBUTE_POSITION, 3, GL_FLOAT, false, sizeof(*vertices), NULL);
   glVertexAttribPointer(ATTRIBUTE_COLOR, 3, GL_FLOAT, false, sizeof(*vertices), (void *)12);
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);
   glEnableVertexAttribArray(ATTRIBUTE_COLOR);
   free(vertices);
   free(cells);
   return 6 * count;
}

uint32_t *
make_texels(int width, int height)
{
   uint32_t *texels = allocate((long)width * height, sizeof(*texels));
   for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
         const uint32_t patch = (x / 16 * 73u + y / 16 * 151u + 1) * 2654435761u;
         texels[y * width + x] = 0x40404040u + (patch & 0x7f7f7f7fu) + (random_bits() & 0x1f1f1f1f);
      }
   }
   return texels;
}

static GLuint
bind_new_2d(GLenum min_filter)
{
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, min_filter);
   return texture;
}

GLuint
bind_new_pattern(GLenum format, int side, GLenum min_filter)
{
   const GLuint texture = bind_new_2d(min_filter);
   uint32_t *texels = make_texels(side, side);
   glTexImage2D(GL_TEXTURE_2D, 0, format, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
   free(texels);
   if (min_filter != GL_LINEAR && min_filter != GL_NEAREST)
      glGenerateMipmap(GL_TEXTURE_2D);
   return texture;
}

GLuint
attach_new_texture(int unit, GLenum attachment, GLenum format, int width, int height)
{
   glActiveTexture(GL_TEXTURE0 + unit);
   const GLuint texture = bind_new_2d(GL_LINEAR);
   glTexStorage2D(GL_TEXTURE_2D, 1, format, width, height);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
   glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
   return texture;
}

GLuint
use_new_screen_program(const char *fragment)
{
   return use_new_program(GLSL "out vec2 uv;\n"
                               "void main() {\n"
                               "   uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);\n"
                               "   gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);\n"
                               "}\n",
                          fragment);
}

void
draw_screen(void)
{
   glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void
return_to_target(const struct frame *frame)
{
   glBindFramebuffer(GL_FRAMEBUFFER, frame->target->framebuffer);
   glViewport(0, 0, frame->target->width, frame->target->height);
}
