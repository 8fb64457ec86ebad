/* SPDX-License-Identifier: MIT
 * Multisampling's own features: positions, coverage, masks, centroids and multisampled textures.
 */
#include <math.h>

#include "support/immediate.h"
#include "support/program.h"

static void
get_positions(const struct target *target, float positions[8][2])
{
   GLint samples;
   require_extension("GL_ARB_texture_multisample");
   glGetIntegerv(GL_SAMPLES, &samples);
   CHECK(samples == target->samples, "GL_SAMPLES is %d", samples);
   for (int i = 0; i < samples; i++)
      glGetMultisamplefv(GL_SAMPLE_POSITION, i, positions[i]);
}

/* White on black, in `covered` of the samples. */
static uint32_t
grey(const struct target *target, int covered)
{
   return (uint32_t)lround(255.0 * covered / target->samples) * 0x01010101;
}

/* A triangle pair, a line and a point, each over all of the box (40, 40) to (56, 56). */
static void
cover_box_with(int kind)
{
   glLineWidth(30);
   glPointSize(30);
   if (kind == 0)
      draw_box(30, 30, 40, 40, 0);
   else if (kind == 1)
      draw_line(30, 48, 70, 48);
   else
      draw_point(48, 48);
}

TEST(sample_positions_are_spread_and_the_same_on_a_window, ON_FBO_4 | ON_FBO_8)
{
   float on_fbo[8][2] = {{0}}, on_window[8][2] = {{0}};
   get_positions(target, on_fbo);
   for (int i = 0; i < 2 * target->samples; i++) {
      float coordinate = on_fbo[i / 2][i % 2];
      CHECK(coordinate > 0 && coordinate < 1, "sample %d is outside its pixel", i / 2);
      for (int other = 0; other < i / 2; other++)
         CHECK(on_fbo[other][i % 2] != coordinate, "samples %d and %d are in line", other, i / 2);
   }

   struct target window = *target;
   window.window = true;
   CHECK(target_open(&window), "no %s", target_name(&window));
   get_positions(&window, on_window);
   for (int i = 0; i < 2 * target->samples; i++)
      CHECK(on_fbo[i / 2][i % 2] == on_window[i / 2][i % 2], "a window moves sample %d", i / 2);
   target_close(&window);
   target_make_current(target);
}

TEST(each_sample_lies_where_gl_says, ON_MULTI)
{
   float positions[8][2];
   get_positions(target, positions);
   start_in_pixels(target);
   glEnable(GL_SAMPLE_MASK);
   for (int i = 0; i < target->samples; i++) {
      glSampleMaski(0, 1u << i);
      for (int k = 0; k < target->samples; k++)
         draw_box(10 + k + positions[k][0] - 0.02, 10 + i + positions[k][1] - 0.02, 0.04, 0.04, 0);
      CHECK_PIXEL(target, 10 + i, 10 + i, grey(target, 1), 1);
   }
   CHECK(fabs(target_sum(target, 0) - 1) < 0.02, "masked samples were drawn");
}

TEST(the_sample_mask_holds_for_every_primitive, ON_MULTI)
{
   require_extension("GL_ARB_texture_multisample");
   start_in_pixels(target);
   glEnable(GL_SAMPLE_MASK);
   for (int kind = 0; kind < 3; kind++) {
      unsigned mask = random_int(1, (1 << target->samples) - 2);
      clear_to(BLACK);
      glSampleMaski(0, mask);
      cover_box_with(kind);
      CHECK_BOX(target, 40, 40, 16, 16, grey(target, __builtin_popcount(mask)), 1);
   }
   glDisable(GL_MULTISAMPLE);
   cover_box_with(0);
   CHECK_BOX(target, 40, 40, 16, 16, WHITE, 0);
}

TEST(sample_coverage_and_its_inverse_make_a_whole, ON_MULTI)
{
   start_in_pixels(target);
   blend_additively();
   glEnable(GL_SAMPLE_COVERAGE);
   for (int covered = 0; covered <= target->samples; covered++) {
      clear_to(BLACK);
      glSampleCoverage((float)covered / target->samples, GL_FALSE);
      cover_box_with(covered % 3);
      CHECK_BOX(target, 40, 40, 16, 16, grey(target, covered), 1);
      glSampleCoverage((float)covered / target->samples, GL_TRUE);
      cover_box_with(covered % 3);
      CHECK_BOX(target, 40, 40, 16, 16, WHITE, 0);
   }
}

static double
mean_in_box(const struct target *target, int channel)
{
   struct picture picture = picture_read(target);
   double sum = 0;
   for (int y = 40; y < 56; y++) {
      for (int x = 40; x < 56; x++)
         sum += picture_at(picture, x, y)[channel];
   }
   picture_free(picture);
   return sum / 256 / 255;
}

