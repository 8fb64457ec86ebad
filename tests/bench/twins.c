/* SPDX-License-Identifier: MIT
 * The workloads' fragment shaders again, in C, for the reference rasterizer.
 */
#include <math.h>

#include "bench/audit.h"

#define MAX_TEXTURE_SIDE 64

static struct {
   const struct workload *workload;
   float view[16];
   uint8_t texels[MAX_TEXTURE_SIDE * MAX_TEXTURE_SIDE][4];
} uniforms;

/* Undoes the view, which scales each axis and shifts z. `shift` is 0 for a direction. */
static void
to_model(const double clip[4], double shift, double place[3])
{
   const float *view = uniforms.view;
   place[0] = clip[0] / view[0];
   place[1] = clip[1] / view[5];
   place[2] = (clip[2] - shift * view[14]) / view[10];
}

/* Bilinear, and repeating. */
static double
look_up(double s, double t, int channel)
{
   const int side = uniforms.workload->texture_side;
   const double x = s * side - 0.5, y = t * side - 0.5, right = x - floor(x), up = y - floor(y);
   double sum = 0;
   for (int i = 0; i < 4; i++) {
      const int column = ((int)floor(x) + i % 2) & (side - 1);
      const int row = ((int)floor(y) + i / 2) & (side - 1);
      sum += (i % 2 ? right : 1 - right) * (i / 2 ? up : 1 - up) *
             uniforms.texels[row * side + column][channel];
   }
   return sum / 255;
}

static void
multiply_add(struct ref_range *range, double factor, double term)
{
   *range = (struct ref_range){range->low * factor + term, range->high * factor + term};
}

static bool
one_color(const struct ref_shader_input *input, struct ref_range color[4])
{
   const float opacity = uniforms.workload->opacity, ink[4] = {INK_COLOR, opacity ? opacity : 1};
   for (int c = 0; c < 4; c++)
      multiply_add(&color[c], 0, ink[c]);
   return true;
}

static bool
color_map(const struct ref_shader_input *input, struct ref_range color[4])
{
   double place[3];
   to_model(input->clip, 1, place);
   for (int c = 0; c < 3; c++)
      multiply_add(&color[c], 0, look_up(0.5 + 0.4 * place[2], 0.5, c));
   return true;
}

static bool
fog(const struct ref_shader_input *input, struct ref_range color[4])
{
   const double clear = exp(-pow(0.4 * input->clip[3], 2)), haze[3] = {0.6, 0.6, 0.7};
   for (int c = 0; c < 3; c++)
      multiply_add(&color[c], clear, (1 - clear) * haze[c]);
   return true;
}

static bool
discard(const struct ref_shader_input *input, struct ref_range color[4])
{
   double place[3];
   to_model(input->clip, 1, place);
   const double stripe = 5 * (place[0] + place[1]);
   return stripe - floor(stripe) <= 0.7;
}

static double
light(const double along[3])
{
   const double sideways = hypot(along[0], along[1]), across = sideways / hypot(sideways, along[2]);
   return 0.6 + 0.25 * across + 0.15 * pow(across, 12);
}

/* Derivatives are 0 on a point and past the ends of a line, and follow the line elsewhere. */
static bool
lit(const struct ref_shader_input *input, struct ref_range color[4])
{
   double along[3];
   to_model(input->along, 0, along);
   const double still = light((const double[]){1, 1, 1});
   const double moving = along[0] || along[1] ? light(along) : still;
   for (int c = 0; c < 3; c++) {
      color[c].low *= fmin(still, moving);
      color[c].high *= fmax(still, moving);
   }
   return true;
}

static bool
sprite_texture(const struct ref_shader_input *input, struct ref_range color[4])
{
   for (int c = 0; c < 4; c++)
      multiply_add(&color[c], look_up(input->sprite[0], input->sprite[1], c), 0);
   return true;
}

ref_shader *
twin_shader(const struct workload *workload)
{
   static ref_shader *const twins[] = {
      [TWIN_ONE_COLOR] = one_color,
      [TWIN_COLOR_MAP] = color_map,
      [TWIN_FOG] = fog,
      [TWIN_DISCARD] = discard,
      [TWIN_LIT] = lit,
      [TWIN_SPRITE_TEXTURE] = sprite_texture,
   };
   uniforms.workload = workload;
   get_view_matrix(uniforms.view);
   CHECK(workload->texture_side <= MAX_TEXTURE_SIDE, "%s's texture is too large", workload->name);
   if (workload->texture_side)
      glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, uniforms.texels);
   return twins[workload->twin];
}
