/* SPDX-License-Identifier: MIT
 * The limits that are advertised and honoured, the queries, and the errors.
 */
#include <math.h>

#include "scene/scene.h"
#include "support/immediate.h"

static float
get_float(GLenum name, int index)
{
   float values[4] = {NAN, NAN, NAN, NAN};
   CHECK_ERROR(glGetFloatv(name, values), GL_NO_ERROR);
   return values[index];
}

#define CHECK_GET(name, index, wanted)                                                             \
   CHECK(get_float(name, index) == (wanted), #name " is %g, not %g", get_float(name, index),       \
         (double)(wanted))

static void
check_range(GLenum name, float least)
{
   CHECK(get_float(name, 0) == least && get_float(name, 1) >= 1024, "range 0x%x is %g to %g", name,
         get_float(name, 0), get_float(name, 1));
}

static void
check_granularity(GLenum name)
{
   int exponent;
   float step = get_float(name, 0);
   CHECK(step <= 1.0 / 16 && frexpf(step, &exponent) == 0.5f, "granularity 0x%x is %g", name, step);
}

TEST(the_versions_are_the_latest, ON_FBO_1 | ON_COMPAT | ON_CORE | ON_ES2)
{
   GLint major = 0, minor = 0;
   glGetIntegerv(GL_MAJOR_VERSION, &major);
   glGetIntegerv(GL_MINOR_VERSION, &minor);
   CHECK(10 * major + minor == (target->api == API_ES2 ? 32 : 46), "it is %d.%d", major, minor);
}

TEST(some_memory_is_free, ON_FBO_1)
{
   GLint total = 0, available = 0;
   glGetIntegerv(GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX, &total);
   glGetIntegerv(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX, &available);
   CHECK(0 < available && available < total, "%d KiB of %d", available, total);
}

TEST(advertised_limits, ON_FBO_1 | ON_COMPAT | ON_ES1 | ON_ES2)
{
   check_range(GL_ALIASED_LINE_WIDTH_RANGE, 1);
   check_range(GL_ALIASED_POINT_SIZE_RANGE, 1);
   CHECK(get_float(GL_SUBPIXEL_BITS, 0) >= 8, "too few subpixel bits");
   if (target->api != API_ES2) {
      check_range(GL_SMOOTH_POINT_SIZE_RANGE, 1.0f / 16);
      check_range(GL_SMOOTH_LINE_WIDTH_RANGE, 1.0f / 16);
   }
   if (target->api == API_COMPAT) {
      check_granularity(GL_SMOOTH_POINT_SIZE_GRANULARITY);
      check_granularity(GL_SMOOTH_LINE_WIDTH_GRANULARITY);
      CHECK(get_float(GL_MAX_SAMPLES, 0) >= 8, "fewer than 8 samples");
   }
}

/* On a target that is wide enough to show both sides of each. */
static void
draw_largest(struct scene *s)
{
   const struct ref_device *device = &s->canvas.device;
   double middle = s->target->width / 2.0;
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 150;
   for (int kind = 0; kind < 3; kind++) {
      s->state.point.size = fminf(device->smooth_point[1], 1024);
      s->state.point.smooth = kind == 1;
      s->state.point.sprite = kind == 2;
      scene_add(s, middle + random_real(-20, 20), random_real(1, 20));
      scene_draw(s, GL_POINTS);
   }
   for (int smooth = 0; smooth < 2; smooth++) {
      s->state.line.width = fminf(device->smooth_line[1], 1024);
      s->state.line.smooth = smooth;
      scene_add(s, middle + random_real(-5, 5), -100);
      scene_add(s, middle + random_real(-5, 5), 140);
      scene_draw(s, GL_LINES);
   }
}

TEST(points_and_lines_of_1024_pixels, ON_SOME)
{
   struct target wide = *target;
   wide.width = 1101;
   wide.height = 37;
   CHECK(target_open(&wide), "no wide target");
   scene_test(&wide, draw_largest);
   target_close(&wide);
   target_make_current(target);
}

TEST(initial_point_and_line_state, ON_FBO_1)
{
   CHECK_GET(GL_POINT_SIZE, 0, 1);
   CHECK_GET(GL_POINT_SIZE_MIN, 0, 0);
   CHECK_GET(GL_POINT_SIZE_MAX, 0,
             fmaxf(get_float(GL_ALIASED_POINT_SIZE_RANGE, 1), get_float(GL_POINT_SIZE_RANGE, 1)));
   CHECK_GET(GL_POINT_FADE_THRESHOLD_SIZE, 0, 1);
   for (int i = 0; i < 3; i++)
      CHECK_GET(GL_POINT_DISTANCE_ATTENUATION, i, i == 0);
   CHECK_GET(GL_POINT_SPRITE_COORD_ORIGIN, 0, GL_UPPER_LEFT);
   CHECK_GET(GL_LINE_WIDTH, 0, 1);
   CHECK_GET(GL_LINE_STIPPLE_PATTERN, 0, 0xffff);
   CHECK_GET(GL_LINE_STIPPLE_REPEAT, 0, 1);
}

