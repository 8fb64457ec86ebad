/* SPDX-License-Identifier: MIT
 * What Mesa's compilers must get right before the driver sees a shader. These shaders are in the
 * core profile, so that ci/spirv can run them all as SPIR-V too.
 */
#include <string.h>

#include "support/program.h"
#include "support/storage.h"
#include "support/test.h"

static void
check_words(GLuint buffer, const uint32_t *wanted, int count)
{
   const uint32_t *got = read_storage(buffer);
   for (int i = 0; i < count; i++)
      CHECK(got[i] == wanted[i], "word %d is %u, not %u", i, got[i], wanted[i]);
}

/* Four invocations run the statements, and store `n`. */
static void
check_statements(const char *statements, const uint32_t wanted[4])
{
   const GLuint buffer = bind_new_storage(0, 4, NULL);
   use_new_compute("layout(local_size_x = 4) in;\n"
                   "void main() { uint id = gl_LocalInvocationIndex, n = 0u; %s data[id] = n; }",
                   statements);
   glDispatchCompute(1, 1, 1);
   check_words(buffer, wanted, 4);
}

TEST(continue_leaves_every_switch_around_it, ON_FBO_1)
{
   check_statements(
      "for (uint i = 0u; i < 3u; i++) {\n"
      "   switch (id & 1u) { case 1u: switch (id >> 1) { case 1u: continue; } n += 10u; }\n"
      "   n++; }",
      (uint32_t[]){3, 33, 3, 0});
}

TEST(continue_tests_the_condition_in_the_scope_of_the_loop, ON_FBO_1)
{
   check_statements(
      "uint i = id; do { i++; n++; { uint i = 9u; if (n < i) continue; } } while (i < 5u);",
      (uint32_t[]){5, 4, 3, 2});
}

TEST(a_swizzle_of_a_buffer_takes_an_index, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(1, 12, (uint32_t[12]){1, 2, 3, 4, [8] = 50});
   use_new_compute("layout(local_size_x = 4) in;\n"
                   "layout(std430, binding = 1) buffer Vectors { uvec4 from, to; uint one; };\n"
                   "void main() { uint i = gl_LocalInvocationIndex;\n"
                   "   to.yzwx[i] = from.wzyx[i] + uvec4(one)[i]; }");
   glDispatchCompute(1, 1, 1);
   check_words(buffer, (uint32_t[]){1, 2, 3, 4, 51, 54, 53, 52}, 8);
}

TEST(each_counter_operation_returns_the_old_value, ON_FBO_1)
{
   const GLuint results = bind_new_storage(0, 12, NULL), counter = bind_new_storage(1, 2, NULL);
   glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, counter);
   use_new_compute(
      "layout(local_size_x = 1) in; layout(binding = 0, offset = 4) uniform atomic_uint c;\n"
      "void main() { data[0] = atomicCounterAdd(c, 20u); data[1] = atomicCounterSubtract(c, 3u);\n"
      "   data[2] = atomicCounterMin(c, 14u); data[3] = atomicCounterMax(c, 15u);\n"
      "   data[4] = atomicCounterAnd(c, 6u); data[5] = atomicCounterOr(c, 12u);\n"
      "   data[6] = atomicCounterXor(c, 3u); data[7] = atomicCounterExchange(c, 40u);\n"
      "   data[8] = atomicCounterCompSwap(c, 41u, 1u); data[9] = atomicCounterCompSwap(c, 40u, "
      "7u);\n"
      "   data[10] = atomicCounterIncrement(c); data[11] = atomicCounter(c); }");
   glDispatchCompute(1, 1, 1);
   check_words(results, (uint32_t[]){0, 20, 17, 14, 15, 6, 14, 13, 40, 40, 7, 8}, 12);
   check_words(counter, (uint32_t[]){0, 8}, 2);
}

/* Four strips cover the target. Distance 4 clips the left half, and the last cull distance takes
 * the top strip. The colour tells whether the fragment shader finds each distance at its index.
 */
