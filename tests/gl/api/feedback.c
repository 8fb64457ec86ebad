/* SPDX-License-Identifier: MIT
 * The feedback and selection render modes (OpenGL 2.1, sections 5.2 and 5.3).
 */
#include <math.h>
#include <stdio.h>

#include "support/immediate.h"
#include "support/program.h"
#include "support/storage.h"

#define POLYGON GL_POLYGON_TOKEN, 3
#define RESET   GL_LINE_RESET_TOKEN
#define LINE    GL_LINE_TOKEN
#define POINT   GL_POINT_TOKEN

/* Leaves feedback mode, and compares the whole buffer. */
#define CHECK_FEEDBACK(...)                                                                        \
   CHECK(fed_back((const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__}))),       \
         "feedback returned other values")

static float values[1 << 16];

static void
start(GLenum type)
{
   glFeedbackBuffer(COUNT_OF(values), type, values);
   glRenderMode(GL_FEEDBACK);
}

static bool
fed_back(const double *wanted, int count)
{
   const int got = glRenderMode(GL_RENDER);
   bool same = got == count;
   for (int i = 0; same && i < count; i++)
      same = fabs(values[i] - wanted[i]) < 1e-3;
   for (int i = 0; !same && i < got; i++)
      printf("%g%c", values[i], i == got - 1 ? '\n' : ' ');
   return same;
}

/* The first corners of a counter-clockwise square: red, green, blue and white. */
static void
draw_corners(GLenum mode, int count)
{
   glBegin(mode);
   for (int i = 0; i < count; i++) {
      set_color((uint32_t[]){RED, GREEN, BLUE, WHITE}[i]);
      glVertex2i(i == 1 || i == 2 ? 30 : 10, i < 2 ? 20 : 40);
   }
   glEnd();
}

static int
count_tokens(GLenum token, int count)
{
   int found = 0;
   for (int i = 0; i < count; i++)
      found += values[i] == (float)token;
   return found;
}

static void
draw_far_point(GLenum type)
{
   start(type);
   glBegin(GL_POINTS);
   glColor4f(0.25f, 0.5f, 0.75f, 1);
   glTexCoord4f(1, 2, 3, 4);
   glVertex4f(20, 60, 1, 2);
   glEnd();
}

TEST(feedback_types, ON_SINGLE)
{
   start_in_pixels(target);
   glPointSize(1024);
   draw_far_point(GL_2D);
   CHECK_FEEDBACK(POINT, 10, 30);
   draw_far_point(GL_3D);
   CHECK_FEEDBACK(POINT, 10, 30, 0.75);
   draw_far_point(GL_3D_COLOR);
   CHECK_FEEDBACK(POINT, 10, 30, 0.75, 0.25, 0.5, 0.75, 1);
   draw_far_point(GL_3D_COLOR_TEXTURE);
   CHECK_FEEDBACK(POINT, 10, 30, 0.75, 0.25, 0.5, 0.75, 1, 1, 2, 3, 4);
   draw_far_point(GL_4D_COLOR_TEXTURE);
   CHECK_FEEDBACK(POINT, 10, 30, 0.75, 2, 0.25, 0.5, 0.75, 1, 1, 2, 3, 4);
   CHECK_ALL(target, BLACK, 0);
}

TEST(feedback_transforms_texture_coordinates, ON_FBO_1)
{
   start_in_pixels(target);
   draw_point(-5, -5);
   glMatrixMode(GL_TEXTURE);
   glScalef(2, 3, 1);
   draw_far_point(GL_3D_COLOR_TEXTURE);
   CHECK_FEEDBACK(POINT, 10, 30, 0.75, 0.25, 0.5, 0.75, 1, 2, 6, 3, 4);

   glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
   glEnable(GL_TEXTURE_GEN_S);
   draw_far_point(GL_3D_COLOR_TEXTURE);
   CHECK_FEEDBACK(POINT, 10, 30, 0.75, 0.25, 0.5, 0.75, 1, 40, 6, 3, 4);
}

