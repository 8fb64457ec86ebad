/* SPDX-License-Identifier: MIT
 * Polygons drawn as outlines and as corner points.
 */
#include "scene/scene.h"
#include "support/immediate.h"

static const GLenum polygon_modes[] = {GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN,
                                       GL_QUADS,     GL_QUAD_STRIP,     GL_POLYGON};

static void
set_modes(struct scene *s, GLenum front, GLenum back)
{
   s->state.polygon.mode[0] = front;
   s->state.polygon.mode[1] = back;
}

static void
draw_polygons(struct scene *s, int runs, bool hide_edges)
{
   for (int i = 0; i < COUNT_OF(polygon_modes); i++) {
      for (int run = 0; run < runs; run++)
         scene_polygons(s, polygon_modes[i], random_real(15, 50));
      for (int k = 0; k < s->count && hide_edges; k++)
         s->vertices[k].edge = random_int(0, 2) > 0;
      scene_draw_if_decidable(s, polygon_modes[i]);
   }
}

SCENE_TEST(outlines_show_no_diagonals, ON_ALL)
{
   set_modes(s, GL_LINE, GL_LINE);
   scene_accumulate(s, GL_ONE);
   s->z_spread = 0.9;
   draw_polygons(s, 2, false);
   s->state.line.width = 3;
   draw_polygons(s, 1, false);
   s->state.line.smooth = true;
   scene_accumulate(s, GL_SRC_ALPHA);
   draw_polygons(s, 1, false);
}

SCENE_TEST(corner_points, ON_ALL)
{
   set_modes(s, GL_POINT, GL_POINT);
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 160;
   for (int i = 0; i < 6; i++) {
      s->state.point.size = random_width(1, 9);
      s->state.point.smooth = i % 3 == 1;
      s->state.point.sprite = i % 3 == 2;
      draw_polygons(s, 1, i >= 3);
   }
}

SCENE_TEST(corner_points_are_attenuated_and_fade, ON_SOME)
{
   set_modes(s, GL_POINT, GL_POINT);
   s->z_spread = 0.9;
   s->state.point.size = 10;
   s->state.point.attenuation[2] = 5;
   s->state.point.fade_threshold = 6;
   draw_polygons(s, 1, false);
   draw_polygons(s, 1, false);
}

SCENE_TEST(edge_flags_hide_edges, ON_SOME)
{
   set_modes(s, GL_LINE, GL_LINE);
   scene_accumulate(s, GL_ONE);
   for (enum submission way = SUBMIT_ARRAYS; way <= SUBMIT_BEGIN_END; way++) {
      s->submission = way;
      s->state.program = way == SUBMIT_ELEMENTS;
      draw_polygons(s, 1, true);
   }
}

SCENE_TEST(outlines_and_corners_take_the_flat_colour, ON_SOME)
{
   s->state.flat = true;
   s->state.point.size = 5;
   set_modes(s, GL_LINE, GL_LINE);
   draw_polygons(s, 2, false);
   set_modes(s, GL_POINT, GL_POINT);
   draw_polygons(s, 2, false);
}

SCENE_TEST(facing_chooses_the_mode_and_the_colour, ON_SOME)
{
   s->state.program = s->state.flat = true;
   s->state.paint = REF_PAINT_FACING;
   s->state.point.size = 4;
   for (int i = 0; i < 6; i++) {
      set_modes(s, GL_POINT + i % 3, GL_POINT + (i + 1) % 3);
      s->two_sided_colors = i >= 3;
      s->state.polygon.front_is_clockwise = random_bool();
      draw_polygons(s, 1, false);
   }
}

SCENE_TEST(outlines_and_corners_are_culled, ON_SINGLE)
{
   set_modes(s, GL_LINE, GL_POINT);
   s->state.point.size = 3;
   for (int i = 0; i < 3; i++) {
      s->state.polygon.cull = (GLenum[]){GL_FRONT, GL_BACK, GL_FRONT_AND_BACK}[i];
      draw_polygons(s, 3, false);
   }
}

SCENE_TEST(offset_follows_the_polygon_mode, ON_SINGLE)
{
   struct ref_polygon_state *polygon = &s->state.polygon;
   s->state.flat = s->state.fragment.depth_test = true;
   s->state.fragment.depth_func = GL_ALWAYS;
   s->state.point.size = 3;
   for (int i = 0; i < 6; i++) {
      GLenum mode = GL_POINT + i % 2;
      set_modes(s, mode, mode);
      polygon->offset_point = (mode == GL_POINT) == (i < 4);
      polygon->offset_line = (mode == GL_LINE) == (i < 4);
      polygon->offset_fill = i >= 4;
      polygon->offset_factor = random_real(-8, 8);
      polygon->offset_units = random_real(-900, 900);
      s->slope[0] = random_real(-0.002, 0.002);
      s->slope[1] = random_real(-0.002, 0.002);
      draw_polygons(s, 1, false);
   }
}

