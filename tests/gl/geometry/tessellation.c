/* SPDX-License-Identifier: MIT
 * Control and evaluation shaders, and the tessellator between them.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/capture.h"
#include "support/immediate.h"
#include "support/process.h"
#include "support/program.h"

#define VERSION "#version 400 compatibility\n"

static const char plain_vertices[] =
   VERSION "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }";
static const char plain_fragments[] = VERSION "void main() { gl_FragColor = gl_Color; }";

static void
start(const struct target *target, int patch_vertices)
{
   start_in_pixels(target);
   glPatchParameteri(GL_PATCH_VERTICES, patch_vertices);
}

static void
set_levels(float a, float b, float c, float d, float inner)
{
   glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){a, b, c, d});
   glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){inner, inner});
}

/* Returns the number of primitives. */
static long
capture_patches(GLenum primitive, int vertices)
{
   begin_new_query(GL_PRIMITIVES_GENERATED, 0);
   glBeginTransformFeedback(primitive);
   glDrawArrays(GL_PATCHES, 0, vertices);
   glEndTransformFeedback();
   return end_query(GL_PRIMITIVES_GENERATED, 0);
}

static void
use_domain(const char *layout)
{
   char source[256];
   snprintf(source, sizeof(source),
            VERSION "layout(%s) in; out vec3 at; void main() { at = gl_TessCoord; }", layout);
   use_new_pipeline((struct stages){plain_vertices, .evaluation = source, .captured = {"at"}});
}

static int
segments(double level, int spacing)
{
   const int count = (int)ceil(fmin(fmax(level, 1), spacing == 2 ? 63 : 64));
   return spacing == 1 ? count + count % 2 : spacing == 2 ? count | 1 : count;
}

/* The triangles must all turn one way and fill the domain, with each edge cut as its level says. */
static void
check_domain(GLuint buffer, bool quads, int spacing, double turn)
{
   float outer[4];
   for (int i = 0; i < 4; i++)
      outer[i] = (float)random_scale(0.5, 90);
   set_levels(outer[0], outer[1], outer[2], outer[3], (float)random_scale(1.5, 90));
   const long count = capture_patches(GL_TRIANGLES, 1);

   double total = 0;
   int on_edge[4] = {0};
   const float *p = read_capture(buffer);
   for (long i = 0; i < count; i++, p += 9) {
      const double area =
         ((p[3] - p[0]) * (double)(p[7] - p[1]) - (p[6] - p[0]) * (double)(p[4] - p[1])) / 2;
      CHECK(area * turn > -1e-6, "triangle %ld turns the wrong way", i);
      total += area * turn;

      for (long c = 0; c < 3; c++) {
         const float *a = &p[3 * c], *b = &p[3 * ((c + 1) % 3)];
         CHECK(a[2] == (quads ? 0 : 1 - a[0] - a[1]), "the third coordinate is %g", a[2]);
         for (int edge = 0; edge < 3 + quads; edge++) {
            const int axis = quads ? edge % 2 : edge;
            on_edge[edge] += a[axis] == (quads && edge >= 2) && b[axis] == a[axis];
         }
      }
   }
   CHECK(fabs(total - (quads ? 1 : 0.5)) < 1e-6, "the triangles cover %g", total);
   for (int edge = 0; edge < 3 + quads; edge++)
      CHECK(on_edge[edge] == segments(outer[edge], spacing), "level %g gives %d segments",
            outer[edge], on_edge[edge]);
}

TEST(triangles_fill_each_domain_with_each_spacing, ON_FBO_1)
{
   static const char *const spacings[] = {"equal", "fractional_even", "fractional_odd"};
   start(target, 1);
   glEnable(GL_RASTERIZER_DISCARD);
   const GLuint buffer = bind_new_capture(0, 9L * 8192);

   for (int i = 0; i < 6; i++) {
      char layout[64];
      const bool quads = i % 2, clockwise = i / 2 % 2;
      snprintf(layout, sizeof(layout), "%s, %s_spacing, %s", quads ? "quads" : "triangles",
               spacings[i / 2], clockwise ? "cw" : "ccw");
      use_domain(layout);
      for (int round = 0; round < 10; round++)
         check_domain(buffer, quads, i / 2, clockwise ? -1 : 1);
   }
}

TEST(levels_are_clamped_or_discard_the_patch, ON_FBO_1)
{
   static const struct {
      float outer, inner;
      long points;
   } cases[] = {
      {1, 1, 4},
      {1e-9f, -5, 4},
      {1, NAN, 4},
      {3, 3, 16},
      {1e30f, INFINITY, 4225},
      {INFINITY, 64, 4225},
      {0, 9, 0},
      {-1, 9, 0},
      {NAN, 9, 0},
   };
   start(target, 1);
   bind_new_capture(0, 3);
   use_domain("quads, point_mode");
   for (int i = 0; i < COUNT_OF(cases); i++) {
      const float outer = cases[i].outer;
      set_levels(outer, outer, outer, outer, cases[i].inner);
      const long points = capture_patches(GL_POINTS, 3);
      CHECK(points == 3 * cases[i].points, "case %d gives %ld points", i, points);
   }
}