TEST(feedback_clamps_colors_before_clipping, ON_SINGLE)
{
   start_in_pixels(target);
   for (int clamp = 1; clamp >= 0; clamp--) {
      glClampColor(GL_CLAMP_VERTEX_COLOR, clamp);
      start(GL_3D_COLOR);
      glBegin(GL_LINES);
      glColor4f(3, -1, 0.5f, 1);
      glVertex2i(10, 10);
      glColor4f(0, 0, 0.5f, 1);
      glVertex2i(-10, 10);
      glEnd();
      CHECK_FEEDBACK(RESET, 10, 10, 0.5, clamp ? 1 : 3, clamp ? 0 : -1, 0.5, 1, 0, 10, 0.5,
                     clamp ? 0.5 : 1.5, clamp ? 0 : -0.5, 0.5, 1);
   }
}

TEST(feedback_chooses_the_side, ON_SINGLE)
{
   start_in_pixels(target);
   glEnable(GL_LIGHTING);
   glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){0, 0, 0, 1});
   glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){3, 0, 0, 1});
   glMaterialfv(GL_BACK, GL_EMISSION, (float[]){0, 2, 0, 1});

   for (int i = 0; i < 4; i++) {
      const int two_sided = i & 1, back = i == 3;
      glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, two_sided);
      glFrontFace(i & 2 ? GL_CW : GL_CCW);
      start(GL_3D_COLOR);
      draw_corners(GL_TRIANGLES, 3);
      draw_point(1, 2);
      CHECK_FEEDBACK(POLYGON, 10, 20, 0.5, !back, back, 0, 1, 30, 20, 0.5, !back, back, 0, 1, 30,
                     40, 0.5, !back, back, 0, 1, POINT, 1, 2, 0.5, 1, 0, 0, 1);
   }
}

TEST(feedback_shades_flat, ON_SINGLE)
{
   start_in_pixels(target);
   glShadeModel(GL_FLAT);
   start(GL_3D_COLOR);
   draw_corners(GL_TRIANGLES, 3);
   draw_corners(GL_LINES, 2);
   CHECK_FEEDBACK(POLYGON, 10, 20, 0.5, 0, 0, 1, 1, 30, 20, 0.5, 0, 0, 1, 1, 30, 40, 0.5, 0, 0, 1,
                  1, RESET, 10, 20, 0.5, 0, 1, 0, 1, 30, 20, 0.5, 0, 1, 0, 1);

   /* A polygon has its first vertex's colour, even if that is clipped away. */
   glTranslatef(-15, 0, 0);
   start(GL_3D_COLOR);
   draw_corners(GL_POLYGON, 4);
   const int count = glRenderMode(GL_RENDER);
   CHECK(count > 0 && count % 23 == 0, "%d values", count);
   for (int i = 0; i < count / 23 * 3; i++) {
      const float *color = &values[i / 3 * 23 + 2 + i % 3 * 7 + 3];
      CHECK(color[0] == 1 && color[1] == 0 && color[2] == 0, "vertex %d is not red", i);
   }
}

TEST(feedback_marks_stipple_resets, ON_SINGLE)
{
   start_in_pixels(target);
   glLineWidth(1024);
   for (int stipple = 0; stipple < 2; stipple++) {
      start(GL_2D);
      draw_corners(GL_LINES, 4);
      draw_corners(GL_LINE_STRIP, 3);
      draw_corners(GL_LINE_LOOP, 3);
      CHECK_FEEDBACK(RESET, 10, 20, 30, 20, RESET, 30, 40, 10, 40, RESET, 10, 20, 30, 20, LINE, 30,
                     20, 30, 40, RESET, 10, 20, 30, 20, LINE, 30, 20, 30, 40, LINE, 30, 40, 10, 20);
      glEnable(GL_LINE_STIPPLE);
      glLineStipple(1, 0x00ff);
   }

   glTranslatef(0, -25, 0);
   start(GL_2D);
   draw_corners(GL_LINE_STRIP, 4);
   CHECK_FEEDBACK(RESET, 30, 0, 30, 15, LINE, 30, 15, 10, 15);

   start(GL_2D);
   glBegin(GL_LINE_LOOP);
   for (int i = 0; i < 10000; i++)
      glVertex2i(10 + i % 2, 30 + i % 3);
   glEnd();
   const int count = glRenderMode(GL_RENDER);
   CHECK(count == 50000 && count_tokens(RESET, count) == 1, "a long loop was broken");
}