TEST(alpha_to_coverage_precedes_alpha_to_one, ON_MULTI)
{
   start_in_pixels(target);
   glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
   glEnable(GL_SAMPLE_ALPHA_TO_ONE);
   for (int covered = 0; covered <= target->samples; covered++) {
      double alpha = (double)covered / target->samples;
      clear_to(BLACK);
      glColor4d(1, 1, 1, alpha);
      cover_box_with(covered % 3);
      double red = mean_in_box(target, 0);
      CHECK(fabs(red - alpha) < 0.01, "alpha %g covers %g", alpha, red);
      CHECK(mean_in_box(target, 3) == red, "alpha did not become one");
   }
}

TEST(dithered_coverage_has_four_times_the_steps, ON_SOME_MULTI)
{
   const PFNGLALPHATOCOVERAGEDITHERCONTROLNVPROC control =
      (void *)eglGetProcAddress("glAlphaToCoverageDitherControlNV");
   start_in_pixels(target);
   glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
   for (int step = 0; step < 18; step++) {
      const GLenum mode = GL_ALPHA_TO_COVERAGE_DITHER_DEFAULT_NV + step / 6;
      const double alpha = (step % 2 ? 9.0 : 7.0) / (4 * target->samples);
      const double wanted =
         mode == GL_ALPHA_TO_COVERAGE_DITHER_ENABLE_NV ? alpha : 2.0 / target->samples;
      CHECK_ERROR(control(mode), GL_NO_ERROR);
      clear_to(BLACK);
      glColor4d(1, 1, 1, alpha);
      cover_box_with(step % 3);
      const double red = mean_in_box(target, 0);
      CHECK(fabs(red - wanted) < 0.005, "alpha %g covers %g in mode 0x%x", alpha, red, mode);
   }
}

TEST(alpha_to_one_reaches_the_second_source, ON_MULTI)
{
   start_in_pixels(target);
   use_new_program(NULL, "#version 330\n"
                         "layout(location = 0, index = 0) out vec4 first;\n"
                         "layout(location = 0, index = 1) out vec4 second;\n"
                         "void main() { first = vec4(0, 1, 0, 0); second = vec4(0.25); }\n");
   glEnable(GL_SAMPLE_ALPHA_TO_ONE);
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC1_ALPHA, GL_ZERO);
   draw_box(0, 0, 20, 20, 0);
   CHECK_BOX(target, 0, 0, 20, 20, GREEN, 0);
}

TEST(alpha_operations_need_multisampling, ON_FBO_1 | ON_FBO_4)
{
   start_in_pixels(target);
   if (target->samples > 1)
      glDisable(GL_MULTISAMPLE);
   glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
   glEnable(GL_SAMPLE_ALPHA_TO_ONE);
   set_color(0xffffff20);
   cover_box_with(0);
   CHECK_BOX(target, 40, 40, 16, 16, 0xffffff20, 0);
}

TEST(fade_precedes_alpha_to_coverage, ON_MULTI)
{
   start_in_pixels(target);
   glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
   glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 60);
   cover_box_with(2);
   CHECK(fabs(mean_in_box(target, 0) - 0.25) < 0.01, "it covers %g", mean_in_box(target, 0));
}

TEST(fade_reaches_every_output_but_integer_ones, ON_FBO_4)
{
   static const GLenum formats[] = {GL_RGBA8, GL_RGBA16F, GL_RGBA8UI};
   static const GLenum buffers[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1,
                                    GL_COLOR_ATTACHMENT2};
   require_extension("GL_ARB_explicit_attrib_location");
   require_extension("GL_EXT_texture_integer");
   for (int i = 0; i < 3; i++)
      attach_renderbuffer(buffers[i], formats[i], target->samples, target->width, target->height);
   start_in_pixels(target);
   glDrawBuffers(3, buffers);
   use_new_program(NULL, "#version 130\n#extension GL_ARB_explicit_attrib_location : require\n"
                         "layout(location = 0) out vec4 a; layout(location = 1) out vec4 b;\n"
                         "layout(location = 2) out uvec4 c;\n"
                         "void main() { a = vec4(1); b = vec4(0, 1, 0, 0.5); c = uvec4(200u); }\n");
   glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 60);
   cover_box_with(2);
   CHECK_BOX(target, 40, 40, 16, 16, 0xffffff40, 0);
   glReadBuffer(buffers[1]);
   CHECK_BOX(target, 40, 40, 16, 16, 0x00ff0020, 0);

   GLuint value[4] = {0};
   glReadBuffer(buffers[2]);
   GLuint resolved = bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8UI, 1, 64, 64);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
   glBlitFramebuffer(0, 0, 64, 64, 0, 0, 64, 64, GL_COLOR_BUFFER_BIT, GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
   glReadPixels(48, 48, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, value);
   CHECK(value[3] == 200, "the integer alpha is %u", value[3]);
}

