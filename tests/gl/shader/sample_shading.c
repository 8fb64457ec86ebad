/* SPDX-License-Identifier: MIT
 * What a fragment shader can know and do about samples: shading each, interpolating anywhere,
 * testing early, and fetching from the target.
 */
#include <stdio.h>

#include "support/immediate.h"
#include "support/picture.h"
#include "support/program.h"
#include "support/storage.h"

#define VERTEX STORAGE_HEAD "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }"
#define COUNTS "atomicAdd(data[0], 1u);"

/* Each gives the window's coordinates wherever it is interpolated. */
#define PLACES(way, qualifier)                                                                     \
   STORAGE_HEAD qualifier " " way " vec3 scaled; noperspective " qualifier " " way                 \
                          " vec2 plain;\n"                                                         \
                          "uniform vec2 positions[8];\n"
#define PLACES_VERTEX(qualifier)                                                                   \
   PLACES("out", qualifier)                                                                        \
   "void main() { float w = 1.0 + gl_Vertex.z; plain = gl_Vertex.xy; scaled = vec3(plain, 1) * "   \
   "w;\n"                                                                                          \
   "   gl_Position = w * gl_ModelViewProjectionMatrix * vec4(plain, 0, 1); }"
#define PLACES_FRAGMENT(qualifier)                                                                 \
   PLACES("in", qualifier)                                                                         \
   "#define IS_AT(at, a, b) (distance(at, (a).xy / (a).z) < 0.004 && distance(at, b) < 0.004)\n"   \
   "void main() { vec2 pixel = floor(gl_FragCoord.xy); bool right = true;\n"
#define VERDICT "gl_FragColor = vec4(!right, right, 0, 1); }"

static void
draw_in_perspective(const struct target *target, GLuint program)
{
   float positions[8][2] = {{0.5f, 0.5f}};
   for (int i = 0; target->samples > 1 && i < target->samples; i++)
      glGetMultisamplefv(GL_SAMPLE_POSITION, i, positions[i]);
   glUniform2fv(glGetUniformLocation(program, "positions"), 8, positions[0]);

   clear_to(BLACK);
   glBegin(GL_TRIANGLE_FAN);
   glVertex3d(0, 0, 0);
   glVertex3d(24, 0, 3);
   glVertex3d(24, 24, 7);
   glVertex3d(0, 24, 1);
   glEnd();
}

TEST(each_sample_is_shaded_at_its_position, ON_ALL)
{
   start_in_pixels(target);
   draw_in_perspective(
      target,
      use_new_program(
         PLACES_VERTEX("sample"),
         PLACES_FRAGMENT("sample") "vec2 at = pixel + positions[gl_SampleID];\n"
                                   "right = IS_AT(at, scaled, plain) && gl_FragCoord.xy == at &&\n"
                                   "   gl_SamplePosition == at - pixel &&\n"
                                   "   gl_SampleMaskIn[0] == 1 << gl_SampleID &&\n"
                                   "   distance(dFdy(plain), vec2(0, 1)) < 0.004;" VERDICT));
   CHECK_BOX(target, 0, 0, 24, 24, GREEN, 0);
}

TEST(a_varying_can_be_interpolated_anywhere, ON_ALL)
{
   start_in_pixels(target);
   draw_in_perspective(
      target,
      use_new_program(
         PLACES_VERTEX("centroid"),
         PLACES_FRAGMENT(
            "centroid") "vec2 d = vec2(0.25, -0.375);\n"
                        "right = IS_AT(pixel + 0.5 + d, interpolateAtOffset(scaled, d), "
                        "interpolateAtOffset(plain, d));\n"
                        "right = right && IS_AT(plain, interpolateAtCentroid(scaled), "
                        "interpolateAtCentroid(plain));\n"
                        "for (int s = 0; s < max(gl_NumSamples, 1); s++)\n"
                        "   right = right && IS_AT(pixel + positions[s], "
                        "interpolateAtSample(scaled, s), interpolateAtSample(plain, s));\n"
                        "if (bitCount(gl_SampleMaskIn[0]) == 1)\n"
                        "   right = right && IS_AT(pixel + positions[findLSB(gl_SampleMaskIn[0])], "
                        "scaled, plain);\n" VERDICT));
   CHECK_BOX(target, 0, 0, 24, 24, GREEN, 0);
}

TEST(a_line_is_interpolated_along_itself, ON_SOME_MULTI)
{
   static const char *const fragments[] = {
      PLACES_FRAGMENT("sample") "right = abs(plain.x - gl_FragCoord.x) < 0.004;" VERDICT,
      PLACES_FRAGMENT("sample") "right = abs(plain.x - gl_FragCoord.x) < 0.004 &&\n"
                                "abs(interpolateAtOffset(plain, vec2(0.25)).x - pixel.x - 0.75) < "
                                "0.004;" VERDICT};
   start_in_pixels(target);
   glLineWidth(3);
   for (int i = 0; i < COUNT_OF(fragments); i++) {
      use_new_program(PLACES_VERTEX("sample"), fragments[i]);
      clear_to(BLACK);
      draw_line(0, 5.5, 40, 5.5);
      CHECK_BOX(target, 0, 4, 40, 3, GREEN, 0);
   }
}