TEST(queries_return_what_was_set, ON_FBO_1 | ON_FBO_4)
{
   static const float values[] = {0.001f, 0.3f, 2.53f, 7, 1e6f};
   start_in_pixels(target);
   for (int i = 0; i < COUNT_OF(values); i++) {
      float value = values[i];
      glPointSize(value);
      glLineWidth(value);
      glPointParameterf(GL_POINT_SIZE_MIN, 2 * value);
      glPointParameterf(GL_POINT_SIZE_MAX, 4 * value);
      glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 8 * value);
      glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (float[]){value, -value, 0.5f});
      draw_point(5, 5);
      draw_line(5, 5, 9, 9);
      CHECK_GET(GL_POINT_SIZE, 0, value);
      CHECK_GET(GL_LINE_WIDTH, 0, value);
      CHECK_GET(GL_POINT_SIZE_MIN, 0, 2 * value);
      CHECK_GET(GL_POINT_SIZE_MAX, 0, 4 * value);
      CHECK_GET(GL_POINT_FADE_THRESHOLD_SIZE, 0, 8 * value);
      CHECK_GET(GL_POINT_DISTANCE_ATTENUATION, 1, -value);
   }
}

TEST(the_stipple_factor_is_clamped, ON_FBO_1)
{
   glLineStipple(0, 0x1234);
   CHECK_GET(GL_LINE_STIPPLE_REPEAT, 0, 1);
   CHECK_GET(GL_LINE_STIPPLE_PATTERN, 0, 0x1234);
   glLineStipple(300, 1);
   CHECK_GET(GL_LINE_STIPPLE_REPEAT, 0, 256);
}

TEST(bad_values_are_refused, ON_FBO_1 | ON_COMPAT | ON_ES1)
{
   glPointSize(3);
   glLineWidth(4);
   for (int value = -1; value <= 0; value++) {
      CHECK_ERROR(glPointSize(value), GL_INVALID_VALUE);
      CHECK_ERROR(glLineWidth(value), GL_INVALID_VALUE);
   }
   CHECK_ERROR(glPointParameterf(GL_POINT_SIZE_MIN, -1), GL_INVALID_VALUE);
   CHECK_ERROR(glPointParameterf(GL_POINT_SIZE_MAX, -1), GL_INVALID_VALUE);
   CHECK_ERROR(glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, -1), GL_INVALID_VALUE);
   CHECK_GET(GL_POINT_SIZE, 0, 3);
   CHECK_GET(GL_LINE_WIDTH, 0, 4);
   CHECK_GET(GL_POINT_FADE_THRESHOLD_SIZE, 0, 1);
}

TEST(bad_names_are_refused, ON_FBO_1 | ON_COMPAT | ON_CORE)
{
   CHECK_ERROR(glPointParameterf(GL_LINE_WIDTH, 1), GL_INVALID_ENUM);
   CHECK_ERROR(glPolygonMode(GL_FRONT_AND_BACK, GL_POINTS), GL_INVALID_ENUM);
   CHECK_ERROR(glPolygonMode(GL_LINE, GL_LINE), GL_INVALID_ENUM);
   CHECK_ERROR(glHint(GL_LINE_SMOOTH_HINT, GL_LINE), GL_INVALID_ENUM);
   if (target->api == API_CORE) {
      CHECK_ERROR(glEnable(GL_POINT_SMOOTH), GL_INVALID_ENUM);
      CHECK_ERROR(glEnable(GL_LINE_STIPPLE), GL_INVALID_ENUM);
   }
}

TEST(state_cannot_change_between_begin_and_end, ON_FBO_1)
{
   float size;
   CHECK_ERROR((glBegin(GL_POINTS), glPointSize(2), glEnd()), GL_INVALID_OPERATION);
   CHECK_ERROR((glBegin(GL_POINTS), glPointParameterf(GL_POINT_SIZE_MIN, 2), glEnd()),
               GL_INVALID_OPERATION);
   CHECK_ERROR((glBegin(GL_POINTS), glGetFloatv(GL_POINT_SIZE, &size), glEnd()),
               GL_INVALID_OPERATION);
   CHECK_ERROR((glBegin(GL_LINES), glLineWidth(2), glEnd()), GL_INVALID_OPERATION);
   CHECK_ERROR((glBegin(GL_LINES), glLineStipple(2, 1), glEnd()), GL_INVALID_OPERATION);
   CHECK_GET(GL_POINT_SIZE, 0, 1);
   CHECK_GET(GL_LINE_WIDTH, 0, 1);
}