TEST(feedback_follows_polygon_modes, ON_SINGLE)
{
   start_in_pixels(target);
   glPolygonMode(GL_FRONT, GL_LINE);
   glPolygonMode(GL_BACK, GL_POINT);
   start(GL_2D);
   draw_corners(GL_POLYGON, 4);
   glFrontFace(GL_CW);
   draw_corners(GL_TRIANGLES, 3);
   glEnable(GL_CULL_FACE);
   draw_corners(GL_TRIANGLES, 3);
   glFrontFace(GL_CCW);
   CHECK_FEEDBACK(RESET, 10, 20, 30, 20, LINE, 30, 20, 30, 40, LINE, 30, 40, 10, 40, LINE, 10, 40,
                  10, 20, POINT, 10, 20, POINT, 30, 20, POINT, 30, 40);

   /* Clipping adds an edge, and the stipple is still reset once. */
   glTranslatef(-15, 0, 0);
   start(GL_2D);
   draw_corners(GL_QUADS, 4);
   const int count = glRenderMode(GL_RENDER);
   double length = 0;
   for (int i = 0; i < count; i += 5)
      length += hypot(values[i + 3] - values[i + 1], values[i + 4] - values[i + 2]);
   CHECK(fabs(length - 70) < 1e-2, "the outline is %g long", length);
   CHECK(count_tokens(RESET, count) == 1, "%d resets", count_tokens(RESET, count));
}

TEST(feedback_follows_edge_flags, ON_FBO_1)
{
   start_in_pixels(target);
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   start(GL_2D);
   glBegin(GL_TRIANGLES);
   for (int i = 0; i < 3; i++) {
      glEdgeFlag(i == 1);
      glVertex2i(10 + i, 20 + i * i);
   }
   glEnd();
   CHECK_FEEDBACK(RESET, 11, 21, 12, 24);

   /* The flag is still false, which a fan ignores. */
   start(GL_2D);
   draw_corners(GL_TRIANGLES, 3);
   draw_corners(GL_TRIANGLE_FAN, 3);
   CHECK(glRenderMode(GL_RENDER) == 15, "not the fan's three edges");
}

TEST(feedback_clips_and_has_no_offset, ON_SINGLE)
{
   start_in_pixels(target);
   glEnable(GL_POLYGON_OFFSET_FILL);
   glPolygonOffset(1, 1e6f);
   glDepthRange(0.2, 0.6);
   start(GL_3D);
   draw_corners(GL_TRIANGLES, 3);
   glClipPlane(GL_CLIP_PLANE2, (double[]){-1, 0, 0, 25});
   glEnable(GL_CLIP_PLANE2);
   draw_corners(GL_LINES, 2);
   draw_corners(GL_POINTS, 2);
   CHECK_FEEDBACK(POLYGON, 10, 20, 0.4, 30, 20, 0.4, 30, 40, 0.4, RESET, 10, 20, 0.4, 25, 20, 0.4,
                  POINT, 10, 20, 0.4);
}

TEST(feedback_of_pixel_commands, ON_SINGLE)
{
   start_in_pixels(target);
   glColor4f(2, -1, 0.5f, 1);
   glTexCoord2f(7, 8);
   for (int shader = 0; shader < 2; shader++) {
      glRasterPos4f(20, 60, 0, 2);
      start(GL_4D_COLOR_TEXTURE);
      glBitmap(1, 1, 0, 0, 5, 0, (const GLubyte[4]){255});
      glPassThrough(42);
      glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (const GLubyte[4]){255});
      glCopyPixels(0, 0, 1, 1, GL_COLOR);
      glRasterPos2i(-1, 0);
      glBitmap(1, 1, 0, 0, 5, 0, (const GLubyte[4]){255});
      CHECK_FEEDBACK(GL_BITMAP_TOKEN, 10, 30, 0.5, 2, 1, 0, 0.5, 1, 7, 8, 0, 1,
                     GL_PASS_THROUGH_TOKEN, 42, GL_DRAW_PIXEL_TOKEN, 15, 30, 0.5, 2, 1, 0, 0.5, 1,
                     7, 8, 0, 1, GL_COPY_PIXEL_TOKEN, 15, 30, 0.5, 2, 1, 0, 0.5, 1, 7, 8, 0, 1);
      use_new_program("void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color;"
                      "              gl_TexCoord[0] = gl_MultiTexCoord0; }",
                      NULL);
   }
   CHECK_ALL(target, BLACK, 0);
}