static void
draw_shapes(void)
{
   draw_box(0, 0, 10, 4, 0);
   glLineWidth(2);
   draw_line(10, 1, 20, 1);
}

TEST(a_least_share_of_samples_is_shaded, ON_SOME_MULTI)
{
   start_in_pixels(target);
   const GLuint buffer = bind_new_storage(0, 1, NULL);
   use_new_program(VERTEX, STORAGE_HEAD "void main() { " COUNTS " }");
   glEnable(GL_SAMPLE_SHADING);
   glMinSampleShading(1);
   draw_shapes();
   CHECK(*read_storage(buffer) == 60u * target->samples, "not every sample ran once");

   glEnable(GL_SAMPLE_MASK);
   glSampleMaski(0, 0x5);
   draw_shapes();
   CHECK(*read_storage(buffer) == 60u * target->samples + 120, "masked samples ran");
}

TEST(without_multisampling_there_is_one_sample, ON_SOME)
{
   start_in_pixels(target);
   glDisable(GL_MULTISAMPLE);
   use_new_program(VERTEX,
                   STORAGE_HEAD "void main() { gl_FragColor = vec4(gl_SampleMaskIn[0] == 1,\n"
                                "   gl_SampleID == 0, equal(gl_SamplePosition, vec2(0.5))); }");
   draw_box(0, 0, 9, 9, 0);
   CHECK_BOX(target, 0, 0, 9, 9, WHITE, 0);
}

TEST(helpers_know_what_they_are, ON_SINGLE)
{
   start_in_pixels(target);
   use_new_program(VERTEX, STORAGE_HEAD "void main() { float h = float(gl_HelperInvocation);\n"
                                        "   gl_FragColor = vec4(h, abs(dFdxFine(h)), 1, 1); }");
   draw_box(3, 3, 1, 1, 0);
   CHECK_PIXEL(target, 3, 3, 0x00ffffffu, 0);
}

TEST(early_tests_come_first_and_stand, ON_SOME)
{
   start_in_pixels(target);
   glDisable(GL_MULTISAMPLE);
   const GLuint buffer = bind_new_storage(0, 2, NULL);
   use_new_program(VERTEX, STORAGE_HEAD "layout(early_fragment_tests) in;\n"
                                        "void main() { " COUNTS
                                        " gl_FragDepth = 1.0; gl_FragColor = gl_Color;\n"
                                        "   if (gl_Color.r > 0.5) discard; }");
   GLuint query, passed;
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   glEnable(GL_DEPTH_TEST);
   set_color(RED);
   draw_box(0, 0, 5, 9, 0);
   set_color(GREEN);
   for (int again = 0; again < 2; again++) {
      draw_box(0, 0, 9, 9, 0);
      glLineWidth(3);
      draw_line(0, 4.5, 20, 4.5);
      draw_point(30.5, 0.5);
   }
   glEndQuery(GL_SAMPLES_PASSED);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);

   const uint32_t shaded = *read_storage(buffer);
   CHECK(shaded == 81 + 33 + 1 && passed == shaded * target->samples, "%u ran, %u passed", shaded,
         passed);
   CHECK_BOX(target, 0, 0, 5, 9, BLACK, 0);
   CHECK_BOX(target, 5, 0, 4, 9, GREEN, 0);
}

TEST(the_mask_shows_early_tests_only_if_asked, ON_FBO_4)
{
#define SHOW_MASK "void main() { data[0] = uint(gl_SampleMaskIn[0]); }"
   start_in_pixels(target);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_SAMPLE_MASK);
   glSampleMaski(0, 0x3);
   draw_box(0, 0, 9, 9, -0.5);
   glDisable(GL_SAMPLE_MASK);
   glDepthMask(GL_FALSE);

   const GLuint buffer = bind_new_storage(0, 1, NULL);
   for (int after = 0; after < 2; after++) {
      use_new_program(VERTEX, after ? STORAGE_HEAD "layout(post_depth_coverage) in;" SHOW_MASK
                                    : STORAGE_HEAD "layout(early_fragment_tests) in;" SHOW_MASK);
      draw_line(1, 1.5, 2, 1.5);
      CHECK(*read_storage(buffer) == (after ? 0xc : 0xf), "the mask is wrong");
   }
}

