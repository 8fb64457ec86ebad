/* SPDX-License-Identifier: MIT
 * The precision of a shader's exponentials, logarithms and sines (GLSL 4.60, section 4.7.1), and
 * their results at special values.
 */
#include "support/immediate.h"
#include "support/program.h"
#include <float.h>
#include <math.h>
#include <stdio.h>

#define SIDE  64
#define COUNT (SIDE * SIDE)

struct sample {
   float x, y;
};

/* Evaluates an expression of x and y. */
static void
evaluate(const char *expression, const struct sample *samples, int count, float results[COUNT])
{
   char vertex[512];
   snprintf(vertex, sizeof(vertex),
            "#version 330\n in vec2 position; flat out float result;\n"
            "void main() { float x = position.x, y = position.y; result = %s;\n"
            "   vec2 pixel = vec2(gl_VertexID %% %d, gl_VertexID / %d) + 0.5;\n"
            "   gl_Position = vec4(pixel / %d * 2 - 1, 0, 1); }",
            expression, SIDE, SIDE, SIDE);
   use_new_program(vertex, "#version 330\n flat in float result; out vec4 color;\n"
                           "void main() { color = vec4(result); }");
   bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA32F, 0, SIDE, SIDE);
   glViewport(0, 0, SIDE, SIDE);
   glVertexAttribPointer(ATTRIBUTE_POSITION, 2, GL_FLOAT, GL_FALSE, 0, samples);
   glEnableVertexAttribArray(ATTRIBUTE_POSITION);
   glDrawArrays(GL_POINTS, 0, count);
   glReadPixels(0, 0, SIDE, SIDE, GL_RED, GL_FLOAT, results);
}

static double
ulp(double x)
{
   return ldexp(FLT_EPSILON, ilogb(x));
}

static void
check_close(const char *name, struct sample at, float got, double wanted, double error)
{
   CHECK(fabs(got - wanted) <= error, "%s is %.9g at x = %.9g and y = %.9g, not %.9g", name, got,
         at.x, at.y, wanted);
}

static struct sample samples[COUNT];
static float results[COUNT];

TEST(exp2_is_within_three_ulps, ON_FBO_1)
{
   for (int i = 0; i < COUNT; i++)
      samples[i].x = (float)(i % 2 ? random_real(-2, 2) : random_real(-125, 127.99));
   evaluate("exp2(x)", samples, COUNT, results);
   for (int i = 0; i < COUNT; i++) {
      const double wanted = exp2((double)samples[i].x);
      check_close("exp2", samples[i], results[i], wanted, 3 * ulp(wanted));
   }
}

static double
log2_error(double x)
{
   return x >= 0.5 && x <= 2 ? 0x1p-21 : 3 * ulp(log2(x));
}

TEST(log2_is_within_its_bounds, ON_FBO_1)
{
   for (int i = 0; i < COUNT; i++)
      samples[i].x = (float)(i % 2 ? random_scale(0.2, 5) : random_scale(FLT_MIN, FLT_MAX));
   evaluate("log2(x)", samples, COUNT, results);
   for (int i = 0; i < COUNT; i++)
      check_close("log2", samples[i], results[i], log2((double)samples[i].x),
                  log2_error(samples[i].x));
}

TEST(pow_is_as_close_as_its_parts, ON_FBO_1)
{
   static const struct {
      const char *expression;
      float y;
   } powers[] = {{"pow(x, y)"}, {"pow(x, 5.0)", 5}, {"pow(x, 24.0)", 24}, {"pow(x, 2.2)", 2.2f}};
   for (int k = 0; k < COUNT_OF(powers); k++) {
      for (int i = 0; i < COUNT; i++) {
         samples[i].x = (float)random_scale(0.1, 10);
         samples[i].y = k ? powers[k].y : (float)random_real(-30, 30);
      }
      evaluate(powers[k].expression, samples, COUNT, results);
      for (int i = 0; i < COUNT; i++) {
         const double x = samples[i].x, y = samples[i].y, wanted = pow(x, y);
         const double error =
            (3 + 2 * fabs(y * log2(x))) * ulp(wanted) + wanted * M_LN2 * fabs(y) * log2_error(x);
         check_close(powers[k].expression, samples[i], results[i], wanted, error);
      }
   }
}