TEST(feedback_of_lists_and_overflow, ON_FBO_1)
{
   start_in_pixels(target);
   glNewList(1, GL_COMPILE);
   draw_corners(GL_LINE_STRIP, 3);
   glPassThrough(7);
   draw_point(1, 2);
   glEndList();
   start(GL_2D);
   glCallList(1);
   CHECK_FEEDBACK(RESET, 10, 20, 30, 20, LINE, 30, 20, 30, 40, GL_PASS_THROUGH_TOKEN, 7, POINT, 1,
                  2);

   for (int size = 14; size <= 15; size++) {
      values[size] = -1;
      glFeedbackBuffer(size, GL_2D, values);
      glRenderMode(GL_FEEDBACK);
      glCallList(1);
      const int count = glRenderMode(GL_RENDER);
      CHECK(size == 15 ? count == 15 : count < 0, "%d values in room for %d", count, size);
      CHECK(values[size] == -1, "feedback wrote past its buffer");
   }
}

TEST(selection_records_hits, ON_SINGLE)
{
   GLuint hits[16];
   start_in_pixels(target);
   glEnable(GL_POLYGON_OFFSET_FILL);
   glPolygonOffset(1, 1e6f);
   glSelectBuffer(COUNT_OF(hits), hits);
   glRenderMode(GL_SELECT);

   glPushName(1);
   draw_box(0, 0, 10, 10, -1);
   draw_box(0, 0, 10, 10, 1);
   glLoadName(2);
   draw_box(-20, 0, 10, 10, 0);
   /* The polygon counts, though its outline is outside. */
   glLoadName(3);
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   draw_box(-100, -100, 1000, 1000, 0);
   glLoadName(4);
   glEnable(GL_CULL_FACE);
   glCullFace(GL_FRONT);
   draw_box(0, 0, 10, 10, 0);

   const GLuint wanted[] = {1, 0, UINT32_MAX, 1, 1, 1u << 31, 1u << 31, 3};
   CHECK(glRenderMode(GL_RENDER) == 2, "not two hits");
   for (int i = 0; i < COUNT_OF(wanted); i++)
      CHECK(hits[i] == wanted[i], "value %d is %u, not %u", i, hits[i], wanted[i]);
}

#define HEAD          "#version 460 compatibility\n"
#define PASS_POSITION HEAD "void main() { gl_Position = gl_Vertex; }"
#define IGNORE_INPUTS HEAD "void main() { gl_FragColor = vec4(1); }"

/* Each point becomes a triangle 5 to its left, in the viewport that its y names. */
#define TRIANGLE_OF_POINT                                                                          \
   HEAD "layout(points) in; layout(triangle_strip, max_vertices = 3) out;\n"                       \
        "void main() { for (int i = 0; i < 3; i++) {\n"                                            \
        "   gl_Position = vec4(gl_in[0].gl_Position.x - 5 + (i & 1), i >> 1, 0.25 * i, 1);\n"      \
        "   gl_ViewportIndex = int(gl_in[0].gl_Position.y);\n"                                     \
        "   gl_FrontColor = vec4(i, 0.5, 0.5, 1); gl_TexCoord[0] = vec4(7, i, i, 1);\n"            \
        "   EmitVertex(); } }"

