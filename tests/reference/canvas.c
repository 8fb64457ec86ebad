/* SPDX-License-Identifier: MIT
 * The reference's framebuffer: initial state (6.2), clearing (4.2.3) and resolving (4.1.11).
 */
#include <stdlib.h>
#include <string.h>

#include "reference/stages.h"

void
ref_canvas_init(struct ref_canvas *canvas, int width, int height, const struct ref_device *device)
{
   *canvas = (struct ref_canvas){.width = width, .height = height, .device = *device};
   canvas->samples = calloc((size_t)width * height * device->samples, sizeof(*canvas->samples));
   if (!canvas->samples)
      abort();
}

void
ref_canvas_finish(struct ref_canvas *canvas)
{
   free(canvas->samples);
}

void
ref_clear(struct ref_canvas *canvas, const uint8_t color[4], double depth, uint8_t stencil)
{
   struct ref_sample cleared = {.depth = {depth, depth}, .stencil = stencil};
   memcpy(cleared.color.low, color, 4);
   memcpy(cleared.color.high, color, 4);
   for (int i = 0; i < canvas->width * canvas->height * canvas->device.samples; i++)
      canvas->samples[i] = cleared;
   canvas->fragments = 0;
}

struct ref_sample *
ref_samples_at(const struct ref_canvas *canvas, int x, int y)
{
   return &canvas->samples[(y * canvas->width + x) * canvas->device.samples];
}

/* The mean of the samples, to the nearest level; a tie may go either way. */
struct ref_color
ref_resolve(const struct ref_canvas *canvas, int x, int y)
{
   const struct ref_sample *samples = ref_samples_at(canvas, x, y);
   int count = canvas->device.samples;
   struct ref_color mean;
   for (int c = 0; c < 4; c++) {
      int low = 0, high = 0;
      for (int i = 0; i < count; i++) {
         low += samples[i].color.low[c];
         high += samples[i].color.high[c];
      }
      mean.low[c] = (low + (count - 1) / 2) / count;
      mean.high[c] = (high + count / 2) / count;
   }
   return mean;
}

struct ref_state
ref_initial_state(const struct ref_canvas *canvas)
{
   const struct ref_box whole = {0, 0, canvas->width, canvas->height};
   const struct ref_stencil_face keep = {GL_ALWAYS, GL_KEEP, GL_KEEP, GL_KEEP, 0, 255, 255};
   const struct ref_blend_part replace = {GL_FUNC_ADD, GL_ONE, GL_ZERO};
   return (struct ref_state){
      .viewport = whole,
      .scissor = whole,
      .multisample = true,
      .point = {.size = 1,
                .max = fmaxf(canvas->device.aliased_point[1], canvas->device.smooth_point[1]),
                .fade_threshold = 1,
                .attenuation = {1, 0, 0},
                .eye_scale = 1},
      .line = {.width = 1, .factor = 1, .pattern = 0xffff},
      .polygon = {.mode = {GL_FILL, GL_FILL}},
      .fragment = {.depth_write = true,
                   .alpha_func = GL_ALWAYS,
                   .depth_func = GL_LESS,
                   .logic_op = GL_COPY,
                   .stencil = {keep, keep},
                   .blend_rgb = replace,
                   .blend_alpha = replace,
                   .color_mask = {true, true, true, true}},
   };
}
