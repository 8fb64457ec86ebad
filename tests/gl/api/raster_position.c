/* SPDX-License-Identifier: MIT
 * Bitmaps and pixel rectangles take the raster position's data, and the state at their call.
 */
#include "support/immediate.h"
#include "support/program.h"

static void
draw_glyph(void)
{
   glBitmap(8, 1, 0, 0, 8, 0, (const GLubyte[4]){255});
}

/* Four glyphs' widths, in each way that draws at the raster position. The source is white. */
static void
check_each_way(const struct target *target, uint32_t rgba, int slack)
{
   static const uint32_t white[8] = {WHITE, WHITE, WHITE, WHITE, WHITE, WHITE, WHITE, WHITE};
   clear_to(WHITE);
   draw_glyph();
   glNewList(1, GL_COMPILE_AND_EXECUTE);
   draw_glyph();
   glEndList();
   glDrawPixels(8, 1, GL_RGBA, GL_UNSIGNED_BYTE, white);
   glBitmap(0, 0, 0, 0, 8, 0, NULL);
   glCopyPixels(0, 50, 8, 1, GL_COLOR);
   for (int way = 0; way < 4; way++)
      CHECK(target_shows(target, 10 + 8 * way, 10, 8, 1, rgba, slack), "way %d", way);
}

TEST(glyphs_take_the_raster_texel, ON_SINGLE)
{
   start_in_pixels(target);
   for (int unit = 0; unit < 2; unit++) {
      glActiveTexture(GL_TEXTURE0 + unit);
      bind_new_texture(GL_RGBA8, 2, 2, (uint32_t[]){RED, BLUE, RED, GREEN});
      glEnable(GL_TEXTURE_2D);
      glMultiTexCoord2f(GL_TEXTURE0 + unit, 0.75f, 0.75f);
      glRasterPos2i(10, 10);
      glMultiTexCoord2f(GL_TEXTURE0 + unit, 0, 0);
      check_each_way(target, GREEN, 0);
      glDisable(GL_TEXTURE_2D);
   }
}

TEST(glyphs_take_the_raster_fog_and_secondary_color, ON_FBO_1)
{
   start_in_pixels(target);
   glEnable(GL_FOG);
   glFogi(GL_FOG_MODE, GL_LINEAR);
   glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
   glFogCoordf(0.75f);
   glRasterPos2i(10, 10);
   glFogCoordf(0);
   check_each_way(target, 0x404040ff, 1);

   glDisable(GL_FOG);
   glEnable(GL_COLOR_SUM);
   set_color(RED);
   glSecondaryColor3f(0, 0, 1);
   glRasterPos2i(10, 20);
   glSecondaryColor3f(0, 1, 0);
   draw_glyph();
   CHECK_BOX(target, 10, 20, 8, 1, RED | BLUE, 0);
}

TEST(glyphs_feed_a_fragment_shader, ON_FBO_1)
{
   start_in_pixels(target);
   const GLuint program =
      use_new_program(NULL, "uniform int unit; varying vec4 gl_TexCoord[3];"
                            "void main() { gl_FragColor = gl_TexCoord[unit] * gl_Color; }");
   glUniform1i(glGetUniformLocation(program, "unit"), 2);
   glMultiTexCoord4f(GL_TEXTURE1, 1, 0, 0, 1);
   glMultiTexCoord4f(GL_TEXTURE2, 0, 0, 1, 1);
   glRasterPos2i(10, 10);
   check_each_way(target, BLUE, 0);

   glRasterPos2i(10, 20);
   draw_glyph();
   glUniform1i(glGetUniformLocation(program, "unit"), 1);
   draw_glyph();
   CHECK_BOX(target, 10, 20, 8, 1, BLUE, 0);
   CHECK_BOX(target, 18, 20, 8, 1, RED, 0);
}

TEST(glyphs_keep_the_state_of_their_call, ON_SINGLE)
{
   start_in_pixels(target);
   const GLuint texture = bind_new_texture(GL_RGBA8, 1, 1, (uint32_t[]){GREEN});
   glRasterPos2i(10, 10);
   draw_glyph();
   glEnable(GL_TEXTURE_2D);
   draw_glyph();
   glDisable(GL_TEXTURE_2D);
   glDeleteTextures(1, &texture);
   draw_glyph();
   glColorMask(true, false, false, true);
   draw_glyph();
   glColorMask(true, true, true, true);
   for (int i = 0; i < 4; i++)
      CHECK_BOX(target, 10 + 8 * i, 10, 8, 1, ((uint32_t[]){WHITE, GREEN, WHITE, RED}[i]), 0);

   blend_additively();
   set_color(0x10203040);
   for (int i = 0; i < 2; i++) {
      glRasterPos2i(10, 20);
      draw_glyph();
   }
   CHECK_BOX(target, 10, 20, 8, 1, 0x20406080, 0);
}

