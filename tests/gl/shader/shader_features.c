/* SPDX-License-Identifier: MIT
 * 16-bit and 64-bit types, indexed samplers and blocks, subgroups and SPIR-V.
 */
#include <math.h>
#include <string.h>

#include "support/immediate.h"
#include "support/picture.h"
#include "support/program.h"
#include "support/storage.h"

#define OPERANDS(type)                                                                             \
   "layout(local_size_x = 5) in;\n"                                                                \
   "layout(std430, binding = 1) buffer Operands { " type " operands[]; };\n"                       \
   "layout(std430, binding = 2) buffer Results { " type " results[][8]; };\n"                      \
   "void main() { uint i = gl_GlobalInvocationID.x; " type                                         \
   " x = operands[i], y = operands[9u - i];\n"

TEST(doubles_are_exact, ON_FBO_1)
{
   static const double x[10] = {0.1, -2.5, 3.5, 1e300, -0.25, 7, 0x1p52 + 1, 1e-9, -1e10, 2.5};
   bind_new_storage(1, 20, x);
   const GLuint buffer = bind_new_storage(2, 160, NULL);
   use_new_compute(OPERANDS(
      "double") "results[i] = double[](x + y, x / y, sqrt(abs(x)), floor(x), roundEven(x),\n"
                "   trunc(x), double(int(x) ^ 1), double(uint(x) ^ 1u)); }");
   glDispatchCompute(2, 1, 1);

   double got[10][8];
   memcpy(got, read_storage(buffer), sizeof(got));
   for (int i = 0; i < 10; i++) {
      const double wanted[] = {x[i] + x[9 - i],
                               x[i] / x[9 - i],
                               sqrt(fabs(x[i])),
                               floor(x[i]),
                               nearbyint(x[i]),
                               trunc(x[i]),
                               (int32_t)fmin(fmax(x[i], INT32_MIN), INT32_MAX) ^ 1,
                               (uint32_t)fmin(fmax(x[i], 0), UINT32_MAX) ^ 1};
      for (int k = 0; k < 8; k++)
         CHECK(got[i][k] == wanted[k], "result %d of %g is %a, not %a", k, x[i], got[i][k],
               wanted[k]);
   }
}

TEST(a_double_may_round_up_to_the_least_normal_float, ON_FBO_1)
{
   bind_new_storage(1, 4, (double[]){-0x1.fffffep-127, 0x1.fffffdp-127});
   const GLuint buffer = bind_new_storage(0, 2, NULL);
   use_new_compute(
      "layout(local_size_x = 2) in; layout(std430, binding = 1) buffer X { double x[]; };\n"
      "void main() { uint i = gl_LocalInvocationIndex; data[i] = floatBitsToUint(float(x[i])); }");
   glDispatchCompute(1, 1, 1);
   const uint32_t *got = read_storage(buffer);
   CHECK(got[0] == 0x80800000 && got[1] == 0, "they became %08x and %08x", got[0], got[1]);
}