static struct picture
draw_random(const struct target *target, GLenum mode, int pairs, bool halves)
{
   random_seed(test_seed());
   clear_to(BLACK);
   glBegin(mode);
   for (int i = 0; i < pairs; i++) {
      const int x0 = random_int(-9, target->width), y0 = random_int(-9, target->height);
      const int x1 = x0 + random_int(-20, 20), y1 = y0 + random_int(-20, 20);
      set_color(random_bits());
      glVertex2d(x0 + 0.25, y0 + 0.25);
      for (int k = 0; halves && k < (mode == GL_LINES ? 2 : 1); k++)
         glVertex2d((x0 + x1) / 2.0 + 0.25, (y0 + y1) / 2.0 + 0.25);
      glVertex2d(x1 + 0.25, y1 + 0.25);
   }
   glEnd();
   return picture_read(target);
}

static void
check_halved_lines(const struct target *target, GLenum mode, bool has_geometry)
{
   const bool points = mode == GL_POINTS;
   char evaluation[512], geometry[512];
   snprintf(evaluation, sizeof(evaluation),
            VERSION "layout(isolines%s) in; void main() { gl_FrontColor = gl_in[1].gl_FrontColor;\n"
                    "gl_Position = gl_ModelViewProjectionMatrix *\n"
                    "   mix(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_TessCoord.x); }",
            points ? ", point_mode" : "");
   snprintf(geometry, sizeof(geometry),
            VERSION
            "layout(%s) in; layout(%s, max_vertices = 2) out;\n"
            "void main() { for (int i = 0; i < gl_in.length(); i++) {\n"
            "   gl_Position = gl_in[i].gl_Position; gl_FrontColor = gl_in[i].gl_FrontColor;\n"
            "   EmitVertex(); } }",
            points ? "points" : "lines", points ? "points" : "line_strip");

   use_new_program(plain_vertices, plain_fragments);
   const struct picture wanted = draw_random(target, mode, 1500, true);
   use_new_pipeline(
      (struct stages){VERSION "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color; }",
                      NULL, evaluation, has_geometry ? geometry : NULL, plain_fragments});
   const struct picture got = draw_random(target, GL_PATCHES, 1500, false);
   CHECK(picture_sum(wanted, 0) > 0, "the test drew nothing");
   CHECK_SAME(got, wanted, "tessellation changes the picture");
   picture_free(got);
   picture_free(wanted);
}

TEST(isolines_and_their_points_keep_the_rules_and_their_order, ON_FBO_1 | ON_WINDOW_4)
{
   start(target, 2);
   set_levels(1, 2, 0, 0, 0);
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glEnable(GL_LINE_STIPPLE);
   glLineStipple(2, 0x3f17);
   glLineWidth(2.75f);
   glPointSize(3.5f);
   for (int smooth = 0; smooth < 2; smooth++) {
      check_halved_lines(target, GL_POINTS, smooth);
      check_halved_lines(target, GL_LINES, !smooth);
      glEnable(GL_POINT_SMOOTH);
      glEnable(GL_LINE_SMOOTH);
   }
}

/* So many that the store of patches fills several times. */
TEST(invocations_see_each_other_after_a_barrier, ON_FBO_1)
{
   enum {
      PATCHES = 20000,
      IN = 5,
      OUT = 32,
   };
   start(target, IN);
   glEnable(GL_RASTERIZER_DISCARD);
   use_new_pipeline((struct stages){
      VERSION "out float given; void main() { given = gl_VertexID % 1000; }",
      VERSION
      "layout(vertices = 32) out; in float given[]; out float own[]; patch out float some[3];\n"
      "void main() { int id = gl_InvocationID;\n"
      "   float kept[2] = float[2](0.0, 0.0); kept[id & 1] = id; bool third = id % 3 == 0;\n"
      "   own[gl_InvocationID] = given[id % gl_PatchVerticesIn] + id; barrier();\n"
      "   float next = own[(id + 1) % 32]; barrier();\n"
      "   own[gl_InvocationID] = next + kept[gl_PrimitiveID & 1] + (third ? 0.5 : 0.0);\n"
      "   if (id < 3) some[id] = gl_PrimitiveID + id;\n"
      "   if (id < 2) gl_TessLevelOuter[id] = 1 + id * (gl_PrimitiveID % 3); }",
      VERSION
      "layout(isolines, point_mode) in; in float own[]; patch in float some[3]; out vec4 got;\n"
      "void main() { got = vec4(own[gl_PrimitiveID % 32], own[31], some[gl_PrimitiveID % 3],\n"
      "   gl_TessLevelOuter[1] + 100 * gl_PatchVerticesIn); }",
      .captured = {"got"}});
   const GLuint buffer = bind_new_capture(0, 4L * 4 * PATCHES);
   capture_patches(GL_POINTS, IN * PATCHES + IN - 1);

   const float *got = read_capture(buffer);
   for (int patch = 0; patch < PATCHES; patch++) {
      float own[OUT];
      for (int id = 0; id < OUT; id++) {
         const int next = (id + 1) % OUT;
         own[id] = (float)((patch * IN + next % IN) % 1000 + next + (id % 2 == patch % 2) * id) +
                   (id % 3 ? 0 : 0.5f);
      }
      for (int point = 0; point < 2 + patch % 3; point++, got += 4)
         CHECK(got[0] == own[patch % OUT] && got[1] == own[OUT - 1] &&
                  got[2] == patch + patch % 3 && got[3] == 1 + patch % 3 + 100 * OUT,
               "patch %d has %g %g %g %g", patch, got[0], got[1], got[2], got[3]);
   }
   CHECK(*got == UNTOUCHED, "an incomplete patch was drawn");
}