/* Shaders make noise from the low bits of the sines of large numbers. */
TEST(sines_are_close_for_thousands_of_turns, ON_FBO_1)
{
   for (int i = 0; i < COUNT; i++)
      samples[i].x = (float)(i % 2 ? random_real(-7, 7) : random_real(-1e4, 1e4));
   evaluate("sin(x)", samples, COUNT, results);
   for (int i = 0; i < COUNT; i++)
      check_close("sin", samples[i], results[i], sin((double)samples[i].x), 2e-7);
   evaluate("cos(x)", samples, COUNT, results);
   for (int i = 0; i < COUNT; i++)
      check_close("cos", samples[i], results[i], cos((double)samples[i].x), 2e-7);
}

TEST(special_values_are_exact, ON_FBO_1)
{
   static const struct {
      const char *expression;
      struct sample at;
      float wanted;
   } cases[] = {
      {"exp2(x)", {0}, 1},
      {"exp2(x)", {-126}, FLT_MIN},
      {"exp2(x)", {127}, 0x1p127f},
      {"exp2(x)", {128}, INFINITY},
      {"exp2(x)", {1e30f}, INFINITY},
      {"exp2(x)", {-200}, 0},
      {"exp2(x)", {-INFINITY}, 0},
      {"exp2(x)", {NAN}, NAN},
      {"log2(x)", {1}, 0},
      {"log2(x)", {1024}, 10},
      {"log2(x)", {0}, -INFINITY},
      {"log2(x)", {-1}, NAN},
      {"log2(x)", {INFINITY}, INFINITY},
      {"log2(x)", {NAN}, NAN},
      {"pow(x, y)", {0, 0.5f}, 0},
      {"pow(x, y)", {7, 0}, 1},
      {"pow(x, y)", {1, 1000}, 1},
      {"pow(x, y)", {4, 2.5f}, 32},
      {"pow(x, y)", {0.01f, 1000}, 0},
      {"pow(x, y)", {100, 1000}, INFINITY},
      {"pow(x, y)", {INFINITY, 0.5f}, INFINITY},
      {"pow(x, y)", {-2, 8}, NAN},
      {"pow(x, y)", {NAN, 2}, NAN},
      {"pow(x, 8.0)", {-2}, NAN},
      {"pow(x, 8.0)", {0}, 0},
      {"sin(x)", {0}, 0},
      {"sin(x)", {1e-20f}, 1e-20f},
      {"sin(x)", {(float)M_PI_2}, 1},
      {"sin(x)", {INFINITY}, NAN},
      {"cos(x)", {0}, 1},
      {"cos(x)", {(float)M_PI}, -1},
      {"float(abs(sin(x)) <= 1 && abs(cos(y)) <= 1)", {1e30f, -3e9f}, 1},
   };
   for (int i = 0; i < COUNT_OF(cases); i++) {
      evaluate(cases[i].expression, &cases[i].at, 1, results);
      CHECK(isnan(cases[i].wanted) ? isnan(results[0]) : results[0] == cases[i].wanted,
            "%s is %.9g at x = %g and y = %g", cases[i].expression, results[0], cases[i].at.x,
            cases[i].at.y);
   }
}

/* Multiplying 41 by its rounded reciprocal gives less than 1. */
TEST(a_quotient_that_is_rounded_or_compared_is_exact, ON_FBO_1)
{
   start_in_pixels(target);
   GLuint program = use_new_program(
      NULL,
      "#version 130\n uniform float divisor;\n"
      "void main() { float k = floor(gl_FragCoord.x), x = k * 41.0;\n"
      "   gl_FragColor = vec4(mod(x, 41.0), float(x / divisor == k),\n"
      "                       2.0 * k - float(int(2.0 * x / divisor)), (x + 41.0) / divisor); }");
   glUniform1f(glGetUniformLocation(program, "divisor"), 41);
   draw_box(0, 0, target->width, target->height, 0);
   CHECK_ALL(target, GREEN, 0);
}
