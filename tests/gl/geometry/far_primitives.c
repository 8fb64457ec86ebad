/* SPDX-License-Identifier: MIT
 * A primitive whose vertices are as far away as a float allows looks like one that ends just
 * outside the view. Its edges have slopes that put no pixel's centre on a tie.
 */
#include <stdlib.h>

#include "support/immediate.h"
#include "support/program.h"

#define SIDE 128

/* Within the guard band, so that the clipper has no part in the picture that is wanted. */
#define NEARBY 16

/* Times any coordinate below, each is exact and finite. */
static const float distances[] = {0x1p10f, 0x1.234p17f, 0x1p26f, 0x1.fedp41f, 0x1p70f, 0x1.f1p125f};

struct shape {
   const char *name;
   GLenum mode;
   int count;
   struct {
      float far[2], near[2]; /* the vertex is at far * distance + near */
   } vertices[4];
};

static const struct shape lines[] = {
   {"level", GL_LINES, 2, {{{-1, 0}, {0, 0.2578125f}}, {{4, 0}, {0, 0.2578125f}}}},
   {"upright", GL_LINES, 2, {{{0, 3}, {-0.4921875f, 0}}, {{0, -4}, {-0.4921875f, 0}}}},
   {"slanted", GL_LINES, 2, {{{-4, -3}}, {{2, 1.5f}}}},
   {"steep", GL_LINES, 2, {{{-3, 4}}, {{3, -4}}}},
   {"a ray", GL_LINES, 2, {{{0, 0}, {-0.5f, -0.375f}}, {{4, 3}}}},
   {"a ray backwards", GL_LINES, 2, {{{-4, 3}}, {{0, 0}, {0.5f, -0.375f}}}},
};

static const struct shape polygons[] = {
   {"a half plane", GL_TRIANGLES, 3, {{{-4, -3}}, {{3, -4}}, {{2, 1.5f}}}},
   {"a wedge", GL_TRIANGLES, 3, {{{0, 0}}, {{4, -3}}, {{3, 4}}}},
   {"everything", GL_TRIANGLES, 3, {{{-1, -1}}, {{3, -1}}, {{-1, 4}}}},
   {"a band",
    GL_QUADS,
    4,
    {{{-3, 0}, {0, -0.2578125f}},
     {{4, 0}, {0, -0.2578125f}},
     {{4, 0}, {0, 0.5078125f}},
     {{-3, 0}, {0, 0.5078125f}}}},
};

/* Each fragment shows its place, interpolated in both ways, and its depth. The user plane crosses
 * the view, and the near and far planes lie just outside it. The clamp keeps the linker from moving
 * the addition to the vertices, where rounding would lose it.
 */
static void
start(void)
{
   glViewport(0, 0, SIDE, SIDE);
   use_new_program("#version 130\n"
                   "out float x; noperspective out float y;\n"
                   "void main() {\n"
                   "   x = gl_Vertex.x; y = gl_Vertex.y;\n"
                   "   gl_Position = vec4(x, y, 0.5 * x, 1);\n"
                   "   gl_ClipDistance[0] = -x;\n"
                   "}\n",
                   "#version 130\n"
                   "in float x; noperspective in float y;\n"
                   "void main() {\n"
                   "   vec2 place = clamp(vec2(x, y), -2.0, 2.0);\n"
                   "   gl_FragColor = vec4(place * 0.4 + 0.5, gl_FragCoord.z, 1);\n"
                   "}\n");
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE);
}

static struct picture
draw_shape(const struct target *target, const struct shape *shape, float distance)
{
   clear_to(BLACK);
   glBegin(shape->mode);
   for (int i = 0; i < shape->count; i++) {
      const float *far = shape->vertices[i].far, *near = shape->vertices[i].near;
      glVertex2f(far[0] * distance + near[0], far[1] * distance + near[1]);
   }
   glEnd();
   return picture_read(target);
}

static void
check_close(struct picture got, struct picture wanted, const char *name, float scale)
{
   const int slack = 3;
   for (int i = 0; i < got.width * got.height; i++) {
      for (int c = 0; c < 4; c++) {
         CHECK(abs(got.pixels[i][c] - wanted.pixels[i][c]) <= slack,
               "%s at %a: pixel (%d, %d) has %d in channel %d, not %d", name, scale, i % got.width,
               i / got.width, got.pixels[i][c], c, wanted.pixels[i][c]);
      }
   }
   picture_free(got);
}

