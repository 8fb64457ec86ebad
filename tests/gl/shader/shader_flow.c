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

static void
bind_one_texel(int unit, GLubyte value)
{
   GLuint texture;
   glGenTextures(1, &texture);
   glActiveTexture(GL_TEXTURE0 + unit);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, 1, 1);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, &value);
}

#define UNITS                                                                                      \
   "#version 420 compatibility\n uniform int zero; layout(binding = 0) uniform sampler2D s[3];\n"  \
   "int at(sampler2D s) { return int(texelFetch(s, ivec2(0), 0).r * 255.0 + 0.5); }\n"

/* Each value is the same at every turn, but later turns are run by fewer lanes. */
TEST(a_value_outlasts_the_turns_of_other_pixels, ON_FBO_1)
{
   for (int unit = 0; unit < 3; unit++)
      bind_one_texel(unit, 10 + unit);
   cover_with(target,
              UNITS "void main() { int x = int(gl_FragCoord.x), i = zero, v, w, u;\n"
                    "   for (;;) { if (x % 3 == 0) v = at(s[0]); else v = at(s[1]);\n"
                    "      if (x % 2 == 0) { w = x * x; u = at(s[2]); if (i == x) break; }\n"
                    "      else if (i == x) { w = x * x; u = at(s[2]); break; }\n"
                    "      i++; }\n"
                    "   gl_FragColor = vec4(v == 10 + sign(x % 3), w == x * x, u == 12, 1); }");
   CHECK_ALL(target, WHITE, 0);
}

/* The index is the same throughout each instance, but one vector holds several of those. */
TEST(each_instance_has_its_own_sampler_and_block, ON_FBO_1)
{
   GLuint buffers[3];
   glGenBuffers(3, buffers);
   for (int i = 0; i < 3; i++) {
      bind_one_texel(i, 10 + i);
      glBindBufferBase(GL_UNIFORM_BUFFER, i, buffers[i]);
      glBufferData(GL_UNIFORM_BUFFER, 16, (GLint[4]){20 + i}, GL_STATIC_DRAW);
   }
   start_in_pixels(target);
   use_new_program(
      "#version 420 compatibility\n flat out int k;\n"
      "void main() { k = gl_InstanceID % 3;\n"
      "   gl_Position = gl_ModelViewProjectionMatrix *\n"
      "                 vec4(gl_InstanceID + gl_VertexID % 2, gl_VertexID / 2, 0, 1); }",
      UNITS
      "flat in int k; layout(binding = 0) uniform block { int value; } blocks[3];\n"
      "void main() { gl_FragColor = vec4(at(s[k]) == 10 + k, blocks[k].value == 20 + k, 1, 1); }");
   glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 40);
   CHECK_BOX(target, 0, 0, 40, 1, WHITE, 0);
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
