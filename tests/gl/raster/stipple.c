/* SPDX-License-Identifier: MIT
 * The line stipple: its counter on each kind of line, and for each way to submit vertices.
 */
#include "scene/scene.h"

enum line_kind {
   THIN,
   WIDE,
   SMOOTH,
   LINE_KINDS,
};

/* With samples, all three are multisampled rectangles. */
static void
choose_line(struct scene *s, enum line_kind kind)
{
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 200;
   scene_random_stipple(s);
   s->state.line.smooth = kind == SMOOTH;
   s->state.line.width = kind == THIN ? 1 : random_width(kind == WIDE ? 1.6 : 0.6, 5);
}

static void
draw_runs(struct scene *s, GLenum mode, int runs)
{
   for (int i = 0; i < 2 * LINE_KINDS; i++) {
      choose_line(s, i % LINE_KINDS);
      for (int run = 0; run < runs; run++)
         scene_wander(s, RANDOM_PICK(2, 2, 3, 5, 9, 20), random_scale(3, 40));
      scene_draw(s, mode);
   }
}

static void
draw_strips_and_loops(struct scene *s, enum submission submission, int runs)
{
   s->submission = submission;
   draw_runs(s, GL_LINE_STRIP, runs);
   draw_runs(s, GL_LINE_LOOP, runs);
}

SCENE_TEST(stipple_resets_for_each_separate_line, ON_ALL)
{
   for (int i = 0; i < 4 * LINE_KINDS; i++) {
      choose_line(s, i % LINE_KINDS);
      scene_scatter(s, 8, 2, 50);
      scene_draw(s, GL_LINES);
   }
}

SCENE_TEST(stipple_runs_through_strips_and_loops, ON_ALL)
{
   draw_strips_and_loops(s, SUBMIT_ARRAYS, 1);
}

SCENE_TEST(stipple_counts_ties_and_tiny_segments, ON_SOME)
{
   for (int i = 0; i < 4 * LINE_KINDS; i++) {
      choose_line(s, i % LINE_KINDS);
      s->grid = i % 2 ? 0.5 : 1.0 / 256;
      for (int k = 0; k < 200; k++)
         scene_add(s, 20 + k + random_real(0, 1.5), 10 + 11 * i + random_real(0, 1.5));
      scene_draw(s, GL_LINE_STRIP);
   }
}

SCENE_TEST(stipple_factors_up_to_256, ON_SOME)
{
   for (int i = 0; i < 2 * LINE_KINDS; i++) {
      choose_line(s, i % LINE_KINDS);
      s->state.line.factor = i < LINE_KINDS ? 256 : random_int(8, 255);
      s->state.line.width = i % LINE_KINDS == WIDE ? 2 : 1;
      scene_wander(s, 60, 110);
      scene_draw(s, GL_LINE_STRIP);
   }
}

SCENE_TEST(stipple_resets_between_multi_draws, ON_SOME)
{
   draw_strips_and_loops(s, SUBMIT_ARRAYS, 3);
}

SCENE_TEST(stipple_resets_at_a_primitive_restart, ON_ALL)
{
   draw_strips_and_loops(s, SUBMIT_ELEMENTS, 3);
}

SCENE_TEST(stipple_resets_for_each_instance, ON_SOME)
{
   s->instances = 2;
   draw_strips_and_loops(s, SUBMIT_ARRAYS, 1);
   draw_strips_and_loops(s, SUBMIT_ELEMENTS, 2);
}

SCENE_TEST(stipple_resets_at_each_begin, ON_SOME)
{
   draw_strips_and_loops(s, SUBMIT_BEGIN_END, 3);
}

SCENE_TEST(stipple_in_display_lists, ON_SOME)
{
   draw_strips_and_loops(s, SUBMIT_LIST, 3);
}

SCENE_TEST(stipple_runs_past_a_late_attribute, ON_SOME)
{
   draw_strips_and_loops(s, SUBMIT_LATE_ATTRIBUTE, 1);
}

/* Back and forth over the target in `count` short segments that seldom overlap. */
static void
draw_long_run(struct scene *s, enum submission submission, GLenum mode, enum line_kind kind,
              int count)
{
   const int rows = 40;
   choose_line(s, kind);
   s->state.line.width = kind == WIDE ? 2 : 1;
   s->state.line.factor = 3;
   s->submission = submission;
   for (int i = 0; i < count; i++) {
      double progress = (double)i * rows / count;
      int row = (int)progress;
      double across = row % 2 ? row + 1 - progress : progress - row;
      scene_add(s, 5 + across * (s->target->width - 10), 4 + 3.5 * row + random_real(0, 0.7));
   }
   scene_draw(s, mode);
}

SCENE_TEST(stipple_runs_through_a_long_strip, ON_SOME)
{
   draw_long_run(s, SUBMIT_ARRAYS, GL_LINE_STRIP, THIN, s->target->samples > 1 ? 12000 : 70000);
}

SCENE_TEST(stipple_runs_through_a_long_wide_loop, ON_SINGLE)
{
   draw_long_run(s, SUBMIT_ELEMENTS, GL_LINE_LOOP, WIDE, 70000);
}

SCENE_TEST(stipple_runs_through_a_long_smooth_strip, ON_SINGLE)
{
   draw_long_run(s, SUBMIT_ARRAYS, GL_LINE_STRIP, SMOOTH, 12000);
}

SCENE_TEST(stipple_runs_through_a_long_begin_end, ON_SINGLE)
{
   draw_long_run(s, SUBMIT_BEGIN_END, GL_LINE_LOOP, THIN, 70000);
}

SCENE_TEST(stipple_runs_through_a_long_display_list, ON_SINGLE)
{
   draw_long_run(s, SUBMIT_LIST, GL_LINE_LOOP, THIN, 70000);
}

SCENE_TEST(stipple_with_many_restarts, ON_SINGLE)
{
   choose_line(s, THIN);
   s->submission = SUBMIT_ELEMENTS;
   for (int run = 0; run < 1200; run++)
      scene_wander(s, random_int(1, 20), 3);
   scene_draw(s, GL_LINE_LOOP);
}

SCENE_TEST(stipple_phase_ignores_the_scissor_and_the_viewport, ON_ALL)
{
   s->overhang = 150;
   for (int i = 0; i < 2 * LINE_KINDS; i++) {
      choose_line(s, i % LINE_KINDS);
      s->state.viewport = random_box(s);
      s->state.scissor = random_box(s);
      s->state.scissor_test = i >= LINE_KINDS;
      scene_wander(s, 40, 250);
      scene_draw(s, GL_LINE_STRIP);
   }
}