/* What a division by 0, or of the lowest number by -1, gives is not defined. It must not trap. */
/* Each finite half, and the floats at and beside the middle between it and the next. */
TEST(halves_round_to_the_nearest_even, ON_FBO_1)
{
   enum {
      HALVES = 0x7c00,
      WORDS = 3
   };
   const GLuint buffer = bind_new_storage(0, WORDS * HALVES, NULL);
   use_new_compute(
      "layout(local_size_x = 64) in;\n"
      "void main() { uint h = gl_GlobalInvocationID.x;\n"
      "   vec2 ends = min(unpackHalf2x16(h | (h + 1u) << 16), 65536.0);\n"
      "   uint middle = floatBitsToUint((ends.x + ends.y) / 2.0);\n"
      "   data[3u * h] = floatBitsToUint(ends.x);\n"
      "   data[3u * h + 1u] = packHalf2x16(vec2(-ends.x, uintBitsToFloat(middle)));\n"
      "   data[3u * h + 2u] = packHalf2x16(uintBitsToFloat(uvec2(middle - 1u, middle + 1u))); }");
   glDispatchCompute(HALVES / 64, 1, 1);

   const uint32_t *got = read_storage(buffer);
   for (uint32_t h = 0; h < HALVES; h++, got += WORDS) {
      const int exponent = (int)(h >> 10);
      const float wanted =
         ldexpf((float)((h & 1023) + (exponent ? 1024 : 0)), (exponent ? exponent : 1) - 25);
      float value;
      memcpy(&value, got, sizeof(value));
      CHECK(value == wanted, "half %#x is %a, not %a", h, value, wanted);
      CHECK(got[1] == (0x8000 | h | (h + h % 2) << 16) && got[2] == (h | (h + 1) << 16),
            "near half %#x, floats pack to %#x and %#x", h, got[1], got[2]);
   }
}

TEST(wide_integers_are_exact, ON_FBO_1)
{
   static const int64_t x[10] = {INT64_MIN, 7, 0, INT64_MAX, 1LL << 40, 3, 12345678901, 9, 5, -1};
   bind_new_storage(1, 20, x);
   const GLuint buffer = bind_new_storage(2, 160, NULL);
   use_new_compute(OPERANDS(
      "int64_t") "results[i] = int64_t[](x + y, x * y, x >> 33, min(x, y), int64_t(x < y),\n"
                 "   int64_t(double(x >> 20)), x / y, x %% y); }");
   glDispatchCompute(2, 1, 1);

   int64_t got[10][8];
   memcpy(got, read_storage(buffer), sizeof(got));
   for (int i = 0; i < 10; i++) {
      const int64_t y = x[9 - i], divides = y > 0 && x[i] >= 0;
      const uint64_t wanted[] = {(uint64_t)x[i] + y,
                                 (uint64_t)x[i] * y,
                                 x[i] >> 33,
                                 x[i] < y ? x[i] : y,
                                 x[i] < y,
                                 x[i] >> 20,
                                 divides ? x[i] / y : 0,
                                 divides ? x[i] % y : 0};
      for (int k = 0; k < (divides ? 8 : 6); k++)
         CHECK((uint64_t)got[i][k] == wanted[k], "result %d of operand %d is wrong", k, i);
   }
}

TEST(a_constant_wide_vector_can_be_indexed, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 2, NULL);
   use_new_compute("layout(local_size_x = 1) in; const i64vec2 s = {3l, 7l << 32};\n"
                   "const u64vec2 u = {5ul, 9ul};\n"
                   "void main() { data[0] = uint(s[1] >> 32); data[1] = uint(u[0]); }");
   glDispatchCompute(1, 1, 1);
   const uint32_t *got = read_storage(buffer);
   CHECK(got[0] == 7 && got[1] == 5, "the words are %u and %u", got[0], got[1]);
}

TEST(the_highest_bit_of_a_negative_number_is_its_highest_zero, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 3, (float[]){-8, -1, 8});
   use_new_compute("layout(local_size_x = 3) in; void main() { uint i = gl_LocalInvocationIndex;\n"
                   "   data[i] = findMSB(int(uintBitsToFloat(data[i]))); }");
   glDispatchCompute(1, 1, 1);
   const uint32_t *got = read_storage(buffer);
   CHECK(got[0] == 2 && got[1] == UINT32_MAX && got[2] == 3, "the bits are %u, %u and %u", got[0],
         got[1], got[2]);
}

