/* SPDX-License-Identifier: MIT
 * Filled polygons: coverage, interpolation, clipping, facing, offset and stipple.
 */
#include "scene/scene.h"
#include "support/immediate.h"
#include "support/program.h"

static void
draw_triangles(struct scene *s, int count, double reach)
{
   for (int i = 0; i < count; i++) {
      scene_scatter(s, 1, 3, reach);
      scene_draw(s, GL_TRIANGLES);
   }
}

SCENE_TEST(triangle_coverage, ON_ALL | ON_COMPAT | ON_CORE | ON_ES1 | ON_ES2)
{
   scene_accumulate(s, GL_ONE);
   draw_triangles(s, 8, 90);
   draw_triangles(s, 300, 4);
}

SCENE_TEST(triangles_include_left_and_bottom_edges, ON_ALL)
{
   scene_accumulate(s, GL_ONE);
   s->state.flat = true;
   s->jitter = 0.4 / 256;
   for (int i = 0; i < 4; i++) {
      s->grid = i % 2 && s->target->samples > 1 ? 1.0 / 8 : 0.5;
      scene_scatter(s, 700, 3, 1 + i);
      scene_draw(s, GL_TRIANGLES);
   }
}

SCENE_TEST(triangles_with_multisampling_off, ON_SOME_MULTI)
{
   s->state.multisample = false;
   draw_triangles(s, 60, 25);
}

#define MESH_COLUMNS 97
#define MESH_ROWS    55

/* More than 10,000 triangles that tile the target, with many vertices on centres and samples. */
static void
draw_mesh(struct scene *s)
{
   static double at[MESH_ROWS][MESH_COLUMNS][2];
   for (int i = 0; i < MESH_ROWS * MESH_COLUMNS * 2; i++) {
      int row = i / 2 / MESH_COLUMNS, column = i / 2 % MESH_COLUMNS;
      at[row][column][i % 2] = 3 * (i % 2 ? row : column) - 4 + random_int(-4, 4) / 8.0;
   }
   for (int row = 0; row + 1 < MESH_ROWS; row++) {
      for (int i = 0; i < 2 * MESH_COLUMNS; i++) {
         const double *place = at[row + i % 2][i / 2];
         struct ref_vertex *vertex = scene_add(s, place[0], place[1]);
         vertex->restart = i == 0;
         for (int c = 0; c < 4; c++)
            vertex->color[c] = 0x60 / 255.0f;
      }
   }
   scene_accumulate(s, GL_ONE);
   scene_draw(s, GL_TRIANGLE_STRIP);
}

TEST(shared_edges_cover_each_sample_once, ON_ALL)
{
   picture_free(scene_picture(target, test_seed(), draw_mesh));
   CHECK_ALL(target, 0x60606060, 0);
}

SCENE_TEST(many_triangles_keep_draw_order, ON_SOME)
{
   s->submission = SUBMIT_ELEMENTS;
   s->state.flat = true;
   scene_scatter(s, 12000, 3, 3);
   scene_draw(s, GL_TRIANGLES);
}

SCENE_TEST(triangle_data_is_perspective_correct, ON_ALL)
{
   s->z_spread = 0.95;
   s->state.fragment.depth_test = true;
   draw_triangles(s, 12, 80);
   s->state.program = true;
   draw_triangles(s, 80, 12);
}

SCENE_TEST(every_polygon_takes_its_flat_colour, ON_SINGLE)
{
   s->state.flat = true;
   scene_accumulate(s, GL_ONE);
   for (enum submission way = SUBMIT_ARRAYS; way <= SUBMIT_LIST; way++) {
      for (GLenum mode = GL_TRIANGLES; mode <= GL_POLYGON; mode++) {
         s->submission = way;
         scene_polygons(s, mode, 20);
         scene_polygons(s, mode, 12);
         scene_draw(s, mode);
      }
   }
}

SCENE_TEST(triangles_are_clipped_by_near_and_far, ON_SOME)
{
   s->z_spread = 2;
   draw_triangles(s, 25, 60);
   s->state.flat = true;
   draw_triangles(s, 25, 30);
}

SCENE_TEST(triangles_are_clipped_by_user_planes, ON_SOME)
{
   s->z_spread = 0.9;
   for (int i = 0; i < 4; i++) {
      s->state.program = i % 2;
      scene_random_planes(s, i < 2 ? 1 : REF_MAX_PLANES);
      draw_triangles(s, 15, 70);
   }
}

SCENE_TEST(triangles_reach_behind_the_eye, ON_SINGLE)
{
   for (int i = 0; i < 20; i++) {
      scene_scatter(s, 1, 3, 40);
      float *behind = s->vertices[i % 3].position;
      behind[3] = -random_real(0, 1);
      behind[2] = behind[3] - 2;
      scene_draw(s, GL_TRIANGLES);
   }
}