TEST(an_index_out_of_range_stays_in_its_array, ON_FBO_1)
{
   start(target, 3);
   glEnable(GL_RASTERIZER_DISCARD);
   const GLuint program = use_new_pipeline((struct stages){
      VERSION "out float given; void main() { given = gl_VertexID; }",
      VERSION "layout(vertices = 2) out; in float given[]; out float own[]; uniform int far;\n"
              "patch out float some[2];\n"
              "void main() { own[gl_InvocationID] = given[far]; some[far] = 5.0;\n"
              "   gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1.0; }",
      VERSION "layout(isolines) in; in float own[]; uniform int far; patch in float some[2];\n"
              "out vec3 got; void main() { got = vec3(own[far], own[1], some[far]); }",
      .captured = {"got"}});
   const GLuint buffer = bind_new_capture(0, 12);

   static const int indices[] = {-1, 3, 1 << 28, INT32_MIN};
   for (int i = 0; i < COUNT_OF(indices); i++) {
      glUniform1i(glGetUniformLocation(program, "far"), indices[i]);
      CHECK(capture_patches(GL_LINES, 6) == 2, "the patches are lost");
      const float *got = read_capture(buffer);
      CHECK(got[0] == 2 && got[1] == 2 && got[2] == 5 && got[9] == 5, "index %d gives %g %g %g",
            indices[i], got[0], got[1], got[2]);
   }
}

/* Three million triangles, each layer of which covers every pixel once. */
TEST(the_highest_levels_take_bounded_memory, ON_FBO_1)
{
   enum {
      LAYERS = 400
   };
   start(target, 1);
   set_levels(64, 64, 64, 64, 64);
   use_new_pipeline((struct stages){
      plain_vertices, NULL,
      VERSION
      "layout(quads) in; void main() { gl_Position = vec4(gl_TessCoord.xy * 2 - 1, 0, 1); }",
      NULL, VERSION "void main() { gl_FragColor = vec4(gl_PrimitiveID % 2) / 255.0; }"});
   blend_additively();
   glDrawArrays(GL_PATCHES, 0, 1);
   glFinish();

   const long before = process_status("VmHWM");
   glDrawArrays(GL_PATCHES, 0, LAYERS);
   CHECK_ALL(target, LAYERS / 2 * 0x01010101u, 0);
   check_peak_growth(before, 120 << 10);
}

TEST(es_has_bounding_boxes_and_sized_points, ON_FBO_1 | ON_ES2)
{
   use_new_pipeline((struct stages){
      "#version 320 es\n void main() {}",
      "#version 320 es\n layout(vertices = 1) out; patch out highp vec4 corner;\n"
      "void main() { gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1.0;\n"
      "   gl_BoundingBox[0] = vec4(-1, -1, -1, 1); gl_BoundingBox[1] = vec4(1);\n"
      "   corner = gl_BoundingBox[0]; }",
      "#version 320 es\n#extension GL_OES_tessellation_point_size : require\n"
      "layout(isolines, point_mode) in; patch in highp vec4 corner;\n"
      "void main() { gl_Position = vec4(corner.xy * (0.5 - gl_TessCoord.x), 0, 1);\n"
      "   gl_PointSize = 2.0 + 2.0 * gl_TessCoord.x; }",
      NULL, "#version 320 es\n out lowp vec4 color; void main() { color = vec4(1); }"});
   clear_to(BLACK);
   glViewport(0, 0, 40, 40);
   glDrawArrays(GL_PATCHES, 0, 3);
   CHECK_BOX(target, 9, 9, 2, 2, WHITE, 0);
   CHECK_BOX(target, 28, 28, 4, 4, WHITE, 0);
   CHECK(target_sum(target, 0) == 20, "the points cover %g pixels", target_sum(target, 0));
}
