/* SPDX-License-Identifier: MIT
 * Sets the GL state that a workload asks for, in a fresh context.
 */
#include <stdlib.h>

#include "bench/frame.h"
#include "support/check.h"
#include "support/random.h"

static void
enable_if(bool wanted, GLenum capability)
{
   if (wanted)
      glEnable(capability);
}

static void
set_view(const struct workload *workload)
{
   glMatrixMode(GL_PROJECTION);
   if (workload->zoom)
      glScalef(workload->zoom, workload->zoom, 1);
   if (is_in_perspective(workload))
      glFrustum(-VIEW_SLOPE, VIEW_SLOPE, -VIEW_SLOPE, VIEW_SLOPE, 1, 4);
   glMatrixMode(GL_MODELVIEW);
   if (is_in_perspective(workload))
      glTranslated(0, 0, -VIEW_DISTANCE);
}

void
get_view_matrix(float view[16])
{
   float projection[16], model_view[16];
   glGetFloatv(GL_PROJECTION_MATRIX, projection);
   glGetFloatv(GL_MODELVIEW_MATRIX, model_view);
   for (int i = 0; i < 16; i++) {
      view[i] = 0;
      for (int k = 0; k < 4; k++)
         view[i] += projection[4 * k + i % 4] * model_view[i / 4 * 4 + k];
   }
}

static void
bind_noise_texture(int side, bool mipmaps)
{
   uint32_t *texels = allocate((long)side * side, sizeof(*texels));
   for (int i = 0; i < side * side; i++)
      texels[i] = random_bits() | 0x80808080u;
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
   free(texels);

   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                   mipmaps ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
   if (mipmaps)
      glGenerateMipmap(GL_TEXTURE_2D);
   glEnable(GL_TEXTURE_2D);
}

static void
set_point_state(const struct workload *workload)
{
   if (workload->size)
      glPointSize(workload->size);
   if (workload->attenuated)
      glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (const float[]){0, 0, 1});
   if (workload->faded)
      glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, workload->size / 2);
   glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, workload->sprites);
   enable_if(workload->smooth, GL_POINT_SMOOTH);
   /* With shaders, points are as the core profile and ES have them. */
   enable_if(workload->sprites || !(workload->fixed_function || workload->classic_points),
             GL_POINT_SPRITE);
   enable_if(!workload->fixed_function, GL_PROGRAM_POINT_SIZE);
}

static void
set_line_state(const struct workload *workload)
{
   if (workload->size && !workload->widened_by_shader)
      glLineWidth(workload->size);
   glPolygonMode(GL_FRONT_AND_BACK, workload->outlines ? GL_LINE : GL_FILL);
   glLineStipple(1, STIPPLE_PATTERN);
   enable_if(workload->stippled, GL_LINE_STIPPLE);
   enable_if(workload->smooth, GL_LINE_SMOOTH);
}

void
set_state(const struct workload *workload, const struct target *target)
{
   if (workload->half_float_target)
      attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA16F, target->samples, target->width,
                          target->height);
   if (workload->texture_side)
      bind_noise_texture(workload->texture_side, workload->mipmaps);
   set_view(workload);
   if (workload->mode == GL_POINTS)
      set_point_state(workload);
   else
      set_line_state(workload);

   glBlendFunc(GL_SRC_ALPHA, workload->additive ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
   enable_if(workload->opacity > 0, GL_BLEND);
   enable_if(workload->depth_test, GL_DEPTH_TEST);
   glScissor(target->width / 9, target->height / 9, target->width * 3 / 4, target->height * 3 / 4);
   /* What lies outside the scissor is never cleared again. */
   if (workload->scissor)
      glClear(GL_COLOR_BUFFER_BIT);
   enable_if(workload->scissor, GL_SCISSOR_TEST);
}