static void
check_one_hit(void (*draw)(void), double nearest, double farthest)
{
   GLuint hit[3];
   glSelectBuffer(COUNT_OF(hit), hit);
   glRenderMode(GL_SELECT);
   draw();
   CHECK(glRenderMode(GL_RENDER) == 1, "not one hit");
   CHECK(fabs(hit[1] / (double)UINT32_MAX - nearest) < 1e-6 &&
            fabs(hit[2] / (double)UINT32_MAX - farthest) < 1e-6,
         "depths from %x to %x", hit[1], hit[2]);
}

static void
draw_point_outside(void)
{
   draw_point(5, 0);
}

TEST(feedback_follows_the_geometry_shader, ON_SINGLE)
{
   clear_to(BLACK);
   glViewport(0, 0, 20, 20);
   glViewportIndexedf(3, 100, 0, 40, 40);
   use_new_stages(PASS_POSITION, TRIANGLE_OF_POINT, IGNORE_INPUTS);

   start(GL_3D_COLOR_TEXTURE);
   draw_point(5, 0);
   draw_point(0, 0);
   CHECK_FEEDBACK(POLYGON, 10, 10, 0.5, 0, 0.5, 0.5, 1, 7, 0, 0, 1, 20, 10, 0.625, 1, 0.5, 0.5, 1,
                  7, 1, 1, 1, 10, 20, 0.75, 1, 0.5, 0.5, 1, 7, 2, 2, 1);
   start(GL_2D);
   draw_point(5, 3);
   CHECK_FEEDBACK(POLYGON, 120, 20, 140, 20, 120, 40);

   check_one_hit(draw_point_outside, 0.5, 0.75);
   CHECK_ALL(target, BLACK, 0);
}

static void
draw_patch(void)
{
   glPatchParameteri(GL_PATCH_VERTICES, 1);
   glBegin(GL_PATCHES);
   glVertex2f(5, 0);
   glEnd();
}

TEST(feedback_follows_tessellation, ON_SINGLE)
{
   glViewport(0, 0, 20, 20);
   use_new_pipeline((struct stages){
      .vertex = PASS_POSITION,
      .control = HEAD "layout(vertices = 1) out; patch out float x;\n"
                      "void main() { x = gl_in[0].gl_Position.x - 5;\n"
                      "   gl_TessLevelOuter[0] = 1; gl_TessLevelOuter[1] = 2; }",
      .evaluation =
         HEAD "layout(isolines) in; patch in float x;\n"
              "void main() { gl_Position = vec4(x + gl_TessCoord.x, 0, gl_TessCoord.x, 1); }",
      .fragment = IGNORE_INPUTS});
   start(GL_2D);
   draw_patch();
   CHECK_FEEDBACK(RESET, 10, 10, 15, 10, RESET, 15, 10, 20, 10);
   check_one_hit(draw_patch, 0.5, 1);
}

TEST(feedback_has_outputs_that_no_shader_reads, ON_FBO_1)
{
   static const char *const readers[] = {
      IGNORE_INPUTS, HEAD "void main() { gl_FragColor = gl_SecondaryColor + gl_Color.yyyy; }",
      HEAD "void main() { gl_FragColor = gl_Color + gl_TexCoord[0]; }"};
   glViewport(0, 0, 20, 20);
   for (int i = 0; i < COUNT_OF(readers); i++) {
      use_new_program(HEAD "void main() { gl_Position = gl_Vertex;\n"
                           "   gl_FrontColor = vec4(0.25, gl_Vertex.xx, 0);\n"
                           "   gl_FrontSecondaryColor = gl_Vertex.yyyy;\n"
                           "   gl_TexCoord[0] = vec4(3, 4, 0, 1); }",
                      readers[i]);
      start(GL_3D_COLOR_TEXTURE);
      draw_point(0.5, 0);
      CHECK_FEEDBACK(POINT, 15, 10, 0.5, 0.25, 0.5, 0.5, 0, 3, 4, 0, 1);
   }
}

