/* SPDX-License-Identifier: MIT
 * Compares GL's colour, depth and stencil with the reference's, and describes a draw that differs.
 */
#include <stdio.h>
#include <stdlib.h>

#include "scene/scene.h"

#define LISTED_VERTICES 8
/* A range of more levels than this says little about its pixel. */
#define LOOSE_RANGE 24

static bool
color_matches(const struct scene *s)
{
   /* Other drivers round in their own ways. */
   int slack = target_peer() ? 3 : 0, width = s->canvas.width, height = s->canvas.height;
   struct picture got = picture_read(s->target);
   struct picture low = picture_new(width, height), high = picture_new(width, height);
   for (int i = 0; i < width * height; i++) {
      struct ref_color wanted = ref_resolve(&s->canvas, i % width, i / width);
      for (int c = 0; c < 4; c++) {
         low.pixels[i][c] = wanted.low[c] < slack ? 0 : wanted.low[c] - slack;
         high.pixels[i][c] = wanted.high[c] + slack > 255 ? 255 : wanted.high[c] + slack;
      }
   }
   bool matches = picture_within(got, low, high);
   picture_free(got);
   picture_free(low);
   picture_free(high);
   return matches;
}

static bool
depth_and_stencil_match(const struct scene *s)
{
   const double step = 1.0 / 0xffffff;
   int width = s->canvas.width, height = s->canvas.height, faults = 0;
   uint32_t *got = allocate((long)width * height, sizeof(*got));
   glReadPixels(0, 0, width, height, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, got);
   for (int i = 0; i < width * height; i++) {
      const struct ref_sample *wanted = &s->canvas.samples[i];
      double depth = (got[i] >> 8) * step;
      int stencil = got[i] & 255;
      if (depth >= wanted->depth.low - 2 * step && depth <= wanted->depth.high + 2 * step &&
          (wanted->stencil_unknown || stencil == wanted->stencil))
         continue;
      if (!faults++)
         printf("  (%d, %d) has depth %.8f and stencil %d, not %.8f-%.8f and %d\n", i % width,
                i / width, depth, stencil, wanted->depth.low, wanted->depth.high, wanted->stencil);
   }
   if (faults)
      printf("  %d pixels have the wrong depth or stencil\n", faults);
   free(got);
   return !faults;
}

bool
scene_matches(const struct scene *s)
{
   /* Elsewhere depth and stencil cannot be read, and show only through the colours. */
   bool readable = s->target->samples == 1 && s->target->api <= API_CORE;
   return color_matches(s) && (!readable || depth_and_stencil_match(s));
}

/* A scene that draws nothing, or leaves most of its pixels open, would pass on any driver. */
void
scene_check_is_telling(const struct scene *s)
{
   const struct ref_canvas *canvas = &s->canvas;
   long loose = 0, pixels = (long)canvas->width * canvas->height;
   for (long i = 0; i < pixels * canvas->device.samples; i++) {
      const struct ref_color *color = &canvas->samples[i].color;
      loose += color->high[0] - color->low[0] > LOOSE_RANGE;
   }
   loose /= canvas->device.samples;
   CHECK(canvas->fragments > 0, "the test drew nothing");
   CHECK(loose * 4 <= (canvas->fragments < pixels ? canvas->fragments : pixels),
         "the test leaves %ld pixels open, of %ld fragments", loose, canvas->fragments);
}

void
scene_describe_draw(const struct scene *s, GLenum mode)
{
   const struct ref_state *state = &s->state;
   const struct ref_point_state *point = &state->point;
   const struct ref_fragment_state *f = &state->fragment;
   const struct ref_box *view = &state->viewport;
   printf(
      "  mode %u, %d vertices, submission %d, program %d, flat %d, %d planes, viewport %d %d %d "
      "%d\n",
      mode, s->count, s->submission, state->program, state->flat, state->plane_count, view->x,
      view->y, view->width, view->height);
   printf("  point: size %g in [%g, %g], threshold %g, smooth %d, sprite %d\n", point->size,
          point->min, point->max, point->fade_threshold, point->smooth, point->sprite);
   printf("  line: width %g, smooth %d, stipple %d x 0x%04x; polygon modes 0x%x 0x%x\n",
          state->line.width, state->line.smooth, state->line.stipple ? state->line.factor : 0,
          state->line.pattern, state->polygon.mode[0], state->polygon.mode[1]);
   printf("  tests: alpha 0x%x, stencil 0x%x, depth 0x%x; logic 0x%x; blend 0x%x 0x%x 0x%x\n",
          f->alpha_test * f->alpha_func, f->stencil_test * f->stencil[0].func,
          f->depth_test * f->depth_func, f->logic * f->logic_op, f->blend * f->blend_rgb.equation,
          f->blend_rgb.source, f->blend_rgb.destination);
   for (int i = 0; i < s->count && i < LISTED_VERTICES; i++) {
      const float *p = s->vertices[i].position;
      printf("  vertex at (%.4f, %.4f), z %g, w %g, size %g, edge %d\n",
             view->x + (p[0] / p[3] + 1.0) * view->width / 2,
             view->y + (p[1] / p[3] + 1.0) * view->height / 2, p[2] / p[3], p[3],
             s->vertices[i].size, s->vertices[i].edge);
   }
}
