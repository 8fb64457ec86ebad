/* SPDX-License-Identifier: MIT
 * Senseless sizes, widths, coefficients and positions give a steady picture and disturb nothing.
 *
 * A driver that walks a huge primitive's pixels outside the target runs into the suite's timeout.
 */
#include <float.h>
#include <math.h>
#include <string.h>

#include "scene/scene.h"
#include "support/immediate.h"

static const float bad_values[] = {NAN,     INFINITY, -INFINITY, 0,    -0.0f, -5,   FLT_MIN / 4,
                                   FLT_MAX, -FLT_MAX, 1e30f,     3e9f, -1e7f, 70000};

static float
bad_value(void)
{
   return bad_values[random_int(0, COUNT_OF(bad_values) - 1)];
}

/* Good primitives draw in red and green, and bad ones among them in blue: with additive blending,
 * the good ones' channels must come out as if the bad ones were not there.
 */
static bool with_bad_primitives;
static void (*spoil)(struct scene *, struct ref_vertex *primitive, int corners);

static void
draw_mixture(struct scene *s, GLenum mode, int corners)
{
   scene_accumulate(s, GL_ONE);
   s->state.flat = s->target->api != API_ES2;
   for (int i = 0; i < 100; i++) {
      bool bad = i % 3 == 1;
      scene_scatter(s, 1, corners, 25);
      struct ref_vertex *primitive = &s->vertices[s->count - corners];
      for (int k = 0; k < corners; k++) {
         primitive[k].size = 4;
         if (bad)
            memcpy(primitive[k].color, (float[]){0, 0, 3 / 255.0f, 0}, sizeof(primitive[k].color));
         else
            primitive[k].color[2] = 0;
      }
      if (bad)
         spoil(s, primitive, corners);
      if (bad && !with_bad_primitives)
         s->count -= corners;
   }
   scene_draw(s, mode);
}

static void
draw_point_mixtures(struct scene *s)
{
   s->state.program = s->target->api != API_ES1;
   s->state.point.source = s->state.program ? REF_SIZE_FROM_SHADER : REF_SIZE_FROM_ARRAY;
   for (int kind = 0; kind < 3; kind++) {
      s->state.point.smooth = kind == 1;
      s->state.point.sprite = kind == 2;
      draw_mixture(s, GL_POINTS, 1);
   }
}

static void
draw_all_mixtures(struct scene *s)
{
   draw_point_mixtures(s);
   for (int kind = 0; kind < 6; kind++) {
      scene_random_stipple(s);
      s->state.line.stipple = kind >= 3;
      s->state.line.width = kind % 3 ? 3 : 1;
      s->state.line.smooth = kind % 3 == 2;
      draw_mixture(s, GL_LINES, 2);
   }
   s->state.line.smooth = false;
   for (GLenum mode = GL_POINT; mode <= GL_FILL; mode++) {
      s->state.polygon.mode[0] = s->state.polygon.mode[1] = mode;
      draw_mixture(s, GL_TRIANGLES, 3);
   }
}

static void
check_steady_and_harmless(const struct target *target, void (*draw)(struct scene *))
{
   with_bad_primitives = false;
   struct picture clean = scene_picture(target, test_seed(), draw);
   with_bad_primitives = true;
   struct picture first = scene_picture(target, test_seed(), draw);
   struct picture second = scene_picture(target, test_seed(), draw);

   CHECK(picture_sum(clean, 0) > 0, "the good primitives drew nothing");
   CHECK_SAME(second, first, "the picture changes from one time to the next");
   for (int i = 0; i < first.width * first.height; i++)
      first.pixels[i][2] = 0;
   CHECK_SAME(first, clean, "bad primitives disturb the good ones");
   picture_free(clean);
   picture_free(first);
   picture_free(second);
}

static void
spoil_position(struct scene *s, struct ref_vertex *primitive, int corners)
{
   for (int n = random_int(1, 3); n > 0; n--) {
      float *position = primitive[random_int(0, corners - 1)].position;
      int axis = random_int(0, 3);
      position[axis] = bad_value();
   }
}

static void
spoil_w(struct scene *s, struct ref_vertex *primitive, int corners)
{
   float *position = primitive[random_int(0, corners - 1)].position;
   position[3] = 0;
   if (random_bool())
      position[0] = position[1] = position[2] = 0;
}

static void
spoil_size(struct scene *s, struct ref_vertex *primitive, int corners)
{
   primitive->size = bad_value();
}

TEST(bad_positions, ON_SOME)
{
   spoil = spoil_position;
   check_steady_and_harmless(target, draw_all_mixtures);
}

TEST(w_of_zero, ON_SOME)
{
   spoil = spoil_w;
   check_steady_and_harmless(target, draw_all_mixtures);
}