#define STRIPS                                                                                     \
   "#version 460\n uniform int zero; out float gl_ClipDistance[5], gl_CullDistance[2];\n"          \
   "void main() { vec2 p = vec2(gl_VertexID & 1, (gl_InstanceID + (gl_VertexID >> 1)) / 4.0);\n"   \
   "   gl_Position = vec4(p * 2.0 - 1.0, 0, 1);\n"                                                 \
   "   for (int i = zero; i < 5; i++) gl_ClipDistance[i] = i == 4 ? p.x - 0.5 : i + 1.0;\n"        \
   "   for (int i = zero; i < 2; i++) gl_CullDistance[i] = i == 1 && gl_InstanceID == 3 ? -1.0 : " \
   "i + 8.0; }"

static void
check_strips(const struct target *target, const char *fragment)
{
   use_new_program(STRIPS, fragment);
   for (int i = 0; i < 5; i++)
      glEnable(GL_CLIP_DISTANCE0 + i);
   glClearColor(0, 0, 0, 1);
   glClear(GL_COLOR_BUFFER_BIT);
   glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 4);

   const int middle = target->width / 2, top = target->height * 3 / 4;
   CHECK_BOX(target, middle + 1, 0, middle, top, 0xffffffff, 0);
   CHECK_BOX(target, 0, 0, middle, top, 0xff, 0);
   CHECK_BOX(target, 0, top + 1, target->width, target->height - top - 1, 0xff, 0);
}

TEST(distances_are_written_and_read_at_a_variable_index, ON_FBO_1)
{
   check_strips(target,
                "#version 460\n in float gl_ClipDistance[5], gl_CullDistance[2]; out vec4 color;\n"
                "void main() { int i = int(gl_FragCoord.x) & 3; color = vec4(1);\n"
                "   color.r -= round(abs(gl_ClipDistance[i] - i - 1.0));\n"
                "   color.g -= round(abs(gl_CullDistance[i & 1] - (i & 1) - 8.0)); }");
}

TEST(cull_distances_can_be_read_without_the_clip_distances, ON_FBO_1)
{
   check_strips(target, "#version 460\n in float gl_CullDistance[2]; out vec4 color;\n"
                        "void main() { int i = int(gl_FragCoord.x) & 1; color = vec4(1);\n"
                        "   color.g -= round(abs(gl_CullDistance[i] - i - 8.0)); }");
}

TEST(the_spirv_extensions_of_opengl_4_6_are_listed, ON_FBO_1)
{
   static const char *const wanted[] = {"SPV_KHR_shader_atomic_counter_ops",
                                        "SPV_KHR_shader_draw_parameters", "SPV_KHR_subgroup_vote"};
   GLint count = 0, found = 0;
   glGetIntegerv(GL_NUM_SPIR_V_EXTENSIONS, &count);
   for (int i = 0; i < count; i++) {
      for (int k = 0; k < COUNT_OF(wanted); k++)
         found += strcmp((const char *)glGetStringi(GL_SPIR_V_EXTENSIONS, i), wanted[k]) == 0;
   }
   CHECK(found == COUNT_OF(wanted), "%d of them are among the %d listed", found, count);
}

#define SHARED_UNIFORMS                                                                            \
   "#version 460\n layout(location = 3) uniform struct Pair { float a, b[2]; } pairs[2];\n"        \
   "layout(binding = 2) uniform sampler2D image;\n"

TEST(two_stages_share_a_structure_and_a_sampler, ON_FBO_1)
{
   use_new_program(
      SHARED_UNIFORMS
      "void main() { vec2 p = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;\n"
      "   gl_Position = vec4(p * pairs[1].a * textureSize(image, 0).y, 0, 1); }",
      SHARED_UNIFORMS
      "out vec4 color; void main() {\n"
      "   color = vec4(pairs[0].b[1], pairs[1].b[1], textureSize(image, 0).x / 255.0, 1); }");
   glUniform1fv(4, 2, (float[]){0, 0.2f});
   glUniform1f(6, 1);
   glUniform1fv(7, 2, (float[]){0, 0.6f});

   GLuint texture;
   glCreateTextures(GL_TEXTURE_2D, 1, &texture);
   glTextureStorage2D(texture, 1, GL_RGBA8, 7, 1);
   glBindTextureUnit(2, texture);
   glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
   CHECK_ALL(target, 0x339907ff, 0);
}
