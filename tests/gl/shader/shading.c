/* SPDX-License-Identifier: MIT
 * What shaders and the fixed functions see, in each API.
 */
#include <stdio.h>
#include <string.h>

#include "support/immediate.h"
#include "support/program.h"

TEST(versions, ON_FBO_1 | ON_COMPAT | ON_ES1 | ON_ES2)
{
   static const struct {
      const char *format;
      int least;
   } versions[] = {
      [API_COMPAT] = {"%d.%d", 21},
      [API_ES1] = {"OpenGL ES-CM %d.%d", 11},
      [API_ES2] = {"OpenGL ES %d.%d", 20},
   };
   const char *version = (const char *)glGetString(GL_VERSION);
   int major, minor;
   CHECK(sscanf(version, versions[target->api].format, &major, &minor) == 2 &&
            major * 10 + minor >= versions[target->api].least,
         "GL_VERSION is %s", version);
   CHECK(strstr((const char *)glGetString(GL_RENDERER), "LLVM"), "the renderer names no LLVM");
}

TEST(two_sided_lighting, ON_SINGLE)
{
   start_in_pixels(target);
   glEnable(GL_LIGHTING);
   glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){0, 0, 0, 1});
   glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){1, 0, 0, 1});
   glMaterialfv(GL_BACK, GL_EMISSION, (float[]){0, 1, 0, 1});
   for (int two_sided = 0; two_sided < 2; two_sided++) {
      glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, two_sided);
      draw_box(0, 0, 40, 40, 0);
      draw_box(80, 0, -40, 40, 0);
      CHECK_BOX(target, 0, 0, 40, 40, RED, 0);
      CHECK_BOX(target, 40, 0, 40, 40, two_sided ? GREEN : RED, 0);
   }
}

TEST(the_first_vertex_may_provoke, ON_SINGLE)
{
   static const struct {
      GLenum mode;
      uint32_t color;
   } cases[] = {{GL_LINES, RED},   {GL_LINE_STRIP, RED},     {GL_TRIANGLES, RED},
                {GL_POLYGON, RED}, {GL_TRIANGLE_STRIP, RED}, {GL_TRIANGLE_FAN, GREEN}};
   require_extension("GL_ARB_provoking_vertex");
   start_in_pixels(target);
   glShadeModel(GL_FLAT);
   glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
   glLineWidth(5);
   for (int i = 0; i < COUNT_OF(cases); i++) {
      clear_to(BLACK);
      glBegin(cases[i].mode);
      for (int k = 0; k < 3; k++) {
         set_color((uint32_t[]){RED, GREEN, BLUE}[k]);
         glVertex2i(k == 1 ? 90 : 10, k == 2 ? 90 : 10);
      }
      glEnd();
      CHECK_BOX(target, 20, 10, 40, 2, cases[i].color, 0);
   }
}

TEST(frag_coord_and_frag_depth, ON_SINGLE)
{
   start_in_pixels(target);
   glEnable(GL_DEPTH_TEST);
   use_new_program(NULL,
                   "void main() {\n"
                   "   gl_FragColor = vec4(floor(gl_FragCoord.xy) / 255.0, gl_FragCoord.zw);\n"
                   "   gl_FragDepth = 1.0 - gl_FragCoord.z;\n"
                   "}\n");
   glPointSize(9);
   glLineWidth(9);
   draw_box(0, 0, 250, 140, -0.6);
   glTranslated(0, 0, -0.2);
   draw_point(100.5, 50.5);
   draw_line(150, 100.5, 200, 100.5);
   CHECK_PIXEL(target, 3, 130, 3 << 24 | 130 << 16 | 0x33ff, 0);
   CHECK_PIXEL(target, 97, 53, 97 << 24 | 53 << 16 | 0x66ff, 0);
   CHECK_PIXEL(target, 170, 98, 170u << 24 | 98 << 16 | 0x66ff, 0);
}

static const GLshort corners[] = {-1, -1, 1, -1, -1, 1, 1, 1};

static void
bind_es_texture(void)
{
   static const uint8_t texels[] = {255, 0, 0,   255, 0,   255, 0,   255,
                                    0,   0, 255, 255, 255, 255, 255, 255};
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

TEST(es1_textures_a_sprite, ON_SINGLE | ON_ES1)
{
   clear_to(BLACK);
   bind_es_texture();
   glEnable(GL_TEXTURE_2D);
   glEnable(GL_POINT_SPRITE);
   glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
   glViewport(0, 0, 64, 64);
   glPointSize(64);
   glVertexPointer(2, GL_FIXED, 0, (GLfixed[]){0, 0});
   glEnableClientState(GL_VERTEX_ARRAY);
   glDrawArrays(GL_POINTS, 0, 1);
   CHECK_BOX(target, 0, 32, 32, 32, RED, 0);
   CHECK_BOX(target, 32, 0, 32, 32, WHITE, 0);
}

TEST(es2_draws_indexed_client_arrays_with_a_texture, ON_SINGLE | ON_WINDOW_4 | ON_ES2)
{
   bind_es_texture();
   use_new_program(
      "attribute vec2 position; varying vec2 at;\n"
      "void main() { gl_Position = vec4(position, 0, 1); at = position * 0.5 + 0.5; }\n",
      "precision mediump float; uniform sampler2D image; varying vec2 at;\n"
      "void main() { gl_FragColor = texture2D(image, at); }\n");
   glViewport(0, 0, 200, 100);
   glVertexAttribPointer(ATTRIBUTE_POSITION, 2, GL_SHORT, GL_FALSE, 0, corners);
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);
   glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 2, 1, 3});
   CHECK_BOX(target, 0, 0, 100, 50, RED, 0);
   CHECK_BOX(target, 100, 0, 100, 50, GREEN, 0);
   CHECK_BOX(target, 0, 50, 100, 50, BLUE, 0);
}
