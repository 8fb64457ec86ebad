/* SPDX-License-Identifier: MIT
 * Faults that users meet on other drivers.
 */
#include <math.h>

#include "scene/scene.h"
#include "support/immediate.h"
#include "support/program.h"

static void
draw_strip(struct scene *s, bool dashed, int kind)
{
   scene_random_stipple(s);
   s->state.line.stipple = dashed;
   s->state.line.width = kind ? 3 : 1;
   s->state.line.smooth = kind == 2;
   s->state.flat = true;
   scene_accumulate(s, GL_ONE);
   scene_wander(s, 12, 90);
   scene_draw(s, GL_LINE_STRIP);
}

static void
draw_solid(struct scene *s)
{
   for (int kind = 0; kind < 3; kind++)
      draw_strip(s, false, kind);
}

static void
draw_dashed(struct scene *s)
{
   for (int kind = 0; kind < 3; kind++)
      draw_strip(s, true, kind);
}

TEST(dashes_are_a_subset_of_the_solid_line, ON_ALL)
{
   struct picture solid = scene_picture(target, test_seed(), draw_solid);
   struct picture dashed = scene_picture(target, test_seed(), draw_dashed);
   struct picture nothing = picture_new(target->width, target->height);
   double share = picture_sum(dashed, 3) / picture_sum(solid, 3);
   CHECK(share > 0.05 && share < 0.95, "the dashes are %f of the line", share);
   CHECK(picture_within(dashed, nothing, solid), "a dash lies outside the line");
   picture_free(solid);
   picture_free(dashed);
   picture_free(nothing);
}

TEST(dashes_are_the_same_on_a_window, ON_FBO_1 | ON_FBO_4 | ON_FBO_8)
{
   struct picture on_fbo = scene_picture(target, test_seed(), draw_dashed);
   struct target window = *target;
   window.window = true;
   if (!target_open(&window))
      skip("the driver offers no %s", target_name(&window));
   struct picture on_window = scene_picture(&window, test_seed(), draw_dashed);
   CHECK(picture_sum(on_fbo, 0) > 0, "the dashes vanish");
   CHECK_SAME(on_window, on_fbo, "the window's dashes differ from the framebuffer object's");
   target_close(&window);
   target_make_current(target);
   picture_free(on_fbo);
   picture_free(on_window);
}

/* The pixels that are not black all have one colour, to within a level; returns it. */
static const uint8_t *
only_colour(struct picture picture)
{
   const uint8_t *first = NULL;
   for (int i = 0; i < picture.width * picture.height; i++) {
      const uint8_t *pixel = picture.pixels[i];
      if (!pixel[3])
         continue;
      first = first ? first : pixel;
      for (int c = 0; c < 3; c++) {
         CHECK(fabs(pixel[c] * 255.0 / pixel[3] - first[c] * 255.0 / first[3]) <=
                  255.0 / pixel[3] + 255.0 / first[3],
               "channel %d is %d of %d at (%d, %d), and was %d of %d", c, pixel[c], pixel[3],
               i % picture.width, i / picture.width, first[c], first[3]);
      }
   }
   CHECK(first, "nothing was drawn");
   return first;
}

/* Red says that the derivatives are finite; green and blue are those of the distance travelled. */
static void
use_derivative_program(void)
{
   use_new_program("varying float travel;\n"
                   "void main() { gl_Position = ftransform(); travel = gl_MultiTexCoord0.x; }\n",
                   "varying float travel;\n"
                   "void main() {\n"
                   "   vec2 d = vec2(dFdx(travel), dFdy(travel));\n"
                   "   gl_FragColor = vec4(float(length(d) < 100.0), 0.4 + 0.25 * d, 1.0);\n"
                   "}\n");
}

TEST(derivatives_along_a_line_are_finite_and_steady, ON_SOME)
{
   start_in_pixels(target);
   use_derivative_program();
   for (int i = 0; i < 24; i++) {
      double angle = i < 8 ? i * M_PI / 4 : random_real(0, 2 * M_PI), length = random_real(3, 60);
      clear_to(BLACK);
      glLineWidth(i % 3 ? 1 : 4);
      glBegin(GL_LINES);
      glTexCoord1f(0);
      glVertex2d(130.3, 70.6);
      glTexCoord1f(length);
      glVertex2d(130.3 + length * cos(angle), 70.6 + length * sin(angle));
      glEnd();

      struct picture picture = picture_read(target);
      const uint8_t *colour = only_colour(picture);
      double dx = (double)colour[1] / colour[3] - 0.4, dy = (double)colour[2] / colour[3] - 0.4;
      CHECK(colour[0] == colour[3], "the derivatives are not finite at angle %f", angle);
      /* A normal made from them must point somewhere, and must not be mirrored. */
      CHECK(dx * cos(angle) + dy * sin(angle) > 0.1, "the derivatives are %f %f at angle %f",
            4 * dx, 4 * dy, angle);
      picture_free(picture);
   }
}