TEST(wide_values_pass_from_uniforms_through_varyings, ON_FBO_1)
{
   start_in_pixels(target);
   const GLuint program = use_new_program(
      STORAGE_HEAD
      "uniform dvec3 u; flat out dvec3 d; flat out uint64_t n;\n"
      "void main() { gl_Position = ftransform(); d = u * gl_Vertex.w; n = uint64_t(d.z); }",
      STORAGE_HEAD
      "flat in dvec3 d; flat in uint64_t n;\n"
      "void main() { gl_FragColor = vec4(equal(d, dvec3(0.1lf, 1e-200lf, 1e15lf + 1.0lf)),\n"
      "                                  n == 1000000000000001ul); }");
   glUniform3d(glGetUniformLocation(program, "u"), 0.1, 1e-200, 1e15 + 1);
   draw_box(0, 0, 4, 4, 0);
   draw_line(4, 0.5, 8, 0.5);
   draw_point(8.5, 0.5);
   CHECK_BOX(target, 0, 0, 9, 1, WHITE, 0);
}

/* Groups of one share a vector, so each lane has another index. */
TEST(each_group_may_index_its_own_bindings, ON_FBO_1)
{
   for (uint32_t i = 0; i < 3; i++) {
      glActiveTexture(GL_TEXTURE1 + i);
      glBindImageTexture(1 + i, bind_new_texture(GL_RGBA8, 1, 1, &(uint32_t){(1 + i) << 24}), 0,
                         GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8);
      glBindBufferBase(GL_UNIFORM_BUFFER, 1 + i,
                       bind_new_storage((int)(1 + i), 4, (uint32_t[4]){1 + i}));
   }
   const GLuint buffer = bind_new_storage(0, 20, NULL);
   use_new_compute(
      "layout(local_size_x = 1) in;\n"
      "layout(binding = 1) uniform sampler2D t[3];\n"
      "layout(binding = 1, rgba8) uniform image2D m[3];\n"
      "layout(binding = 1) uniform U { uint word; } u[3];\n"
      "layout(binding = 1) buffer B { uint word; } b[3];\n"
      "void main() { uint g = gl_WorkGroupID.x, i = g < 18u ? g %% 3u : g << 20;\n"
      "   vec2 colors = vec2(texture(t[i], vec2(0)).r, imageLoad(m[i], ivec2(0)).r);\n"
      "   data[g] = packUnorm4x8(vec4(colors, 0, 0)) | u[i].word << 16 | b[i].word << 24; }");
   glDispatchCompute(20, 1, 1);
   const uint32_t *got = read_storage(buffer);
   for (uint32_t g = 0; g < 18; g++)
      CHECK(got[g] == 0x01010101 * (1 + g % 3), "group %u has %08x", g, got[g]);
}

TEST(a_subgroup_is_one_invocation, ON_FBO_1)
{
   const GLuint buffer = bind_new_storage(0, 16, NULL);
   use_new_compute("layout(local_size_x = 16) in;\n"
                   "void main() { uint i = gl_LocalInvocationIndex; bool odd = (i & 1u) != 0u;\n"
                   "   if (gl_SubGroupSizeARB == 1u && gl_SubGroupInvocationARB == 0u &&\n"
                   "       gl_SubGroupLeMaskARB == 1ul && gl_SubGroupGtMaskARB == 0ul &&\n"
                   "       anyInvocation(odd) == odd && allInvocationsEqual(odd))\n"
                   "      data[i] = 2u * readFirstInvocationARB(i) + uint(ballotARB(odd)); }");
   glDispatchCompute(1, 1, 1);
   const uint32_t *got = read_storage(buffer);
   for (uint32_t i = 0; i < 16; i++)
      CHECK(got[i] == 2 * i + i % 2, "invocation %u has %u", i, got[i]);
}

TEST(the_clock_moves_on, ON_FBO_1)
{
   require_extension("GL_ARB_shader_clock");
   const GLuint buffer = bind_new_storage(0, 2, NULL);
   use_new_compute("layout(local_size_x = 1) in; void main() { uint64_t start = clockARB();\n"
                   "   while (atomicAdd(data[1], 1u) < 9999u);\n"
                   "   data[0] = uint(clockARB() != start); }");
   glDispatchCompute(1, 1, 1);
   CHECK(*read_storage(buffer), "it stood still");
}

