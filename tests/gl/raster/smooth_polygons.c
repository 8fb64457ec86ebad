/* SPDX-License-Identifier: MIT
 * POLYGON_SMOOTH: coverage by area, and no seam inside a quad or a polygon.
 */
#include "scene/scene.h"
#include "support/immediate.h"
#include <math.h>
#include <stdlib.h>

static void
draw_every_mode(struct scene *s)
{
   static const GLenum modes[] = {GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN,
                                  GL_QUADS,     GL_QUAD_STRIP,     GL_POLYGON};
   s->state.polygon.smooth = true;
   for (int i = 0; i < 10 * COUNT_OF(modes); i++) {
      scene_polygons(s, modes[i % COUNT_OF(modes)], random_scale(1, 50));
      scene_draw(s, modes[i % COUNT_OF(modes)]);
   }
}

SCENE_TEST(smooth_polygons_cover_by_area, ON_ALL)
{
   s->state.flat = true;
   draw_every_mode(s);
}

/* A pixel that two triangles of a fan both drew would be blended twice. */
SCENE_TEST(smooth_polygons_draw_each_pixel_once, ON_SINGLE)
{
   scene_accumulate(s, GL_ONE);
   s->state.flat = true;
   draw_every_mode(s);
}

SCENE_TEST(smooth_polygons_are_shaded_clipped_and_culled, ON_SINGLE)
{
   s->state.polygon.cull = GL_BACK;
   scene_random_planes(s, 1);
   draw_every_mode(s);
}

SCENE_TEST(polygons_are_smooth_with_multisampling_off, ON_SOME_MULTI)
{
   s->state.multisample = false;
   s->state.flat = true;
   draw_every_mode(s);
}

TEST(a_smooth_polygon_with_many_or_repeated_corners_has_its_area, ON_SINGLE)
{
   const int corners = 700;
   start_in_pixels(target);
   glEnable(GL_POLYGON_SMOOTH);
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glBegin(GL_POLYGON);
   for (int i = 0; i < 2 * corners; i++) {
      const int corner = i / 2;
      const double angle = 2 * M_PI * corner / corners;
      glVertex2d(120.3 + 60 * cos(angle), 70.6 + 60 * sin(angle));
   }
   glEnd();

   CHECK_BOX(target, 80, 30, 80, 80, WHITE, 1);
   const double area = target_sum(target, 0);
   CHECK(fabs(area - M_PI * 3600) < 2, "the area is %g", area);
}