TEST(the_raster_position_is_lit_as_a_vertex, ON_FBO_1)
{
   start_in_pixels(target);
   glEnable(GL_LIGHTING);
   glEnable(GL_LIGHT0);
   glEnable(GL_NORMALIZE);
   glLightfv(GL_LIGHT0, GL_POSITION, (float[]){50, 20, 10, 1});
   glTranslatef(40, 0, 0);
   glNormal3f(0, 0, 0.5f);
   glRasterPos2i(10, 20);
   draw_glyph();
   CHECK_BOX(target, 50, 20, 8, 1, 0xd6d6d6ff, 1); /* 0.2 * 0.2 + 0.8 */
}

#define HEAD "#version 460 compatibility\n"
#define MOVE_AND_COLOR                                                                             \
   HEAD "layout(location = 0) in vec4 position;\n"                                                 \
        "void main() { gl_Position = position + vec4(0.5, 0, 0, 0); gl_FogFragCoord = 3;\n"        \
        "   gl_FrontColor = vec4(2, 0.5, 0, 1); }"

static void
check_raster_state(GLenum name, int count, const float *wanted)
{
   float got[4] = {0};
   glGetFloatv(name, got);
   for (int i = 0; i < count; i++)
      CHECK(got[i] == wanted[i], "state %x has %g, not %g, at %d", name, got[i], wanted[i], i);
}

TEST(the_raster_position_follows_stages_that_take_a_point, ON_SINGLE)
{
   glViewport(0, 0, 20, 20);
   use_new_stages(MOVE_AND_COLOR,
                  HEAD "layout(points) in; layout(points, max_vertices = 1) out;\n"
                       "void main() { gl_Position = gl_in[0].gl_Position.yxzw;\n"
                       "   gl_FrontColor = gl_in[0].gl_FrontColor / 4;\n"
                       "   if (gl_Position.x >= 0) EmitVertex(); }",
                  NULL);
   glRasterPos2f(0, 0);
   check_raster_state(GL_CURRENT_RASTER_POSITION, 4, (float[]){10, 15, 0.5f, 1});
   check_raster_state(GL_CURRENT_RASTER_COLOR, 4, (float[]){0.5f, 0.125f, 0, 0.25f});
   glRasterPos2f(0, -0.5f);
   check_raster_state(GL_CURRENT_RASTER_POSITION_VALID, 1, (float[]){0});

   use_new_pipeline(
      (struct stages){.vertex = MOVE_AND_COLOR,
                      .evaluation = HEAD
                      "layout(isolines, point_mode) in;\n"
                      "void main() { gl_Position = gl_in[0].gl_Position * vec4(-1, 1, 1, 1); }"});
   glPatchParameteri(GL_PATCH_VERTICES, 1);
   glRasterPos2f(0, 0);
   check_raster_state(GL_CURRENT_RASTER_POSITION, 4, (float[]){5, 10, 0.5f, 1});
}

TEST(the_raster_position_skips_stages_that_cannot_take_it, ON_FBO_1)
{
   clear_to(BLACK);
   use_new_stages(MOVE_AND_COLOR,
                  HEAD "layout(lines) in; layout(triangle_strip, max_vertices = 3) out;\n"
                       "void main() { for (int i = 0; i < 3; i++) {\n"
                       "   gl_Position = vec4(4 * (i & 1) - 1, 2 * (i & 2) - 1, 0, 1);\n"
                       "   EmitVertex(); } }",
                  HEAD "void main() { gl_FragColor = vec4(0, 1, 0, 1); }");
   glViewport(0, 0, 20, 20);
   glRasterPos2f(0, 0.5f);
   check_raster_state(GL_CURRENT_RASTER_POSITION, 4, (float[]){15, 15, 0.5f, 1});
   check_raster_state(GL_CURRENT_RASTER_COLOR, 4, (float[]){1, 0.5f, 0, 1});
   check_raster_state(GL_CURRENT_RASTER_DISTANCE, 1, (float[]){3});

   glViewport(0, 0, target->width, target->height);
   draw_line(0, 0, 0, 0);
   CHECK_ALL(target, GREEN, 0);
}
