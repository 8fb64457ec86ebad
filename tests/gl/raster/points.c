/* SPDX-License-Identifier: MIT
 * The shapes of points: aliased, smooth, multisampled and square.
 */
#include "scene/scene.h"

static void
draw_points(struct scene *s, int draws, double least, double most)
{
   for (int i = 0; i < draws; i++) {
      s->state.point.size = random_width(least, most);
      scene_scatter(s, 3, 1, 0);
      for (int k = 0; k < s->count; k++)
         s->vertices[k].size = random_width(least, most);
      scene_draw(s, GL_POINTS);
   }
}

SCENE_TEST(aliased_points, ON_SINGLE | ON_COMPAT | ON_ES1)
{
   scene_accumulate(s, GL_ONE);
   draw_points(s, 100, 0.2, 24);
}

SCENE_TEST(aliased_points_on_pixel_boundaries, ON_SINGLE)
{
   s->grid = 0.5;
   s->jitter = 0.4 / 256;
   draw_points(s, 200, 0.6, 7);
}

SCENE_TEST(aliased_points_with_multisampling_off, ON_MULTI)
{
   s->state.multisample = false;
   draw_points(s, 60, 0.2, 12);
}

SCENE_TEST(point_cloud_keeps_draw_order, ON_SOME)
{
   /* Runs of points meet on a pixel, within one vector and across batches. */
   scene_scatter(s, 5000, 7, 1);
   scene_draw(s, GL_POINTS);
   s->state.point.size = 3;
   s->submission = SUBMIT_ELEMENTS;
   scene_scatter(s, 400, 5, 2);
   scene_draw(s, GL_POINTS);
}

SCENE_TEST(smooth_points, ON_SINGLE | ON_COMPAT | ON_ES1)
{
   s->state.point.smooth = true;
   draw_points(s, 80, 0.5, 30);
}

SCENE_TEST(smooth_points_blended, ON_SINGLE)
{
   s->state.point.smooth = true;
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 255;
   draw_points(s, 300, 0.1, 6);
   s->state.point.size = 2.5;
   scene_scatter(s, 11000, 1, 0);
   scene_draw(s, GL_POINTS);
}

SCENE_TEST(smooth_points_with_multisampling_off, ON_SOME_MULTI)
{
   s->state.multisample = false;
   s->state.point.smooth = true;
   draw_points(s, 40, 1, 20);
}

SCENE_TEST(smooth_coverage_follows_the_shader_and_precedes_the_alpha_test, ON_SINGLE)
{
   s->state.program = s->state.point.smooth = true;
   s->state.point.source = REF_SIZE_FROM_SHADER;
   s->state.fragment.alpha_test = true;
   s->state.fragment.alpha_func = GL_GREATER;
   s->state.fragment.alpha_reference = 60;
   draw_points(s, 80, 1, 20);
}

SCENE_TEST(multisampled_points_ignore_smooth, ON_MULTI | ON_COMPAT | ON_ES1)
{
   s->state.point.fade_threshold = 0;
   draw_points(s, 60, 0.2, 24);
   s->state.point.smooth = true;
   draw_points(s, 60, 0.2, 12);
}

SCENE_TEST(sprites_ignore_smooth, ON_ALL | ON_COMPAT | ON_ES1)
{
   s->state.point.sprite = true;
   draw_points(s, 60, 0.3, 24);
   s->state.point.smooth = true;
   draw_points(s, 60, 0.3, 12);
}

SCENE_TEST(sprites_include_left_and_bottom_sides, ON_ALL)
{
   s->state.point.sprite = true;
   s->grid = s->target->samples > 1 ? 1.0 / 16 : 0.5;
   for (int i = 0; i < 100; i++) {
      s->state.point.size = random_int(2, 12) / 2.0f;
      scene_scatter(s, 4, 1, 0);
      scene_draw(s, GL_POINTS);
   }
}

SCENE_TEST(core_and_es2_points_are_squares, ON_ALL | ON_CORE | ON_ES2)
{
   draw_points(s, 80, 0.3, 24);
}

/* The centre decides; the rest of a point that is kept may spill over the viewport. */
SCENE_TEST(points_are_clipped_by_their_centres, ON_SOME | ON_COMPAT | ON_CORE | ON_ES1)
{
   s->state.viewport = random_box(s);
   s->z_spread = 1.4;
   draw_points(s, 100, 3, 24);
}

SCENE_TEST(points_and_user_planes, ON_SOME)
{
   s->z_spread = 0.9;
   scene_random_planes(s, 3);
   draw_points(s, 80, 1, 12);
   s->state.program = true;
   draw_points(s, 80, 1, 12);
}

SCENE_TEST(points_in_a_scissor, ON_SOME)
{
   s->state.scissor_test = true;
   for (int kind = 0; kind < 3; kind++) {
      s->state.scissor = random_box(s);
      s->state.point.smooth = kind == 1;
      s->state.point.sprite = kind == 2;
      draw_points(s, 50, 0.8, 30);
   }
}
