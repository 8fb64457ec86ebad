/* SPDX-License-Identifier: MIT
 * Fixed-function drawing in window coordinates.
 */
#include "support/immediate.h"

#include <stdlib.h>

void
start_in_pixels(const struct target *target)
{
   glMatrixMode(GL_PROJECTION);
   glLoadIdentity();
   glOrtho(0, target->width, 0, target->height, 1, -1);
   glMatrixMode(GL_MODELVIEW);
   clear_to(BLACK);
}

void
clear_to(uint32_t rgba)
{
   glClearColor((rgba >> 24) / 255.0, (rgba >> 16 & 255) / 255.0, (rgba >> 8 & 255) / 255.0,
                (rgba & 255) / 255.0);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void
set_color(uint32_t rgba)
{
   glColor4ub(rgba >> 24, rgba >> 16, rgba >> 8, rgba);
}

void
blend_additively(void)
{
   glEnable(GL_BLEND);
   glBlendFunc(GL_ONE, GL_ONE);
}

void
draw_point(double x, double y)
{
   glBegin(GL_POINTS);
   glVertex2d(x, y);
   glEnd();
}

void
draw_line(double x0, double y0, double x1, double y1)
{
   glBegin(GL_LINES);
   glVertex2d(x0, y0);
   glVertex2d(x1, y1);
   glEnd();
}

void
draw_box(double x, double y, double width, double height, double z)
{
   glBegin(GL_QUADS);
   for (int i = 0; i < 4; i++) {
      int right = i == 1 || i == 2, top = i >= 2;
      glTexCoord2i(right, top);
      glVertex3d(x + right * width, y + top * height, z);
   }
   glEnd();
}

GLuint
bind_new_texture(GLenum format, int width, int height, const uint32_t *rgba)
{
   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, rgba);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   return texture;
}

void
bind_numbered_mipmaps(int levels, GLenum min_filter)
{
   int side = 1 << (levels - 1);
   uint32_t *texels = allocate((long)side * side, sizeof(*texels));
   bind_new_texture(GL_RGBA8, 1, 1, NULL);
   for (int level = 0; level < levels; level++, side /= 2) {
      for (int i = 0; i < side * side; i++)
         texels[i] = (uint32_t)level << 28 | BLUE;
      glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                   texels);
   }
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, min_filter);
   free(texels);
}
