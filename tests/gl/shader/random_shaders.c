/* SPDX-License-Identifier: MIT
 * Random shaders give the same numbers at any width, and with or without optimisation.
 */
#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"
#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHADERS 40
#define SIDE    12

/* A shader's text as it grows. Its variables are f0 to f3, i0 to i3, b0 and the array a. */
struct text {
   char chars[1 << 16];
   int length;
   bool discards, takes_derivatives;
};

static void __attribute__((format(printf, 2, 3)))
append(struct text *text, const char *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   const int room = (int)sizeof(text->chars) - text->length;
   const int length = vsnprintf(text->chars + text->length, room, format, arguments);
   va_end(arguments);
   CHECK(length < room, "the shader is too long");
   text->length += length;
}

/* In a pattern, the words F, I and B stand for an expression of a type, U for an integer that all
 * lanes share, and # for a digit below 4. Each list starts with its patterns that hold no
 * expression.
 */
enum {
   PLAIN_PATTERNS = 5
};

/* clang-format off */
static const char *const float_patterns[] = {
   "f#", "f#", "u[#].y", "shared_input", "#.5", "(F + F)", "(F - F)", "(F * F)", "(F / F)",
   "min(F, F)", "max(F, F)", "clamp(F, 0.0, 1.0)", "abs(F)", "sign(F)", "floor(F)", "ceil(F)",
   "trunc(F)", "roundEven(F)", "fract(F)", "sqrt(abs(F))", "inversesqrt(abs(F))", "sin(F)",
   "cos(F)", "exp(F)", "log(abs(F))", "pow(abs(F), F)", "float(I)", "float(uint(I))", "float(B)",
   "(B ? F : F)", "a[I & 3]", "a[U & 3]", "u[I & 7].x", "u[U & 7].z", "dot(u[I & 7], u[U & 7])",
   "length(u[I & 7].xyz)", "length(u[I & 7].zw)", "u[i# + I].w", "look_up(F, F)",
};
static const char *const int_patterns[] = {
   "i#", "i#", "n", "textureSize(image, 0).x", "#", "(I + I)", "(I - I)", "(I * I)",
   "(I / (i# - 1))", "(I % (i# - 1))", "(I / 3)", "int(uint(I) / uint(i#))",
   "int(uint(I) % uint(i#))", "(I & I)", "(I | I)", "(I ^ I)", "(~I)", "(I << (I & 31))",
   "(I >> (I & 31))", "int(uint(I) >> 3)", "min(I, I)", "max(I, I)", "int(min(uint(I), uint(I)))",
   "int(max(uint(I), uint(I)))", "abs(I)", "sign(I)", "int(f# * F)", "int(uint(f# * F))", "int(B)",
   "findLSB(I)", "findMSB(I)", "bitCount(I)", "bitfieldReverse(I)", "bitfieldExtract(I, #, 5)",
   "bitfieldInsert(I, I, i# & 7, 9)", "high_words(I, I)",
};
static const char *const bool_patterns[] = {
   "b0", "(f# < f#)", "(n > #)", "((i# & 1) == 0)", "(shared_input > 0.0)", "(F < F)", "(F >= F)",
   "(F == F)", "(F != F)", "(I < I)", "(I != I)", "(uint(I) >= uint(I))", "(B && B)", "(B || B)",
   "(B ^^ B)", "(!B)",
};
/* clang-format on */
static const char *const uniform_patterns[] = {"n", "(n + #)", "turn", "(turn + n)", "#"};

static void
expand(struct text *text, const char *pattern, int depth)
{
#define ONE_OF(list) (list)[random_int(0, (depth > 0 ? COUNT_OF(list) : PLAIN_PATTERNS) - 1)]
   for (const char *c = pattern; *c; c++) {
      const bool starts_word = c == pattern || !isalpha(c[-1]);
      if (*c == '#')
         append(text, "%d", random_int(0, 3));
      else if (starts_word && *c == 'F')
         expand(text, ONE_OF(float_patterns), depth - 1);
      else if (starts_word && *c == 'I')
         expand(text, ONE_OF(int_patterns), depth - 1);
      else if (starts_word && *c == 'B')
         expand(text, ONE_OF(bool_patterns), depth - 1);
      else if (starts_word && *c == 'U')
         expand(text, ONE_OF(uniform_patterns), depth - 1);
      else
         append(text, "%c", *c);
   }
}

