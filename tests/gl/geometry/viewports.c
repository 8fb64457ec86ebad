/* SPDX-License-Identifier: MIT
 * Viewport arrays and cull distances, held against the same primitives drawn without them.
 */
#include "support/immediate.h"
#include "support/program.h"

#define VERSION                                                                                    \
   "#version 150 compatibility\n#extension GL_ARB_shader_viewport_layer_array : enable\n"          \
   "#extension GL_ARB_fragment_layer_viewport : require\n"                                         \
   "#extension GL_ARB_viewport_array : require\n#extension GL_ARB_cull_distance : require\n"

#define VIEWPORTS 16
#define VERTICES  240

struct view {
   float box[4];
   int scissor[4];
   double near, far;
};

struct vertex {
   float place[3];
   uint32_t color;
   int viewport;
};

static struct view
random_view(const struct target *target, int index, bool apart)
{
   const int width = target->width / 4, height = target->height / 4;
   const int x = apart ? index % 4 * width : random_int(-9, 2 * width);
   const int y = apart ? index / 4 * height : random_int(-9, 2 * height);
   const int grown = apart ? 1 : 2;
   return (struct view){{(float)x, (float)y, (float)(grown * width), (float)(grown * height)},
                        {x + 2, y + 1, grown * width - 5, grown * height - 3},
                        random_real(0, 0.5),
                        random_real(0.5, 1)};
}

static void
set_view(int index, const struct view *view)
{
   glViewportIndexedfv(index, view->box);
   glScissorIndexedv(index, view->scissor);
   glDepthRangeIndexed(index, view->near, view->far);
}

static void
submit(GLenum mode, const struct vertex *vertices, int count)
{
   glBegin(mode);
   for (int i = 0; i < count; i++) {
      set_color(vertices[i].color);
      glTexCoord1i(vertices[i].viewport);
      glVertex3fv(vertices[i].place);
   }
   glEnd();
}

static void
check_viewports(const struct target *target, GLenum mode, int corners, bool apart, GLuint picking,
                GLuint plain)
{
   struct view views[VIEWPORTS];
   struct vertex vertices[VERTICES];
   for (int i = 0; i < VIEWPORTS; i++) {
      views[i] = random_view(target, i, apart);
      set_view(i, &views[i]);
   }
   for (int i = 0; i < VERTICES; i++) {
      for (int axis = 0; axis < 3; axis++)
         vertices[i].place[axis] = (float)random_real(-1.1, 1.1);
      vertices[i].color = random_bits();
      vertices[i].viewport = i && random_bool() ? vertices[i - 1].viewport : random_int(0, 15);
   }

   glDisable(GL_SCISSOR_TEST);
   clear_to(BLACK);
   glEnable(GL_SCISSOR_TEST);
   glUseProgram(picking);
   submit(mode, vertices, VERTICES);
   const struct picture got = picture_read(target);

   glDisable(GL_SCISSOR_TEST);
   clear_to(BLACK);
   glEnable(GL_SCISSOR_TEST);
   glUseProgram(plain);
   for (int i = 0; i + corners <= VERTICES; i += mode == GL_LINE_STRIP ? 1 : corners) {
      const int viewport = vertices[i + corners - 1].viewport;
      set_view(0, &views[viewport]);
      glUniform1i(glGetUniformLocation(plain, "index"), viewport);
      submit(mode, &vertices[i], corners);
   }
   const struct picture wanted = picture_read(target);
   CHECK(picture_sum(wanted, 0) > 0, "the test drew nothing");
   CHECK_SAME(got, wanted, "mode %d differs from one viewport at a time", mode);
   picture_free(got);
   picture_free(wanted);
}

#define PASS_ON "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Color;\n"
#define SHOW(index)                                                                                \
   "void main() { gl_FragColor = vec4(gl_Color.r, gl_FragCoord.z, " index " / 15.0, gl_Color.a); " \
   "}"