TEST(feedback_obeys_distances_clamping_and_discard, ON_FBO_1)
{
   glViewport(0, 0, 20, 20);
   use_new_program(HEAD "void main() { gl_Position = vec4(gl_Vertex.xy, 4 * gl_Vertex.x, 1);\n"
                        "   gl_ClipDistance[0] = 0.5 - gl_Vertex.x;\n"
                        "   gl_CullDistance[0] = gl_Vertex.y; }",
                   IGNORE_INPUTS);
   glEnable(GL_CLIP_DISTANCE0);
   start(GL_3D);
   draw_line(0, -0.5, 0, -0.25);
   draw_line(0, -0.5, 1, 0.5);
   glEnable(GL_DEPTH_CLAMP);
   draw_line(0, -0.5, 1, 0.5);
   glEnable(GL_RASTERIZER_DISCARD);
   draw_line(0, -0.5, 1, 0.5);
   CHECK_FEEDBACK(RESET, 10, 5, 0.5, 12.5, 7.5, 1, RESET, 10, 5, 0.5, 15, 10, 1);
}

TEST(feedback_keeps_the_order_of_a_large_draw, ON_FBO_1)
{
   start_in_pixels(target);
   start(GL_2D);
   glBegin(GL_POINTS);
   for (int i = 0; i < 20000; i++)
      glVertex2i(1 + i % 200, 1 + i / 200);
   glEnd();
   CHECK(glRenderMode(GL_RENDER) == 60000, "not every point");
   for (int i = 0; i < 20000; i++)
      CHECK(lrintf(values[3 * i + 1]) - 1 + 200 * (lrintf(values[3 * i + 2]) - 1) == i,
            "point %d is out of place", i);

   /* The driver cuts so long a polygon, and the seams must not show. */
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   start(GL_2D);
   glBegin(GL_POLYGON);
   for (int i = 0; i < 12000; i++)
      glVertex2d(70 + 60 * cos(i * M_PI / 6000), 70 + 60 * sin(i * M_PI / 6000));
   glEnd();
   const int count = glRenderMode(GL_RENDER);
   CHECK(count == 60000 && count_tokens(RESET, count) == 1, "%d values", count);
}

TEST(transform_feedback_goes_on_beside_feedback, ON_FBO_1)
{
   glViewport(0, 0, 20, 20);
   use_new_pipeline((struct stages){.vertex = PASS_POSITION, .captured = {"gl_Position"}});
   const GLuint buffer = bind_new_storage(0, 8, NULL);
   glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);

   glBeginTransformFeedback(GL_POINTS);
   glRasterPos2f(0.25f, 0);
   start(GL_2D);
   draw_point(0.5, 0);
   CHECK_FEEDBACK(POINT, 15, 10);
   glEndTransformFeedback();

   float captured[8];
   glGetNamedBufferSubData(buffer, 0, sizeof(captured), captured);
   CHECK(captured[0] == 0.5f && captured[7] == 0, "not the point alone was captured");
}

TEST(strips_and_fans_keep_their_winding_and_provoking_vertex, ON_FBO_1)
{
   start_in_pixels(target);
   glShadeModel(GL_FLAT);
   glEnable(GL_CULL_FACE);
   for (int first = 0; first < 2; first++) {
      glProvokingVertex(first ? GL_FIRST_VERTEX_CONVENTION : GL_LAST_VERTEX_CONVENTION);
      for (int fan = 0; fan < 2; fan++) {
         start(GL_3D_COLOR);
         glBegin(fan ? GL_TRIANGLE_FAN : GL_TRIANGLE_STRIP);
         for (int i = 0; i < 5; i++) {
            glColor3d(i / 4.0, 0, 0);
            if (fan)
               glVertex2i(i ? 50 : 10, 10 + 10 * i);
            else
               glVertex2i(10 + 10 * i, i % 2 ? 10 : 30);
         }
         glEnd();
         CHECK(glRenderMode(GL_RENDER) == 3 * 23, "not three triangles");
         for (int i = 0; i < 9; i++) {
            const int triangle = i / 3, provoking = triangle + (first ? fan : 2);
            CHECK(values[23 * triangle + 2 + i % 3 * 7 + 3] * 4 == (float)provoking,
                  "corner %d has not the colour of vertex %d", i, provoking);
         }
      }
   }
}
