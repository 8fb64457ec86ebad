/* SPDX-License-Identifier: MIT
 * Runs a scene, and on a mismatch runs it again to find the first draw that is wrong.
 */
#include "scene/scene.h"

#include <stdio.h>
#include <stdlib.h>

/* ES cannot ask for all of this, so a desktop context does, once for each sample count. */
static const struct ref_device *
device_of(const struct target *target)
{
   static struct ref_device devices[REF_MAX_SAMPLES + 1];
   struct ref_device *device = &devices[target->samples];
   if (device->samples)
      return device;

   struct target probe = {.samples = target->samples, .width = 1, .height = 1};
   if (!target_open(&probe))
      skip("the driver offers no %s", target_name(&probe));
   device->samples = target->samples;
   glGetFloatv(GL_ALIASED_POINT_SIZE_RANGE, device->aliased_point);
   glGetFloatv(GL_SMOOTH_POINT_SIZE_RANGE, device->smooth_point);
   glGetFloatv(GL_ALIASED_LINE_WIDTH_RANGE, device->aliased_line);
   glGetFloatv(GL_SMOOTH_LINE_WIDTH_RANGE, device->smooth_line);
   for (int i = 0; device->samples > 1 && i < device->samples; i++) {
      require_extension("GL_ARB_texture_multisample");
      glGetMultisamplefv(GL_SAMPLE_POSITION, i, device->sample_positions[i]);
   }
   target_close(&probe);
   target_make_current(target);
   return device;
}

static void
open_scene(struct scene *s, const struct target *target)
{
   *s = (struct scene){.target = target};
   ref_canvas_init(&s->canvas, target->width, target->height, device_of(target));
   glGenBuffers(2, s->buffers);
   if (target->api == API_CORE) {
      GLuint array;
      glGenVertexArrays(1, &array);
      glBindVertexArray(array);
   }
}

static void
close_scene(struct scene *s)
{
   glDeleteBuffers(2, s->buffers);
   ref_canvas_finish(&s->canvas);
   free(s->vertices);
}

static void
play(struct scene *s, unsigned seed, void (*draw)(struct scene *))
{
   enum api api = s->target->api;
   s->state = ref_initial_state(&s->canvas);
   s->state.program = s->state.point.sprite = api == API_CORE || api == API_ES2;
   if (api == API_ES2) {
      s->state.point.source = REF_SIZE_FROM_SHADER;
      s->state.point.keeps_visible_part = true;
      s->state.point.fade_threshold = 0;
   }

   s->submission = SUBMIT_ARRAYS;
   s->instances = 1;
   s->replaced_unit = -1;
   s->two_sided_colors = false;
   s->grid = 1.0 / 256;
   s->jitter = s->z = s->slope[0] = s->slope[1] = s->z_spread = 0;
   s->overhang = 8;
   s->brightest = 255;
   s->draws = 0;

   scene_clear(s, 0, 1, 0);
   random_seed(seed);
   draw(s);
}

void
scene_test(const struct target *target, void (*draw)(struct scene *))
{
   struct scene s;
   open_scene(&s, target);
   for (int round = 0; round < test_rounds(); round++) {
      unsigned seed = test_seed() + round;
      play(&s, seed, draw);
      if (!scene_matches(&s)) {
         printf("seed %u differs from the reference; again, draw by draw:\n", seed);
         s.check_each_draw = true;
         play(&s, seed, draw);
         FAIL("the picture is right when it is read back after each draw");
      }
      scene_check_is_telling(&s);
   }
   close_scene(&s);
}

struct picture
scene_picture(const struct target *target, unsigned seed, void (*draw)(struct scene *))
{
   struct scene s;
   open_scene(&s, target);
   s.gl_only = true;
   play(&s, seed, draw);
   struct picture picture = picture_read(target);
   close_scene(&s);
   return picture;
}

void
scene_clear(struct scene *s, uint32_t rgba, double depth, uint8_t stencil)
{
   const uint8_t color[4] = {rgba >> 24, rgba >> 16, rgba >> 8, rgba};
   if (!s->gl_only)
      ref_clear(&s->canvas, color, depth, stencil);

   glDisable(GL_SCISSOR_TEST);
   glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
   glDepthMask(GL_TRUE);
   glStencilMask(255);
   glClearColor(color[0] / 255.0, color[1] / 255.0, color[2] / 255.0, color[3] / 255.0);
   glClearDepthf(depth);
   glClearStencil(stencil);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static bool
is_decidable(struct scene *s, GLenum mode)
{
   return s->gl_only || ref_is_decidable(&s->canvas, &s->state, mode, s->vertices, s->count);
}

void
scene_draw(struct scene *s, GLenum mode)
{
   CHECK(is_decidable(s, mode), "the test's draw %d lies on a tie", s->draws);
   for (int i = 0; i < s->instances && !s->gl_only; i++)
      ref_draw(&s->canvas, &s->state, mode, s->vertices, s->count);
   scene_apply_state(s);
   scene_submit(s, mode);

   if (s->check_each_draw && !scene_matches(s)) {
      scene_describe_draw(s, mode);
      FAIL("draw %d is the first that differs", s->draws);
   }
   s->draws++;
   s->count = 0;
}

void
scene_draw_if_decidable(struct scene *s, GLenum mode)
{
   if (is_decidable(s, mode))
      scene_draw(s, mode);
   s->count = 0;
}

void
scene_accumulate(struct scene *s, GLenum source)
{
   s->state.fragment.blend = true;
   s->state.fragment.blend_rgb = (struct ref_blend_part){GL_FUNC_ADD, source, GL_ONE};
   s->state.fragment.blend_alpha = (struct ref_blend_part){GL_FUNC_ADD, GL_ONE, GL_ONE};
   s->brightest = 90;
}