static void
draw_stippled(struct scene *s, enum submission submission, int runs, bool hide_edges)
{
   set_modes(s, GL_LINE, GL_LINE);
   scene_accumulate(s, GL_SRC_ALPHA);
   s->brightest = 200;
   s->submission = submission;
   for (int i = 0; i < 3; i++) {
      scene_random_stipple(s);
      s->state.line.width = i ? 2 : 1;
      s->state.line.smooth = i == 2;
      draw_polygons(s, runs, hide_edges);
   }
}

SCENE_TEST(outline_stipple_starts_at_each_polygon, ON_ALL)
{
   draw_stippled(s, SUBMIT_ARRAYS, 1, false);
}

SCENE_TEST(outline_stipple_skips_hidden_edges, ON_SOME)
{
   draw_stippled(s, SUBMIT_ELEMENTS, 2, true);
}

SCENE_TEST(outlines_between_begin_and_end, ON_SINGLE)
{
   draw_stippled(s, SUBMIT_BEGIN_END, 2, true);
}

SCENE_TEST(outlines_in_display_lists, ON_SINGLE)
{
   draw_stippled(s, SUBMIT_LIST, 2, true);
}

SCENE_TEST(outlines_with_a_late_attribute, ON_SINGLE)
{
   draw_stippled(s, SUBMIT_LATE_ATTRIBUTE, 1, false);
}

SCENE_TEST(polygon_stipple_spares_outlines, ON_FBO_1)
{
   s->state.polygon.stipple = true;
   set_modes(s, GL_LINE, GL_POINT);
   draw_polygons(s, 2, false);
}

SCENE_TEST(many_outlines, ON_SINGLE)
{
   set_modes(s, GL_LINE, GL_LINE);
   scene_random_stipple(s);
   for (int i = 0; i < 3500; i++)
      scene_polygons(s, GL_QUADS, 3);
   for (int i = 0; i < s->count; i++)
      s->vertices[i].restart = false;
   scene_draw(s, GL_QUADS);
}

static void
draw_huge_polygon(struct scene *s, enum submission submission)
{
   const int side = 8000;
   set_modes(s, GL_LINE, GL_LINE);
   scene_accumulate(s, GL_ONE);
   scene_random_stipple(s);
   s->submission = submission;
   for (int i = 0; i < 4 * side; i++) {
      /* Round a rectangle. */
      double t = (double)(i % side) / side;
      const double at[4][2] = {{t, 0}, {1, t}, {1 - t, 1}, {0, 1 - t}};
      scene_add(s, 10.3 + 250 * at[i / side][0], 10.3 + 125 * at[i / side][1]);
   }
   scene_draw(s, GL_POLYGON);
}

SCENE_TEST(huge_polygon_outline, ON_SINGLE)
{
   draw_huge_polygon(s, SUBMIT_ARRAYS);
}

SCENE_TEST(huge_polygon_outline_between_begin_and_end, ON_SINGLE)
{
   draw_huge_polygon(s, SUBMIT_BEGIN_END);
}

SCENE_TEST(the_viewport_adds_no_edge_to_an_outline, ON_SOME)
{
   s->state.viewport = random_box(s);
   draw_stippled(s, SUBMIT_ARRAYS, 2, false);
}

/* Flat polygons, so that each plane cuts off one piece and adds one edge. */
static void
draw_clipped_outlines(struct scene *s, GLenum mode)
{
   set_modes(s, GL_LINE, GL_LINE);
   scene_accumulate(s, GL_ONE);
   for (int i = 0; i < 40; i++) {
      s->slope[0] = random_real(-0.015, 0.015);
      s->slope[1] = random_real(-0.015, 0.015);
      scene_random_planes(s, i % 2);
      scene_polygons(s, mode, 40);
      s->count = mode == GL_TRIANGLES ? 3 : s->count;
      scene_draw_if_decidable(s, mode);
   }
}

SCENE_TEST(clipping_adds_edges_to_a_triangle, ON_SOME)
{
   draw_clipped_outlines(s, GL_TRIANGLES);
}

SCENE_TEST(clipping_adds_edges_to_a_polygon, ON_SINGLE)
{
   s->state.flat = true;
   draw_clipped_outlines(s, GL_POLYGON);
}

TEST(corner_points_reach_beyond_the_viewport, ON_SINGLE)
{
   start_in_pixels(target);
   glViewport(20, 0, target->width, target->height);
   glPointSize(8);
   glPolygonMode(GL_FRONT, GL_POINT);
   draw_box(1, 10, 30, 30, 0);
   CHECK_BOX(target, 17, 6, 8, 8, WHITE, 0);
}