SCENE_TEST(triangles_stop_at_the_viewport_and_the_scissor, ON_SOME)
{
   for (int i = 0; i < 4; i++) {
      s->state.viewport = random_box(s);
      s->state.scissor = random_box(s);
      s->state.scissor_test = i % 2;
      draw_triangles(s, 3, i < 2 ? 900 : 120);
   }
}

SCENE_TEST(culling_and_two_sided_colours, ON_SINGLE)
{
   s->state.program = true;
   s->state.paint = REF_PAINT_FACING;
   for (int i = 0; i < 16; i++) {
      s->state.polygon.cull = (GLenum[]){GL_NONE, GL_FRONT, GL_BACK, GL_FRONT_AND_BACK}[i % 4];
      s->state.polygon.front_is_clockwise = i & 4;
      s->two_sided_colors = i & 8;
      draw_triangles(s, 10, 20);
      scene_polygons(s, GL_TRIANGLE_STRIP, 15);
      scene_draw(s, GL_TRIANGLE_STRIP);
   }
}

SCENE_TEST(culling_spares_points_and_lines, ON_FBO_1)
{
   s->state.program = true;
   s->state.paint = REF_PAINT_FACING;
   s->state.polygon.cull = GL_FRONT_AND_BACK;
   s->state.polygon.front_is_clockwise = true;
   s->state.point.size = s->state.line.width = 3;
   for (GLenum mode = GL_POINTS; mode <= GL_LINES; mode++) {
      scene_scatter(s, 30, 2, 30);
      scene_draw(s, mode);
   }
}

SCENE_TEST(polygon_offset, ON_SINGLE)
{
   s->z_spread = 0.5;
   s->state.fragment.depth_test = s->state.polygon.offset_fill = true;
   s->state.fragment.depth_func = GL_ALWAYS;
   for (int i = 0; i < 20; i++) {
      s->state.polygon.offset_factor = i % 2 ? random_real(-4, 4) : 0;
      s->state.polygon.offset_units = random_real(-2000, 2000);
      scene_polygons(s, GL_TRIANGLES, 25);
      scene_draw(s, GL_TRIANGLES);
   }
}

SCENE_TEST(polygon_stipple, ON_SOME)
{
   s->state.polygon.stipple = true;
   for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < 128; i++)
         s->state.polygon.pattern[i / 4][i % 4] = random_int(0, 255);
      s->state.program = pass;
      draw_triangles(s, 8, 90);
   }
}

TEST(quads_are_cut_through_their_last_vertex, ON_FBO_1)
{
   /* Only the last vertex and the one across from it are white. */
   static const struct {
      GLenum mode;
      int corners[4][3];
   } quads[] = {
      {GL_QUADS, {{0, 0, 0}, {41, 0, 1}, {41, 41, 0}, {0, 41, 1}}},
      {GL_QUAD_STRIP, {{0, 0, 1}, {41, 0, 0}, {0, 41, 0}, {41, 41, 1}}},
   };
   for (int i = 0; i < COUNT_OF(quads); i++) {
      start_in_pixels(target);
      glBegin(quads[i].mode);
      for (int c = 0; c < 4; c++) {
         set_color(quads[i].corners[c][2] ? WHITE : BLACK);
         glVertex2iv(quads[i].corners[c]);
      }
      glEnd();
      CHECK_PIXEL(target, 20, 20, WHITE, 1);
   }
}

/* The shader shows a varying's lowest bits (OpenGL 4.6, section 14.2). */
TEST(a_triangle_moved_by_whole_pixels_keeps_its_values, ON_SINGLE)
{
   enum {
      SIDE = 64,
      RIGHT = 171,
      UP = 77,
   };
   use_new_program(NULL, "#version 330 compatibility\n"
                         "void main() {\n"
                         "   gl_FragColor = vec4(floatBitsToUint(gl_TexCoord[0]) & 255u) / 255.0;\n"
                         "}\n");
   clear_to(BLACK);
   for (int copy = 0; copy < 2; copy++) {
      glViewport(copy * RIGHT, copy * UP, SIDE, SIDE);
      glBegin(GL_TRIANGLES);
      glTexCoord4f(0.1f, 7, -3, 0.3f);
      glVertex4f(-0.875f, -0.75f, 0, 1);
      glTexCoord4f(0.9f, 2, 5, 0.3f);
      glVertex4f(1.75f, -1, 0, 2);
      glTexCoord4f(0.4f, 3, 1, 0.7f);
      glVertex4f(0.5f, 3.75f, 0, 4);
      glEnd();
   }

   struct picture picture = picture_read(target);
   CHECK(picture_sum(picture, 0) > 100, "nothing is drawn");
   for (int y = 0; y < SIDE; y++)
      CHECK(digest_bytes(picture_at(picture, 0, y), sizeof(uint8_t[SIDE][4])) ==
               digest_bytes(picture_at(picture, RIGHT, UP + y), sizeof(uint8_t[SIDE][4])),
            "row %d differs", y);
   picture_free(picture);
}