TEST(the_provoking_vertex_picks_the_viewport, ON_FBO_1 | ON_WINDOW_4)
{
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glPointSize(9);
   const GLuint plain =
      use_new_program(VERSION PASS_ON "}", VERSION "uniform int index;" SHOW("index"));
   const GLuint picking =
      use_new_program(VERSION PASS_ON "gl_ViewportIndex = int(gl_MultiTexCoord0.x); }",
                      VERSION SHOW("gl_ViewportIndex"));
   const GLuint emitting = use_new_stages(
      VERSION PASS_ON "gl_TexCoord[0] = gl_MultiTexCoord0; }",
      VERSION "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\n"
              "void main() { for (int i = 0; i < 3; i++) {\n"
              "   gl_Position = gl_in[i].gl_Position; gl_FrontColor = gl_in[i].gl_FrontColor;\n"
              "   gl_ViewportIndex = int(gl_in[2].gl_TexCoord[0].x); EmitVertex(); } }",
      VERSION SHOW("gl_ViewportIndex"));

   for (int apart = 0; apart < 2; apart++) {
      check_viewports(target, GL_POINTS, 1, apart, picking, plain);
      check_viewports(target, GL_LINE_STRIP, 2, apart, picking, plain);
      check_viewports(target, GL_QUADS, 4, apart, picking, plain);
      check_viewports(target, GL_TRIANGLES, 3, apart, emitting, plain);
   }
}

TEST(a_viewport_out_of_range_is_the_first, ON_FBO_1)
{
   use_new_program(VERSION PASS_ON "gl_ViewportIndex = int(gl_MultiTexCoord0.x); }", NULL);
   clear_to(BLACK);
   glViewport(0, 0, 1, 1);
   glViewportIndexedf(0, 4, 4, 1, 1);
   blend_additively();
   submit(GL_POINTS, (struct vertex[]){{{0}, RED, -1}, {{0}, GREEN, 16}, {{0}, BLUE, 1 << 30}}, 3);
   CHECK_PIXEL(target, 4, 4, WHITE, 0);
}

/* Each of the two cull distances is negative where a bit of the vertex's number is set. */
static struct picture
draw_culled(const struct target *target, GLenum mode, int corners, bool by_driver)
{
   random_seed(test_seed());
   clear_to(BLACK);
   for (int i = 0; i < 60; i++) {
      struct vertex vertices[4] = {0};
      int all = 3;
      for (int c = 0; c < corners; c++) {
         for (int axis = 0; axis < 2; axis++)
            vertices[c].place[axis] = (float)random_real(-1.1, 1.1);
         vertices[c].color = random_bits();
         vertices[c].viewport = random_int(0, 3);
         all &= vertices[c].viewport;
         vertices[c].viewport *= by_driver;
      }
      if (by_driver || !all)
         submit(mode, vertices, corners);
   }
   return picture_read(target);
}

TEST(a_cull_distance_drops_whole_primitives_only, ON_FBO_1)
{
   use_new_program(VERSION
                   "out float gl_ClipDistance[3], gl_CullDistance[2];\n" PASS_ON
                   "gl_ClipDistance[0] = gl_ClipDistance[1] = -1.0;\n"
                   "gl_ClipDistance[2] = 1.0; int bits = int(gl_MultiTexCoord0.x);\n"
                   "gl_CullDistance[0] = -(bits & 1); gl_CullDistance[1] = 1 - (bits & 2); }",
                   NULL);
   glEnable(GL_CLIP_DISTANCE2);
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);

   static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES, GL_QUADS};
   for (int i = 0; i < COUNT_OF(modes); i++) {
      glPolygonMode(GL_FRONT_AND_BACK, modes[i] == GL_QUADS ? GL_LINE : GL_FILL);
      const struct picture got = draw_culled(target, modes[i], i + 1, true);
      const struct picture wanted = draw_culled(target, modes[i], i + 1, false);
      CHECK(picture_sum(wanted, 0) > 0, "the test drew nothing");
      CHECK_SAME(got, wanted, "mode %d is culled wrongly", modes[i]);
      picture_free(got);
      picture_free(wanted);
   }
}