/* Returns how much was drawn. */
static double
check_shapes(const struct target *target, const struct shape *shapes, int count)
{
   double drawn = 0;
   for (int i = 0; i < count; i++) {
      const struct picture wanted = draw_shape(target, &shapes[i], NEARBY);
      drawn += picture_sum(wanted, 3);
      for (int k = 0; k < COUNT_OF(distances); k++)
         check_close(draw_shape(target, &shapes[i], distances[k]), wanted, shapes[i].name,
                     distances[k]);
      picture_free(wanted);
   }
   return drawn;
}

/* With and without the planes that come before the guard band's. */
static void
check_with_each_plane(const struct target *target, const struct shape *shapes, int count)
{
   for (int planes = 0; planes < 3; planes++) {
      (planes == 0 ? glEnable : glDisable)(GL_DEPTH_CLAMP);
      (planes == 2 ? glEnable : glDisable)(GL_CLIP_DISTANCE0);
      CHECK(check_shapes(target, shapes, count) > SIDE, "little was drawn");
   }
}

TEST(far_lines_are_where_near_ones_are, ON_SINGLE)
{
   start();
   for (int kind = 0; kind < 3; kind++) {
      glLineWidth(kind ? 3 : 1);
      (kind == 2 ? glEnable : glDisable)(GL_LINE_SMOOTH);
      check_with_each_plane(target, lines, COUNT_OF(lines));
   }
}

TEST(a_ray_is_stippled_from_its_start, ON_SINGLE)
{
   start();
   glEnable(GL_LINE_STIPPLE);
   glLineStipple(2, 0x3f07);
   CHECK(check_shapes(target, &lines[4], 1) > SIDE / 4.0, "little was drawn");
}

TEST(far_polygons_are_where_near_ones_are, ON_SINGLE)
{
   start();
   check_with_each_plane(target, polygons, COUNT_OF(polygons));
}

TEST(far_outlines_are_where_near_ones_are, ON_SINGLE)
{
   start();
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   glEnable(GL_LINE_SMOOTH);
   check_with_each_plane(target, polygons, COUNT_OF(polygons));
}

static struct picture
draw_scaled(const struct target *target, GLenum mode, float scale)
{
   static const float vertices[][4] = {{-0.5f, -0.25f, 0, 1},     {0.25f, -0.25f, 0.25f, 0.5f},
                                       {0.125f, 0.75f, 0, 0.75f}, {-0.75f, 0.25f, 0, 1},
                                       {1, 0.5f, -1, 0.5f},       {-1, 1, 0, -0.5f}};
   clear_to(BLACK);
   glBegin(mode);
   for (int i = 0; i < COUNT_OF(vertices); i++) {
      const float *v = vertices[i];
      set_color(i % 3 == 0 ? RED : i % 3 == 1 ? GREEN : BLUE);
      glVertex4f(v[0] * scale, v[1] * scale, v[2] * scale, v[3] * scale);
   }
   glEnd();
   return picture_read(target);
}

TEST(the_scale_of_homogeneous_coordinates_does_not_show, ON_SOME)
{
   static const GLenum modes[] = {GL_POINTS, GL_LINE_LOOP, GL_TRIANGLES};
   static const float scales[] = {0x1p-110f, 0x1p-70f, 0x1p70f, 0x1p127f};
   for (int i = 0; i < COUNT_OF(modes); i++) {
      const struct picture wanted = draw_scaled(target, modes[i], 1);
      CHECK(picture_sum(wanted, 3) > 1, "little was drawn");
      for (int k = 0; k < COUNT_OF(scales); k++)
         check_close(draw_scaled(target, modes[i], scales[k]), wanted, "scaled", scales[k]);
      picture_free(wanted);
   }
}

