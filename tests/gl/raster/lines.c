/* SPDX-License-Identifier: MIT
 * Solid lines: aliased, wide, smooth and multisampled, with their ties, data and clipping.
 */
#include <math.h>

#include "scene/scene.h"
#include "support/immediate.h"

static void
draw_lines(struct scene *s, int count, double reach, double thinnest, double widest)
{
   for (int i = 0; i < count; i++) {
      s->state.line.width = random_width(thinnest, widest);
      scene_scatter(s, 1, 2, reach);
      scene_draw_if_decidable(s, GL_LINES);
   }
}

/* Thin, wide, and smooth; with samples, all are rectangles. */
static void
draw_every_kind(struct scene *s, int count, double reach)
{
   draw_lines(s, count, reach, 0.7, 1.3);
   draw_lines(s, count, reach, 1.6, 7);
   s->state.line.smooth = s->target->api != API_ES2;
   draw_lines(s, count, reach, 1.5, 7);
   s->state.line.smooth = false;
}

SCENE_TEST(thin_lines, ON_SINGLE | ON_COMPAT | ON_CORE | ON_ES1 | ON_ES2)
{
   scene_accumulate(s, GL_ONE);
   draw_lines(s, 100, 100, 0.2, 1.4);
   draw_lines(s, 500, 1.5, 0.8, 1.2);
}

SCENE_TEST(thin_line_ties, ON_SINGLE)
{
   scene_accumulate(s, GL_ONE);
   s->jitter = 0.4 / 256;
   for (int i = 0; i < 6; i++) {
      s->grid = i % 2 ? 0.5 : 0.25;
      scene_scatter(s, 500, 2, 1 + i);
      scene_draw(s, GL_LINES);
   }
}

SCENE_TEST(wide_lines, ON_SINGLE | ON_COMPAT | ON_ES1 | ON_ES2)
{
   scene_accumulate(s, GL_ONE);
   draw_lines(s, 40, 80, 1.6, 20);
   draw_lines(s, 200, 2, 1.6, 9);
}

SCENE_TEST(wide_line_ties, ON_SINGLE)
{
   scene_accumulate(s, GL_ONE);
   s->grid = 0.5;
   draw_lines(s, 900, 3, 1.6, 5);
}

SCENE_TEST(strips_and_loops_have_clean_joints, ON_SOME)
{
   scene_accumulate(s, GL_ONE);
   for (int i = 0; i < 16; i++) {
      s->grid = i % 4 < 2 ? 0.5 : 1.0 / 256;
      s->state.line.width = i < 12 ? 1 : 3;
      s->state.flat = i % 3 == 0;
      scene_wander(s, 60, random_scale(0.7, 20));
      scene_wander(s, 2, 9);
      scene_draw(s, i % 2 ? GL_LINE_LOOP : GL_LINE_STRIP);
   }
}

SCENE_TEST(many_lines_keep_draw_order, ON_SOME)
{
   scene_scatter(s, 12000, 2, 3);
   scene_draw(s, GL_LINES);
   s->submission = SUBMIT_ELEMENTS;
   scene_wander(s, 15000, 2);
   scene_draw(s, GL_LINE_STRIP);
}

SCENE_TEST(smooth_lines, ON_SINGLE | ON_COMPAT | ON_CORE | ON_ES1)
{
   s->state.line.smooth = true;
   draw_lines(s, 40, 80, 1, 14);
   draw_lines(s, 100, 2, 1, 9);
}

SCENE_TEST(smooth_lines_blended, ON_SINGLE)
{
   s->state.line.smooth = true;
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 255;
   draw_lines(s, 60, 80, 0.1, 3);
   draw_lines(s, 300, 0.6, 0.3, 6);
   s->grid = 0.5;
   draw_lines(s, 200, 2, 0.5, 4);
}

/* In floating point, so that rounding to 8 bits many times does not hide a gap. */
TEST(short_smooth_pieces_add_up_to_the_line, ON_FBO_1)
{
   static float whole[TEST_HEIGHT][TEST_WIDTH], pieces[TEST_HEIGHT][TEST_WIDTH];
   require_extension("GL_ARB_texture_float");
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA32F, 1, TEST_WIDTH, TEST_HEIGHT);
   start_in_pixels(target);
   blend_additively();
   glEnable(GL_LINE_SMOOTH);
   glLineWidth(2.5);
   for (int step = 1; step <= 800; step += 799) {
      clear_to(BLACK);
      glBegin(GL_LINE_STRIP);
      for (int i = 0; i <= 800; i += step)
         glVertex2d(20.25 + i * 72 / 256.0, 15.5 + i * 33 / 256.0);
      glEnd();
      glReadPixels(0, 0, TEST_WIDTH, TEST_HEIGHT, GL_ALPHA, GL_FLOAT, step > 1 ? whole : pieces);
   }

   double total = 0, area = 2.5 * hypot(72, 33) * 800 / 256;
   for (int y = 0; y < TEST_HEIGHT; y++) {
      for (int x = 0; x < TEST_WIDTH; x++) {
         CHECK(fabs(pieces[y][x] - whole[y][x]) <= 2.0 / 255, "(%d, %d) has %f, not %f", x, y,
               pieces[y][x], whole[y][x]);
         total += pieces[y][x];
      }
   }
   CHECK(fabs(total - area) < area / 255, "the pieces cover %f, not %f", total, area);
}

SCENE_TEST(multisampled_lines_ignore_smooth, ON_MULTI | ON_COMPAT | ON_ES1 | ON_ES2)
{
   draw_lines(s, 30, 80, 0.2, 12);
   s->state.line.smooth = s->target->api != API_ES2;
   draw_lines(s, 150, 3, 0.5, 8);
}

SCENE_TEST(lines_with_multisampling_off, ON_SOME_MULTI)
{
   s->state.multisample = false;
   draw_every_kind(s, 20, 60);
}

SCENE_TEST(line_data_is_perspective_correct, ON_SOME)
{
   s->z_spread = 0.95;
   s->state.fragment.depth_test = true;
   draw_every_kind(s, 20, 70);
   s->state.program = true;
   draw_every_kind(s, 60, 3);
}

SCENE_TEST(lines_stop_at_the_viewport_and_the_scissor, ON_SOME)
{
   s->state.viewport = random_box(s);
   draw_every_kind(s, 20, 120);
   s->state.scissor_test = true;
   s->state.scissor = random_box(s);
   draw_every_kind(s, 20, 120);
}

SCENE_TEST(lines_from_far_outside, ON_SOME)
{
   draw_every_kind(s, 80, 900);
}

SCENE_TEST(lines_are_clipped_by_near_far_and_user_planes, ON_SOME)
{
   s->z_spread = 1.8;
   draw_every_kind(s, 30, 70);
   scene_random_planes(s, 2);
   draw_every_kind(s, 30, 70);
}

TEST(a_line_through_a_row_of_centres_fills_the_row, ON_SINGLE)
{
   start_in_pixels(target);
   draw_line(0, 0.5, target->width, 0.5);
   CHECK_BOX(target, 0, 0, target->width, 1, WHITE, 0);
   CHECK_BOX(target, 0, 1, target->width, target->height - 1, BLACK, 0);
}