TEST(bad_point_sizes, ON_SINGLE | ON_WINDOW_4 | ON_COMPAT | ON_ES1 | ON_ES2)
{
   spoil = spoil_size;
   check_steady_and_harmless(target, draw_point_mixtures);
}

SCENE_TEST(senseless_shader_sizes_end_at_the_range, ON_SINGLE)
{
   static const float sizes[] = {INFINITY, FLT_MAX, 1e9f, 0, -0.0f, -3, -INFINITY};
   s->state.program = true;
   s->state.point.source = REF_SIZE_FROM_SHADER;
   scene_accumulate(s, GL_ONE);
   s->overhang = 0;
   scene_scatter(s, COUNT_OF(sizes), 1, 0);
   for (int i = 0; i < s->count; i++)
      s->vertices[i].size = sizes[i];
   scene_draw(s, GL_POINTS);
}

SCENE_TEST(segments_of_no_length_draw_and_count_nothing, ON_SOME)
{
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 255;
   for (int kind = 0; kind < 3; kind++) {
      scene_random_stipple(s);
      s->state.line.width = kind ? 4 : 1;
      s->state.line.smooth = kind == 2;
      scene_wander(s, 60, 20);
      for (int i = 1; i < s->count; i += random_int(1, 4))
         memcpy(s->vertices[i].position, s->vertices[i - 1].position, 4 * sizeof(float));
      scene_draw(s, GL_LINE_STRIP);
   }
}

/* An aliased point of any size covers its own pixel, once, and the same pixels each time. */
static void
check_point_is_steady(const struct target *target, const char *what, float value)
{
   struct picture pictures[2];
   for (int i = 0; i < 2; i++) {
      clear_to(BLACK);
      draw_point(100.5, 60.5);
      pictures[i] = picture_read(target);
   }
   CHECK(picture_at(pictures[0], 100, 60)[0] == 255, "no point with %s %g", what, value);
   CHECK_SAME(pictures[1], pictures[0], "an unsteady point with %s %g", what, value);
   picture_free(pictures[0]);
   picture_free(pictures[1]);
}

TEST(bad_attenuation_coefficients, ON_SINGLE)
{
   start_in_pixels(target);
   glPointSize(5);
   for (int i = 0; i < 3 * COUNT_OF(bad_values); i++) {
      float coefficients[3] = {0};
      coefficients[i % 3] = bad_values[i / 3];
      glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, coefficients);
      check_point_is_steady(target, "a coefficient of", bad_values[i / 3]);
   }
}

TEST(bad_point_state, ON_SINGLE)
{
   start_in_pixels(target);
   for (int i = 0; i < COUNT_OF(bad_values); i++) {
      /* GL refuses some of these, and must then go on with the value before. */
      glPointSize(bad_values[i]);
      glGetError();
      check_point_is_steady(target, "a size of", bad_values[i]);
   }
   glPointSize(5);
   glPointParameterf(GL_POINT_SIZE_MIN, 9);
   glPointParameterf(GL_POINT_SIZE_MAX, 3);
   check_point_is_steady(target, "a minimum above the maximum,", 9);
}

TEST(bad_fade_thresholds, ON_SOME_MULTI)
{
   start_in_pixels(target);
   glPointSize(5);
   for (int i = 0; i < COUNT_OF(bad_values); i++) {
      glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, bad_values[i]);
      glGetError();
      check_point_is_steady(target, "a threshold of", bad_values[i]);
   }
}

TEST(bad_line_widths, ON_SOME)
{
   start_in_pixels(target);
   for (int i = 0; i < 2 * COUNT_OF(bad_values); i++) {
      (i % 2 ? glEnable : glDisable)(GL_LINE_SMOOTH);
      glLineWidth(bad_values[i / 2]);
      glGetError();
      double totals[2];
      for (int k = 0; k < 2; k++) {
         clear_to(BLACK);
         draw_line(20, 30, 250, 97);
         totals[k] = target_sum(target, 3);
      }
      CHECK(totals[0] > 0 && totals[0] == totals[1], "width %g covers %f, then %f",
            bad_values[i / 2], totals[0], totals[1]);
   }
}

TEST(huge_primitives_show_their_visible_part, ON_SOME)
{
   start_in_pixels(target);
   for (int far = 10000; far <= 10000000; far *= 10) {
      clear_to(BLACK);
      draw_line(-far, 40.5, far, 40.5);
      CHECK_BOX(target, 0, 40, target->width, 1, WHITE, 0);
      CHECK(target_sum(target, 0) == target->width, "a line to %d is not one row", far);
      draw_box(-far, -far, 2 * far, 2 * far, 0);
      CHECK_ALL(target, WHITE, 0);
   }
}
