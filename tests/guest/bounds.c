/* SPDX-License-Identifier: MIT
 * Senseless input between guard pages. Sanitizers do not see what generated code reads and writes;
 * forbidden pages do.
 */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "fuzz/fuzz.h"
#include "guest/faults.h"
#include "support/immediate.h"

#define FUZZED_FRAMES 60

TEST(senseless_draws_stay_inside_their_buffers, ON_FBO_1)
{
   faults_find_driver();
   guard_allocations();
   for (int i = 0; i < FUZZED_FRAMES * test_rounds(); i++) {
      printf("seed %u\n", test_seed() + i);
      fuzz_frame(test_seed() + i, true);
   }
   CHECK(guarded_allocations() > FUZZED_FRAMES, "too few allocations were guarded");
   target_make_current(target);
}

static void
bind_white_mipmaps(GLenum target, GLenum format, int side)
{
   static GLuint white[8 * 8 * 8];
   for (int i = 0; i < COUNT_OF(white); i++)
      white[i] = WHITE;

   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(target, texture);
   if (target == GL_TEXTURE_3D)
      glTexImage3D(target, 0, format, side, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
   else if (target == GL_TEXTURE_2D)
      glTexImage2D(target, 0, format, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, white);
   for (int face = 0; target == GL_TEXTURE_CUBE_MAP && face < 6; face++)
      glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, side, side, 0, GL_RGBA,
                   GL_UNSIGNED_BYTE, white);
   glGenerateMipmap(target);
}

/* A row of small triangles or of points. The last vertex of each three is the senseless one. */
static void
draw_with_senseless_coordinates(GLenum mode)
{
   static const float odd[] = {NAN, INFINITY, -INFINITY, FLT_MAX, -3e9f, 70000, 0, FLT_MIN / 4, -1};
   const int kinds = COUNT_OF(odd);
   glBegin(mode);
   for (int i = 0; i < kinds * kinds * kinds; i++) {
      const int x = i % 60 * 3, y = i / 60 * 3;
      glTexCoord3f(0.3f, 0.2f, 1);
      glVertex2i(x, y);
      glVertex2i(x + 3, y);
      glTexCoord3f(odd[i % kinds], odd[i / kinds % kinds], odd[i / kinds / kinds]);
      glVertex2i(x + 1, y + 3);
   }
   glEnd();
}

static void
sample_in_every_way(GLenum target)
{
   static const GLenum wraps[] = {GL_REPEAT, GL_CLAMP_TO_EDGE,   GL_CLAMP_TO_BORDER,
                                  GL_CLAMP,  GL_MIRRORED_REPEAT, GL_MIRROR_CLAMP_TO_EDGE};
   static const GLenum axes[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
   for (int way = 0; way < 2 * COUNT_OF(wraps); way++) {
      for (int i = 0; i < COUNT_OF(axes); i++)
         glTexParameteri(target, axes[i], wraps[way / 2]);
      glTexParameteri(target, GL_TEXTURE_MAG_FILTER, way % 2 ? GL_LINEAR : GL_NEAREST);
      glTexParameteri(target, GL_TEXTURE_MIN_FILTER,
                      way % 2 ? GL_LINEAR_MIPMAP_LINEAR : GL_NEAREST_MIPMAP_NEAREST);
      draw_with_senseless_coordinates(GL_POINTS);
      draw_with_senseless_coordinates(GL_TRIANGLES);
      glFinish();
   }
}

TEST(senseless_coordinates_stay_inside_their_textures, ON_FBO_1)
{
   static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
   faults_find_driver();
   guard_allocations();
   start_in_pixels(target);
   glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);

   /* Each target takes precedence over the one before. */
   for (int i = 0; i < 4 * COUNT_OF(targets); i++) {
      glEnable(targets[i / 4]);
      bind_white_mipmaps(targets[i / 4], i % 2 ? GL_RGBA8 : GL_RGBA32F, i / 2 % 2 ? 8 : 5);
      sample_in_every_way(targets[i / 4]);
   }

   glTexCoord3f(0.3f, 0.2f, 1);
   draw_point(0.5, 100.5);
   CHECK_PIXEL(target, 0, 100, WHITE, 0);
}