/* In perspective, all but the last pixels take the near end's colour. */
TEST(a_line_to_the_horizon_keeps_its_colours, ON_SINGLE)
{
   const float row = 1.0f / SIDE;
   glViewport(0, 0, SIDE, SIDE);
   glEnable(GL_LINE_SMOOTH);
   use_new_program(NULL, "void main() { gl_FragColor = gl_Color.r <= 1.0 && gl_Color.r >= 0.0 ?\n"
                         "   vec4(gl_Color.r, 1, 0, 1) : vec4(0, 0, 1, 1); }");
   for (int i = 0; i < 2 * COUNT_OF(distances); i++) {
      clear_to(BLACK);
      glBegin(GL_LINES);
      for (int end = 0; end < 2; end++) {
         const bool is_far = end == i % 2;
         const float w = is_far ? distances[i / 2] * 0x1p2f : 0x1p-20f;
         set_color(is_far ? WHITE : GREEN);
         glVertex4f((is_far ? 0.5f + 0.5f * row : -0.5f) * w, row * w, 0, w);
      }
      glEnd();
      CHECK_BOX(target, SIDE / 4, SIDE / 2, SIDE / 2, 1, GREEN, 1);
      const struct picture picture = picture_read(target);
      CHECK(picture_sum(picture, 2) == 0, "a colour is beyond those of the ends");
      picture_free(picture);
   }
}

/* The depth, the user plane and the varying all slope along both axes, so only an exact sum finds
 * their small values where two planes meet. All is exact in floats.
 */
TEST(planes_meet_where_they_should_in_a_far_triangle, ON_SINGLE)
{
   static const struct shape triangle = {
      "a sloping triangle", GL_TRIANGLES, 3, {{{-3, -2}}, {{3.5f, -1}}, {{-0.5f, 3}}}};
   glViewport(0, 0, SIDE, SIDE);
   glEnable(GL_CLIP_DISTANCE0);
   use_new_program("#version 130\n"
                   "out float slope;\n"
                   "void main() {\n"
                   "   slope = dot(gl_Vertex.xy, vec2(0.625, -0.375));\n"
                   "   gl_Position = vec4(gl_Vertex.xy, dot(gl_Vertex.xy, vec2(0.75, 0.5)), 1);\n"
                   "   gl_ClipDistance[0] = dot(gl_Vertex.xy, vec2(-0.5, 0.375));\n"
                   "}\n",
                   "#version 130\n"
                   "in float slope;\n"
                   "void main() { gl_FragColor = vec4(abs(slope), gl_FragCoord.z, 0, 1); }\n");
   CHECK(check_shapes(target, &triangle, 1) > SIDE * SIDE / 4.0, "little was drawn");
}

/* A floor at y = -1, seen from the origin. Each fragment shows its place on it. */
static struct picture
draw_to_the_horizon(const struct target *target, GLenum mode, int first, float distance)
{
   const float corners[][2] = {{0.25f, 0.75f}, {-distance, distance}, {distance / 2, distance}};
   const int count = mode == GL_LINES ? 2 : 3;
   clear_to(BLACK);
   glEnable(GL_SCISSOR_TEST);
   glBegin(mode);
   for (int i = 0; i < count; i++)
      glVertex2fv(corners[(first + i) % count]);
   glEnd();
   glDisable(GL_SCISSOR_TEST);
   return picture_read(target);
}

TEST(huge_varyings_at_the_horizon_leave_those_nearby_alone, ON_SINGLE)
{
   glViewport(0, 0, SIDE, SIDE);
   glScissor(0, 0, SIDE, SIDE / 3);
   use_new_program("#version 130\n"
                   "out vec2 place; noperspective out float across;\n"
                   "void main() {\n"
                   "   place = gl_Vertex.xy; across = place.x / place.y;\n"
                   "   gl_Position = vec4(place.x, -0.75, 0, place.y);\n"
                   "}\n",
                   "#version 130\n"
                   "in vec2 place; noperspective in float across;\n"
                   "void main() { gl_FragColor = abs(vec4(place / 3.0, across, 1)); }\n");
   for (int i = 0; i < 4; i++) {
      const GLenum mode = i < 2 ? GL_LINES : GL_TRIANGLES;
      const struct picture wanted = draw_to_the_horizon(target, mode, 0, 0x1p18f);
      CHECK(picture_sum(wanted, 1) > SIDE / 16.0, "little was drawn");
      for (int k = 2; k + 1 < COUNT_OF(distances); k++)
         check_close(draw_to_the_horizon(target, mode, i % 2, distances[k]), wanted, "a floor",
                     distances[k]);
      picture_free(wanted);
   }
}
