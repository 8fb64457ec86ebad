/* SPDX-License-Identifier: MIT
 * The size of a point: attenuation, both clamps and fade, for each source of sizes.
 */
#include <stdlib.h>

#include "scene/scene.h"
#include "support/child.h"

/* Points at many depths, in small draws with a size each. */
static void
draw_sized_points(struct scene *s, double least, double most)
{
   s->z_spread = 0.95;
   s->overhang = 0;
   for (int i = 0; i < 30; i++) {
      s->state.point.size = random_width(least, most);
      scene_scatter(s, 5, 1, 0);
      for (int k = 0; k < s->count; k++)
         s->vertices[k].size = random_width(least, most);
      scene_draw_if_decidable(s, GL_POINTS);
   }
}

static void
attenuate(struct scene *s)
{
   s->state.point.eye_scale = 8;
   s->state.point.attenuation[0] = random_real(0.05, 0.5);
   s->state.point.attenuation[1] = random_real(0, 0.3);
   s->state.point.attenuation[2] = random_real(0, 0.1);
}

static void
set_limits(struct scene *s)
{
   s->state.point.min = random_width(2.5, 4);
   s->state.point.max = random_width(7, 10);
}

SCENE_TEST(attenuation_by_euclidean_distance, ON_ALL | ON_COMPAT | ON_ES1)
{
   attenuate(s);
   draw_sized_points(s, 4, 30);
}

SCENE_TEST(attenuation_of_smooth_points_and_sprites, ON_SINGLE)
{
   attenuate(s);
   s->state.point.smooth = true;
   draw_sized_points(s, 4, 24);
   s->state.point.sprite = true;
   draw_sized_points(s, 4, 16);
}

SCENE_TEST(limits_follow_attenuation, ON_SOME | ON_COMPAT | ON_ES1)
{
   attenuate(s);
   set_limits(s);
   draw_sized_points(s, 2, 40);
}

SCENE_TEST(limits_hold_without_attenuation, ON_SOME | ON_COMPAT | ON_ES1)
{
   set_limits(s);
   draw_sized_points(s, 1, 20);
}

SCENE_TEST(range_follows_limits, ON_SOME)
{
   s->state.point.fade_threshold = 0;
   s->state.point.max = 0.01f;
   draw_sized_points(s, 2, 9);
   s->state.point.sprite = true;
   scene_scatter(s, 20000, 1, 0);
   scene_draw(s, GL_POINTS);
}

SCENE_TEST(size_array_is_clamped, ON_ALL | ON_ES1)
{
   s->state.point.source = REF_SIZE_FROM_ARRAY;
   set_limits(s);
   draw_sized_points(s, 1, 20);
}

SCENE_TEST(size_array_is_attenuated, ON_ALL | ON_ES1)
{
   s->state.point.source = REF_SIZE_FROM_ARRAY;
   attenuate(s);
   set_limits(s);
   draw_sized_points(s, 2, 40);
}

SCENE_TEST(shader_size_skips_attenuation_and_limits, ON_SOME)
{
   s->state.program = true;
   s->state.point.source = REF_SIZE_FROM_SHADER;
   attenuate(s);
   set_limits(s);
   draw_sized_points(s, 0.3, 20);
}

SCENE_TEST(shader_size_counts_only_if_enabled, ON_SOME | ON_COMPAT | ON_CORE)
{
   s->state.program = true;
   attenuate(s);
   if (s->target->api == API_COMPAT)
      set_limits(s);
   draw_sized_points(s, 1, 20);
}

SCENE_TEST(shader_size_in_core_and_es2, ON_ALL | ON_CORE | ON_ES2)
{
   s->state.point.source = REF_SIZE_FROM_SHADER;
   draw_sized_points(s, 0.2, 20);
}

SCENE_TEST(fade_follows_attenuation_and_limits, ON_MULTI | ON_COMPAT | ON_ES1)
{
   attenuate(s);
   set_limits(s);
   s->state.point.fade_threshold = random_width(5, 12);
   draw_sized_points(s, 2, 30);
}

SCENE_TEST(fade_of_sprites, ON_MULTI | ON_COMPAT | ON_ES1)
{
   s->state.point.sprite = true;
   s->state.point.fade_threshold = random_width(5, 9);
   draw_sized_points(s, 1, 14);
}

SCENE_TEST(fade_of_shader_sizes, ON_MULTI | ON_COMPAT | ON_CORE)
{
   s->state.program = true;
   s->state.point.source = REF_SIZE_FROM_SHADER;
   s->state.point.fade_threshold = random_width(5, 9);
   scene_accumulate(s, GL_SRC_ALPHA);
   draw_sized_points(s, 1, 14);
}

SCENE_TEST(fade_by_the_default_threshold, ON_SOME_MULTI)
{
   draw_sized_points(s, 0.15, 1.5);
}

SCENE_TEST(fade_precedes_the_alpha_test, ON_SOME_MULTI)
{
   s->state.point.fade_threshold = 8;
   s->state.fragment.alpha_test = true;
   s->state.fragment.alpha_func = GL_GREATER;
   s->state.fragment.alpha_reference = 40;
   draw_sized_points(s, 2, 10);
}

SCENE_TEST(no_fade_without_multisampling, ON_SOME)
{
   s->state.multisample = s->target->samples == 1;
   s->state.point.fade_threshold = 9;
   draw_sized_points(s, 1, 12);
}

static void
draw_by_z(struct scene *s)
{
   s->state.point.distance_is_z = true;
   attenuate(s);
   draw_sized_points(s, 4, 24);
}

static void
check_by_z(void *unused)
{
   struct target target = {.samples = 1, .width = TEST_WIDTH, .height = TEST_HEIGHT};
   CHECK(target_open(&target), "no context");
   scene_test(&target, draw_by_z);
   target_close(&target);
}

TEST(attenuation_by_z_on_request, ON_NOTHING)
{
   CHECK(child_run("INKPIPE_POINT_DISTANCE=z", check_by_z, NULL) == EXIT_SUCCESS,
         "INKPIPE_POINT_DISTANCE=z does not give |z|");
}