TEST(derivatives_on_a_point_are_zero, ON_SINGLE)
{
   start_in_pixels(target);
   use_derivative_program();
   for (int size = 1; size <= 3; size++) {
      glPointSize(size);
      glBegin(GL_POINTS);
      for (int i = 0; i < 40; i++) {
         glTexCoord1f(random_real(-1000, 1000));
         glVertex2d(10 + size * (i + 0.5), 10 * size + size / 2.0);
      }
      glEnd();
      CHECK_BOX(target, 10, 10 * size, 40 * size, size, 0xff6666ff, 0);
   }
}

SCENE_TEST(a_long_indexed_loop_closes_once, ON_SINGLE)
{
   const int count = 70001;
   scene_accumulate(s, GL_ONE);
   s->submission = SUBMIT_ELEMENTS;
   for (int i = 0; i < count; i++) {
      double angle = 1.5 * M_PI * i / count;
      scene_add(s, 138 + 120 * cos(angle), 74 + 65 * sin(angle));
   }
   scene_draw(s, GL_LINE_LOOP);
}

SCENE_TEST(a_smooth_line_of_width_1_is_smooth_everywhere, ON_SINGLE)
{
   s->state.line.smooth = true;
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 255;
   scene_scatter(s, 30, 2, 90);
   scene_draw(s, GL_LINES);
}

SCENE_TEST(es2_keeps_the_visible_part_of_points_and_wide_lines, ON_ALL | ON_ES2)
{
   s->overhang = 40;
   for (int i = 0; i < 100; i++) {
      scene_scatter(s, 1, 1, 0);
      s->vertices[i].size = random_width(20, 70);
   }
   scene_draw(s, GL_POINTS);

   s->state.line.width = 15;
   scene_add(s, -3, 10.3);
   scene_add(s, -2, 120.3);
   scene_add(s, 20.3, s->target->height + 2);
   scene_add(s, 200.3, s->target->height + 4);
   scene_draw(s, GL_LINES);
}

SCENE_TEST(markers_grow_past_64_pixels, ON_SOME)
{
   s->overhang = 0;
   for (int i = 0; i < 6; i++) {
      s->state.point.size = random_width(190 - 25 * i, 200 - 25 * i);
      s->state.point.smooth = i % 3 == 1;
      s->state.point.sprite = i % 3 == 2;
      scene_scatter(s, 1, 1, 0);
      scene_draw(s, GL_POINTS);
   }
}

TEST(sprites_keep_their_size_at_every_sample_count, ON_ALL)
{
   start_in_pixels(target);
   glEnable(GL_POINT_SPRITE);
   glPointSize(100);
   draw_point(130, 70);
   CHECK_BOX(target, 80, 20, 100, 100, WHITE, 0);
   CHECK(target_sum(target, 0) == 100 * 100, "the sprite covers %f", target_sum(target, 0));
}

TEST(tiny_points_do_not_flicker, ON_SINGLE)
{
   start_in_pixels(target);
   for (int i = 0; i < 120; i++) {
      bool smooth = i % 2;
      double size = random_int(4, 15) / 16.0, x = 127 + i / 60.0, y = random_real(63, 65);
      (smooth ? glEnable : glDisable)(GL_POINT_SMOOTH);
      glPointSize(size);
      clear_to(BLACK);
      draw_point(x, y);
      double total = target_sum(target, 3), wanted = smooth ? M_PI * size * size / 4 : 1;
      CHECK(fabs(total - wanted) <= smooth * 4.0 / 255, "size %g at (%f, %f) covers %f, not %f",
            size, x, y, total, wanted);
   }
}

SCENE_TEST(a_clipped_flat_line_keeps_its_colour, ON_SOME)
{
   s->state.flat = true;
   s->state.line.width = 3;
   s->z_spread = 2;
   for (int i = 0; i < 150; i++) {
      scene_random_planes(s, i % 2);
      scene_scatter(s, 1, 3, 120);
      scene_draw_if_decidable(s, i % 3 ? GL_LINE_STRIP : GL_LINES);
   }
}