static void write_block(struct text *text, int depth, bool in_loop);

static void
write_loop(struct text *text, int depth)
{
   static const char *const heads[] = {
      "for (int turn = 0; turn < n + #; turn++)",
      "for (int turn = 0; turn < (i# & 7); turn++)",
      "for (int turn = i# & 3; turn < n + 2 && B; turn++)",
   };
   expand(text, heads[random_int(0, COUNT_OF(heads) - 1)], 1);
   write_block(text, depth - 1, true);
}

static void
write_statement(struct text *text, int depth, bool in_loop)
{
   static const char *const assignments[] = {
      "f# = tame(F);\n", "f# += tame(F);\n", "i# = I;\n",         "i# += I;\n",
      "b0 = B;\n",       "a[I & 3] = F;\n",  "a[U & 3] += f#;\n", "i# += U;\n",
   };
   const int kind = random_int(0, depth > 0 ? 7 : 3);
   if (kind >= 6) {
      write_loop(text, depth);
   } else if (kind >= 4) {
      expand(text, "if (B)", random_int(0, 2));
      write_block(text, depth - 1, in_loop);
      if (random_bool()) {
         append(text, "else");
         write_block(text, depth - 1, in_loop);
      }
   } else {
      expand(text, assignments[random_int(0, COUNT_OF(assignments) - 1)], random_int(1, 3));
   }
}

static void
write_block(struct text *text, int depth, bool in_loop)
{
   append(text, " {\n");
   for (int count = random_int(1, 3); count > 0; count--)
      write_statement(text, depth, in_loop);
   static const char *const jumps[] = {"break;\n", "continue;\n", "if (B) break;\n",
                                       "if (B) continue;\n"};
   if (in_loop && one_in(2))
      expand(text, jumps[random_int(0, COUNT_OF(jumps) - 1)], 1);
   else if (text->discards && one_in(4))
      expand(text, "if ((i# & 7) == #) discard;\n", 0);
   append(text, "}\n");
}

static const char declarations[] =
   "#version 330\n#extension GL_MESA_shader_integer_functions : require\n"
   "int high_words(int x, int y) { int s, t; uint v, w; imulExtended(x * 77777, y, s, t);\n"
   "   umulExtended(uint(x), uint(y), v, w); return s ^ int(v); }\n"
   "uniform vec4 u[8]; uniform int n; uniform sampler2D image;\n"
   "float tame(float x) { return abs(x) < 1e4 ? x : 0.25; }\n"
   "float look_up(float s, float t) { return textureLod(image, vec2(s, t), 0.0).g; }\n";

/* A function of a pixel's place, and of an input that a whole primitive shares. */
static void
write_function(struct text *text)
{
   append(text,
          "%svec4 compute(ivec2 p, float shared_input) { int turn = 0; bool b0 = p.x > p.y;\n"
          "float f0 = p.x * 0.3 - 1.0, f1 = p.y * -0.7, f2 = u[0].x, f3 = f0 * f1;\n"
          "int i0 = p.x, i1 = p.y - 5, i2 = n, i3 = p.x * 7 + p.y;\n"
          "float a[4] = float[4](f0, f1, f2, 2.0);\n",
          declarations);
   for (int i = 0; i < 4; i++) {
      write_statement(text, 3, false);
      if (text->takes_derivatives)
         append(text, "f%d += dFdx(f%d) - dFdy(f3);\n", random_int(0, 3), random_int(0, 3));
   }
   append(text, "return vec4(f0 + f1, f2 + f3 + float(b0), a[i0 & 3] + a[n],\n"
                "   (i0 ^ i1 * 3 ^ i2 * 5 ^ i3 * 7) %% 1000003); }\n");
}