/* Green where the varying is within its primitive; red where it was extrapolated. */
static double
extrapolated_area(const struct target *target, bool centroid)
{
#define STAGES(qualifier)                                                                          \
   "#version 120\n" qualifier " varying vec2 at;\n"                                                \
   "void main() { gl_Position = ftransform(); at = gl_MultiTexCoord0.xy; }\n",                     \
      "#version 120\n" qualifier " varying vec2 at;\n"                                             \
      "void main() {\n"                                                                            \
      "   float outside = float(any(greaterThan(abs(at - 0.5), vec2(0.5001))));\n"                 \
      "   gl_FragColor = vec4(outside, 1.0 - outside, 0, 1);\n"                                    \
      "}\n"
   if (centroid)
      use_new_program(STAGES("centroid"));
   else
      use_new_program(STAGES(""));
   clear_to(BLACK);
   for (int i = 0; i < 10; i++)
      draw_box(10.6 + 22 * i, 10.7 + 0.13 * i, 15.8, 15.7, 0);
   CHECK(target_sum(target, 1) > 2000, "the boxes are missing");
   return target_sum(target, 0);
}

TEST(centroid_varyings_stay_inside_the_primitive, ON_MULTI)
{
   start_in_pixels(target);
   CHECK(extrapolated_area(target, false) > 0, "plain varyings are not taken at the centre");
   CHECK(extrapolated_area(target, true) == 0, "centroid varyings are extrapolated");
}

TEST(a_pixel_is_shaded_once, ON_MULTI)
{
   start_in_pixels(target);
   use_new_program(NULL, "void main() {\n"
                         "   vec2 off_centre = abs(fract(gl_FragCoord.xy) - 0.5);\n"
                         "   gl_FragColor = vec4(float(length(off_centre) < 0.001));\n"
                         "}\n");
   for (int kind = 0; kind < 3; kind++) {
      clear_to(BLACK);
      cover_box_with(kind);
      CHECK_BOX(target, 40, 40, 16, 16, WHITE, 0);
   }
}

TEST(a_multisampled_texture_keeps_each_sample, ON_FBO_1)
{
   require_extension("GL_ARB_texture_multisample");
   start_in_pixels(target);
   GLuint fetch = use_new_program(NULL, "#version 130\n"
                                        "#extension GL_ARB_texture_multisample : require\n"
                                        "uniform sampler2DMS image;\n"
                                        "void main() {\n"
                                        "   ivec2 at = ivec2(gl_FragCoord.xy);\n"
                                        "   gl_FragColor = texelFetch(image, at, at.x / 16);\n"
                                        "}\n");
   for (int samples = 4; samples <= 8; samples += 4) {
      GLuint texture;
      glGenTextures(1, &texture);
      glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
      glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, GL_RGBA8, 150, 70, GL_TRUE);
      bind_new_framebuffer();
      glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D_MULTISAMPLE,
                             texture, 0);
      glUseProgram(0);
      glEnable(GL_SAMPLE_MASK);
      for (int i = 0; i < samples; i++) {
         glSampleMaski(0, 1u << i);
         set_color(0x10203010u * (i + 1));
         draw_box(0, 0, 150, 70, 0);
      }
      glDisable(GL_SAMPLE_MASK);

      glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
      glUseProgram(fetch);
      draw_box(0, 0, 16 * samples, 70, 0);
      for (int i = 0; i < samples; i++)
         CHECK_BOX(target, 16 * i, 0, 16, 70, 0x10203010u * (i + 1), 0);
   }
}

TEST(depth_and_stencil_resolve, ON_FBO_4 | ON_FBO_8)
{
   start_in_pixels(target);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_STENCIL_TEST);
   glStencilFunc(GL_ALWAYS, 77, 255);
   glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
   draw_box(30, 30, 40, 40, -0.5);

   GLuint resolved = bind_new_framebuffer(), values[2] = {0};
   attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 1, 64, 64);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, target->framebuffer);
   glBlitFramebuffer(0, 0, 64, 64, 0, 0, 64, 64, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT,
                     GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
   glReadPixels(29, 40, 2, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, values);
   CHECK(values[0] == 0xffffff00, "the cleared pixel is 0x%08x", values[0]);
   CHECK((values[1] & 255) == 77 && fabs((values[1] >> 8) - 0x400000 * 1.0) <= 1,
         "the drawn pixel is 0x%08x", values[1]);
}
