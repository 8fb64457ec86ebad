/* SPDX-License-Identifier: MIT
 * Shaders whose pixels go different ways, or index different uniforms.
 */
#include "support/immediate.h"
#include "support/program.h"
#include <stdio.h>

#define HEAD "#version 150 compatibility\n uniform int zero;\n"

static void
cover_with(const struct target *target, const char *fragment)
{
   start_in_pixels(target);
   use_new_program(NULL, fragment);
   draw_box(0, 0, target->width, target->height, 0);
}

TEST(a_discard_ends_a_loop_that_has_no_other_end, ON_FBO_1)
{
   cover_with(target, HEAD "void main() { int x = int(gl_FragCoord.x); gl_FragColor = vec4(1);\n"
                           "   if (x < 51) while (zero == 0) { if (x-- == 0) discard; } }");
   CHECK_BOX(target, 0, 0, 51, target->height, BLACK, 0);
   CHECK_BOX(target, 51, 0, target->width - 51, target->height, WHITE, 0);
}

TEST(a_discarded_pixel_still_serves_its_neighbours_derivatives, ON_FBO_1)
{
   cover_with(target, HEAD "void main() { float x = gl_FragCoord.x; if (x < 51.0) discard;\n"
                           "   for (int i = 0; i <= zero; i++) x *= 0.5;\n"
                           "   gl_FragColor = vec4(dFdx(x) * 2.0); }");
   CHECK_BOX(target, 0, 0, 51, target->height, BLACK, 0);
   CHECK_BOX(target, 51, 0, target->width - 51, target->height, WHITE, 0);
}

TEST(each_pixel_leaves_a_loop_with_its_own_values, ON_FBO_1)
{
   cover_with(target, HEAD "void main() { int x = int(gl_FragCoord.x), i, odd = 0, sum = 0;\n"
                           "   for (i = zero; ; i++) { if (i == x) break; sum += i;\n"
                           "      if ((i + x) % 2 == 0) continue; odd++; }\n"
                           "   gl_FragColor = vec4(i == x, sum == x * (x - 1) / 2,\n"
                           "                       odd == (x + 1) / 2, 1); }");
   CHECK_ALL(target, WHITE, 0);
}

#define TABLE_SIZE 100

/* The first loop is written out, so that its 400 floats have constant addresses. */
TEST(a_uniform_block_is_read_by_any_kind_of_index, ON_FBO_1)
{
   char fragment[4096];
   int length = snprintf(fragment, sizeof(fragment),
                         HEAD "layout(std140) uniform block { vec4 table[%d]; };\n"
                              "void main() { vec4 fixed_sum = vec4(0)",
                         TABLE_SIZE);
   for (int i = 0; i < TABLE_SIZE; i++)
      length += snprintf(fragment + length, sizeof(fragment) - length, " + table[%d]", i);
   snprintf(fragment + length, sizeof(fragment) - length,
            ", sum = vec4(0); int n = table.length(), x = int(gl_FragCoord.x);\n"
            "   for (int i = zero; i < n + 5; i++) sum += table[i];\n"
            "   vec4 total = 2 * n * (n - 1) + n * vec4(0, 1, 2, 3);\n"
            "   vec4 own = x < n ? 4 * x + vec4(0, 1, 2, 3) : vec4(0);\n"
            "   gl_FragColor = vec4(fixed_sum == total, sum == total, table[x] == own,\n"
            "                       table[-1 - x] == vec4(0)); }");

   float values[4 * TABLE_SIZE];
   for (int i = 0; i < COUNT_OF(values); i++)
      values[i] = (float)i;
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
   glBufferData(GL_UNIFORM_BUFFER, sizeof(values), values, GL_STATIC_DRAW);
   cover_with(target, fragment);
   CHECK_ALL(target, WHITE, 0);
}