/* Each primitive doubles what it finds and adds its own bit, so the result spells their order. */
TEST(a_fetch_sees_all_earlier_primitives, ON_SOME)
{
   static const GLenum modes[] = {GL_POINTS, GL_LINES, GL_TRIANGLES};
   static const double corners[][3][2] = {{{8, 8}}, {{0, 8}, {16, 8}}, {{0, 0}, {40, 0}, {0, 40}}};
   start_in_pixels(target);
   glPointSize(8);
   glLineWidth(4);
   use_new_program(VERTEX, STORAGE_HEAD "inout vec4 pixel;\n"
                                        "void main() { pixel = 2.0 * pixel + gl_Color / 255.0; }");
   for (int kind = 0; kind < 3; kind++) {
      clear_to(BLACK);
      glBegin(modes[kind]);
      for (int bit = 7; bit >= 0; bit--) {
         if (bit == 3) {
            glEnd();
            glFinish();
            glBegin(modes[kind]);
         }
         glColor4d(0xa5 >> bit & 1, 0x1e >> bit & 1, 0, 1);
         for (int corner = 0; corner <= kind; corner++)
            glVertex2dv(corners[kind][corner]);
      }
      glEnd();
      CHECK_BOX(target, 6, 6, 4, 4, 0xa51e00ffu, 0);
   }
}

TEST(advanced_blending_multiplies_each_sample, ON_SOME)
{
   start_in_pixels(target);
   clear_to(0x000000ffu);
   glEnable(GL_SAMPLE_MASK);
   glSampleMaski(0, 0x55);
   draw_box(0, 0, 9, 9, 0);
   glDisable(GL_SAMPLE_MASK);
   glFinish();

   use_new_program(VERTEX, STORAGE_HEAD "layout(blend_support_multiply) out; out vec4 color;\n"
                                        "void main() { color = vec4(1, 0.5, 0, 1); }");
   glEnable(GL_BLEND);
   glBlendEquation(GL_MULTIPLY_KHR);
   draw_box(0, 0, 9, 9, 0);
   CHECK_BOX(target, 0, 0, 9, 9, target->samples > 1 ? 0x804000ffu : 0xff8000ffu, 1);
}

/* These read what describes a pixel's samples, but the shader still runs once for each pixel. */
TEST(asking_about_samples_does_not_shade_each, ON_SOME)
{
   static const char *const colors[] = {
      "interpolateAtOffset(tint, vec2(0.25))",
      "interpolateAtCentroid(tint) + float(textureQueryLevels(image)) * float(zero)",
      "gl_HelperInvocation ? vec4(0) : tint + float(zero)",
   };
   start_in_pixels(target);
   set_color(GREEN);
   glPointSize(4);
   glEnable(GL_POINT_SPRITE);
   for (int i = 0; i < COUNT_OF(colors); i++) {
      char fragment[1024];
      snprintf(fragment, sizeof(fragment),
               STORAGE_HEAD "in vec4 tint; uniform sampler2D image; uniform double zero;\n"
                            "void main() { " COUNTS " gl_FragColor = %s; }",
               colors[i]);
      use_new_program(STORAGE_HEAD "out vec4 tint;\n"
                                   "void main() { gl_Position = ftransform(); tint = gl_Color; }",
                      fragment);
      const GLuint buffer = bind_new_storage(0, 1, NULL);
      clear_to(BLACK);
      glLineWidth(2);
      draw_line(0, 1, 10, 1);
      draw_point(12, 2);
      CHECK(*read_storage(buffer) == 20 + 16, "%s: %u invocations", colors[i],
            *read_storage(buffer));
      draw_box(0, 2, 10, 2, 0);
      CHECK_BOX(target, 0, 0, 14, 4, GREEN, 0);
   }
}

static struct picture
draw_overlapping(const struct target *target, const char *layout, const char *color)
{
   char fragment[1024];
   snprintf(fragment, sizeof(fragment), STORAGE_HEAD "%s void main() { gl_FragColor = %s; }",
            layout, color);
   use_new_program(VERTEX, fragment);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   for (int corners = 1; corners <= 3; corners++) {
      glBegin(corners == 1 ? GL_POINTS : corners == 2 ? GL_LINES : GL_TRIANGLES);
      for (int i = 0; i < 24; i++) {
         set_color(0x9e3779b9u * (i + corners));
         glVertex3d(i * 37 % 61 + 0.3 + 9 * corners, i * 23 % 47 + 0.6, i * 7 % 19 / 20.0 - 0.5);
      }
      glEnd();
   }
   return picture_read(target);
}

/* The second shader takes derivatives, so its fragments lie in quads. */
TEST(early_tests_pass_the_samples_that_late_ones_do, ON_SOME)
{
   static const char *const colors[] = {"gl_Color", "gl_Color * dFdx(gl_FragCoord.x)"};
   start_in_pixels(target);
   blend_additively();
   glEnable(GL_DEPTH_TEST);
   glPointSize(17.3f);
   glLineWidth(2.6f);
   for (int i = 0; i < 2 * COUNT_OF(colors); i++) {
      (i % 2 ? glDisable : glEnable)(GL_MULTISAMPLE);
      const struct picture late = draw_overlapping(target, "", colors[i / 2]);
      const struct picture early =
         draw_overlapping(target, "layout(early_fragment_tests) in;", colors[i / 2]);
      CHECK(picture_sum(late, 0) > 1000, "little was drawn");
      CHECK_SAME(early, late, "early tests change the picture of %s", colors[i / 2]);
      picture_free(late);
      picture_free(early);
   }
}
