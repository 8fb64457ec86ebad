/* SPDX-License-Identifier: MIT
 * A line's colour that is known to be in range, as bytes are, is interpolated in fixed point. That
 * rounds otherwise than floats do only near the middle between two levels.
 */
#include <stdio.h>
#include <stdlib.h>

#include "support/immediate.h"
#include "support/program.h"

#define VERTICES 200

static const char vertex_shader[] = "#version 130\n"
                                    "in vec4 position, color;\n"
                                    "out vec4 tint;\n"
                                    "out float side;\n"
                                    "void main() {\n"
                                    "   gl_Position = position;\n"
                                    "   tint = color;\n"
                                    "   side = position.x;\n"
                                    "}\n";

static void
use_fragment_code(const char *code)
{
   char source[256];
   snprintf(source, sizeof(source),
            "#version 130\nin vec4 tint;\nin float side;\nvoid main() { %s }", code);
   use_new_program(vertex_shader, source);
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);
   glEnableVertexAttribArray(ATTRIBUTE_COLOR);
}

static struct picture
draw_colors(const struct target *target, GLenum mode, GLenum type, const void *colors)
{
   clear_to(BLACK);
   glVertexAttribPointer(ATTRIBUTE_COLOR, 4, type, GL_TRUE, 0, colors);
   glDrawArrays(mode, 0, VERTICES);
   return picture_read(target);
}

/* In perspective; some are cut by the near and far planes. */
static void
compare_random_lines(const struct target *target, const char *code)
{
   float positions[VERTICES][4], floats[VERTICES][4];
   uint8_t bytes[VERTICES][4];
   for (int i = 0; i < VERTICES; i++) {
      const double w = random_scale(0.5, 8);
      for (int c = 0; c < 4; c++) {
         positions[i][c] = (float)(c == 3 ? w : w * random_real(-1.2, 1.2));
         bytes[i][c] = (uint8_t)random_bits();
         floats[i][c] = (float)bytes[i][c] / 255;
      }
   }
   glVertexAttribPointer(ATTRIBUTE_POSITION, 4, GL_FLOAT, GL_FALSE, 0, positions);

   const GLenum mode = RANDOM_PICK(GL_LINES, GL_LINE_STRIP, GL_TRIANGLES);
   struct picture got = draw_colors(target, mode, GL_UNSIGNED_BYTE, bytes);
   struct picture wanted = draw_colors(target, mode, GL_FLOAT, floats);
   CHECK(picture_sum(wanted, 0) > 100, "nothing is drawn with %s", code);
   int lit = 0, different = 0;
   for (int i = 0; i < 4 * got.width * got.height; i++) {
      const int one = got.pixels[i / 4][i % 4], other = wanted.pixels[i / 4][i % 4];
      CHECK(abs(one - other) <= 1, "%s gives %d in channel %d, not %d", code, one, i % 4, other);
      lit += other != 0;
      different += one != other;
   }
   CHECK(different < lit / 50, "%s gives %d of %d values differently", code, different, lit);
   picture_free(got);
   picture_free(wanted);
}

TEST(bytes_and_floats_give_the_same_colors, ON_SOME)
{
   static const char *const codes[] = {
      "gl_FragColor = tint;",
      "gl_FragColor = tint.bgar;",
      "gl_FragColor = vec4(tint.rgb, 0.5);",
      "gl_FragColor = vec4(tint.rgb, abs(side));",
      "gl_FragColor = vec4(tint.rgb, tint.r * tint.a);",
      "gl_FragColor = tint.rrrr;",
      "if (side > 0.3) discard; gl_FragColor = tint;",
   };
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   for (int i = 0; i < COUNT_OF(codes); i++) {
      use_fragment_code(codes[i]);
      for (int round = 0; round < 3; round++) {
         glLineWidth((float)RANDOM_PICK(1, 2, 5));
         (random_bool() ? glEnable : glDisable)(GL_LINE_SMOOTH);
         compare_random_lines(target, codes[i]);
      }
   }
}

TEST(a_color_out_of_range_is_clamped_after_interpolation, ON_FBO_1)
{
   const float y = 21.0f / (float)target->height - 1; /* the middle of row 10 */
   const float positions[][2] = {{-1, y}, {1, y}}, colors[][4] = {{-1, 0, 0, 1}, {3, 0, 0, 1}};
   use_fragment_code("gl_FragColor = tint;");
   glVertexAttribPointer(ATTRIBUTE_POSITION, 2, GL_FLOAT, GL_FALSE, 0, positions);
   glVertexAttribPointer(ATTRIBUTE_COLOR, 4, GL_FLOAT, GL_FALSE, 0, colors);
   clear_to(BLACK);
   glDrawArrays(GL_LINES, 0, 2);
   CHECK_PIXEL(target, target->width / 5, 10, 0x000000ffu, 0);
   CHECK_PIXEL(target, target->width * 3 / 5, 10, RED, 0);
}