#define OP(code, ...) (sizeof((uint32_t[]){0, __VA_ARGS__}) / 4 << 16 | (code)), __VA_ARGS__
#define NAME_MAIN     0x6e69616d, 0

/* If there is a constant, it is number 4, and becomes 1234. */
static GLuint
link_spirv(const uint32_t *module, GLsizei size, GLuint constants)
{
   const GLuint shader = glCreateShader(GL_COMPUTE_SHADER), program = glCreateProgram();
   glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module, size);
   ((PFNGLSPECIALIZESHADERPROC)eglGetProcAddress("glSpecializeShader"))(
      shader, "main", constants, &(GLuint){4}, &(GLuint){1234});
   glAttachShader(program, shader);
   glLinkProgram(program);
   return program;
}

TEST(a_spirv_shader_stores_its_specialised_constant, ON_FBO_1)
{
   enum {
      MAIN = 1,
      VOID,
      FUNCTION,
      UINT,
      BLOCK,
      TO_BLOCK,
      TO_UINT,
      BUFFER,
      ZERO,
      VALUE,
      ENTRY,
      WORD,
      IDS
   };
   /* clang-format off */
   static const uint32_t module[] = {
      0x07230203, 0x10000, 0, IDS, 0,
      OP(17, 1), OP(14, 0, 1),                                   /* a shader, with logical addresses */
      OP(15, 5, MAIN, NAME_MAIN), OP(16, MAIN, 17, 1, 1, 1),     /* compute, in groups of one */
      OP(71, BLOCK, 3), OP(72, BLOCK, 0, 35, 0),                 /* a buffer block and its offset */
      OP(71, BUFFER, 33, 0), OP(71, VALUE, 1, 4),                /* binding 0, constant 4 */
      OP(19, VOID), OP(33, FUNCTION, VOID), OP(21, UINT, 32, 0), OP(30, BLOCK, UINT),
      OP(32, TO_BLOCK, 2, BLOCK), OP(32, TO_UINT, 2, UINT), OP(59, TO_BLOCK, BUFFER, 2),
      OP(43, UINT, ZERO, 0), OP(50, UINT, VALUE, 1),
      OP(54, VOID, MAIN, 0, FUNCTION), OP(248, ENTRY),
      OP(65, TO_UINT, WORD, BUFFER, ZERO), OP(62, WORD, VALUE),  /* the store */
      1 << 16 | 253, 1 << 16 | 56,
   };
   /* clang-format on */
   const GLuint program = link_spirv(module, sizeof(module), 1);
   CHECK_ERROR(glUseProgram(program), GL_NO_ERROR);

   const GLuint buffer = bind_new_storage(0, 1, NULL);
   glDispatchCompute(1, 1, 1);
   CHECK(*read_storage(buffer) == 1234, "it stored something else");
}

TEST(a_spirv_shader_with_an_unknown_capability_does_not_link, ON_FBO_1)
{
   /* clang-format off */
   static const uint32_t module[] = {
      0x07230203, 0x10000, 0, 5, 0,
      OP(17, 1), OP(17, 19), OP(17, 17), OP(14, 0, 1),           /* device enqueue and pipes */
      OP(15, 5, 1, NAME_MAIN), OP(16, 1, 17, 1, 1, 1),
      OP(19, 2), OP(33, 3, 2),
      OP(54, 2, 1, 0, 3), OP(248, 4), 1 << 16 | 253, 1 << 16 | 56,
   };
   /* clang-format on */
   const GLuint program = link_spirv(module, sizeof(module), 0);
   GLint linked = GL_TRUE;
   char log[256] = "";
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   glGetProgramInfoLog(program, sizeof(log), NULL, log);
   CHECK(!linked && strstr(log, "SPIR-V"), "the status is %d, and the log is '%s'", linked, log);
}