static void
use_random_vertex_shader(struct text *text)
{
   write_function(text);
   append(
      text,
      "flat out vec4 result; void main() { ivec2 p = ivec2(gl_VertexID %% %d, gl_VertexID / %d);"
      "result = compute(p, u[1].x); gl_Position = vec4((p + 0.5) / %d * 2 - 1, 0, 1); }",
      SIDE, SIDE, SIDE);
   use_new_program(text->chars, "#version 330\n flat in vec4 result; out vec4 color;\n"
                                "void main() { color = result; }");
}

static void
use_random_fragment_shader(struct text *text)
{
   text->discards = one_in(3);
   text->takes_derivatives = !text->discards && one_in(3);
   write_function(text);
   append(text, "flat in float side; out vec4 color;\n"
                "void main() { color = compute(ivec2(gl_FragCoord.xy), side); }");
   use_new_program("#version 330\n flat out float side; void main() { side = gl_VertexID - 2.5;\n"
                   "gl_Position = vec4(ivec2(gl_VertexID & 1, gl_VertexID >> 1) * 2 - 1, 0, 1); }",
                   text->chars);
}

static void
set_uniforms(void)
{
   GLint program;
   glGetIntegerv(GL_CURRENT_PROGRAM, &program);
   float values[8 * 4];
   for (int i = 0; i < COUNT_OF(values); i++)
      values[i] = (float)random_real(-3, 3);
   glUniform4fv(glGetUniformLocation(program, "u"), 8, values);
   glUniform1i(glGetUniformLocation(program, "n"), random_int(0, 3));
}

struct results {
   float pixels[SHADERS][SIDE * SIDE * 4];
   struct text texts[SHADERS];
};

static void
run_shaders(void *argument)
{
   struct results *results = argument;
   struct target target = {.samples = 1, .width = SIDE, .height = SIDE};
   CHECK(target_open(&target), "no context");
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA32F, 0, SIDE, SIDE);
   glViewport(0, 0, SIDE, SIDE);
   bind_new_texture(GL_RGBA8, 2, 2, (uint32_t[]){0x10203040, 0x50607080, 0x90a0b0c0, 0xd0e0f000});

   random_seed(test_seed());
   for (int i = 0; i < SHADERS; i++) {
      const bool in_vertices = i % 3 == 0;
      (in_vertices ? use_random_vertex_shader : use_random_fragment_shader)(&results->texts[i]);
      set_uniforms();
      glClear(GL_COLOR_BUFFER_BIT);
      glDrawArrays(in_vertices ? GL_POINTS : GL_TRIANGLE_STRIP, 0, in_vertices ? SIDE * SIDE : 4);
      glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_FLOAT, results->pixels[i]);
   }
   CHECK_ERROR((void)0, GL_NO_ERROR);
}

static const struct results *
results_with(const char *settings)
{
   struct results *results = child_shared_memory(sizeof(*results));
   CHECK(child_run(settings, run_shaders, results) == EXIT_SUCCESS, "no results with %s", settings);
   return results;
}

static void
compare(const struct results *wanted, const char *settings)
{
   const struct results *got = results_with(settings);
   int drawn = 0;
   for (int i = 0; i < SHADERS; i++) {
      for (int k = 0; k < COUNT_OF(got->pixels[i]); k++) {
         const float x = got->pixels[i][k], y = wanted->pixels[i][k];
         CHECK(x == y || (isnan(x) && isnan(y)),
               "with %s, channel %d of pixel %d is %.9g, not %.9g, in\n%s", settings, k % 4, k / 4,
               x, y, got->texts[i].chars);
         drawn += x != 0;
      }
   }
   CHECK(drawn > SHADERS * SIDE * SIDE, "only %d channels were drawn", drawn);
}

TEST(all_widths_agree, ON_NOTHING)
{
   const struct results *wanted = results_with("INKPIPE_LANES=8");
   compare(wanted, "INKPIPE_DEBUG=tier2");
   compare(wanted, "INKPIPE_LANES=4");
   compare(wanted, "INKPIPE_LANES=16");
}
