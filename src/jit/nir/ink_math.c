/* SPDX-License-Identifier: MIT
 * Spells out exp2, log2, pow, sin and cos as plain arithmetic, so that they give the same bits on
 * every CPU, and for a scalar as for a vector.
 *
 * Each reduces its argument to a short range and evaluates a minimax polynomial there. The terms
 * are added in pairs, which makes the chain of dependent instructions half as long as Horner's.
 * The errors are within those of GLSL 4.60, section 4.7.1.
 */
#include "jit/nir/ink_math.h"

#include <math.h>

/* Adding this rounds a small float to an integer, which is then in the sum's lowest bits. */
#define ROUNDER 0x1.8p23

#define MANTISSA_BITS    23
#define SQRT_HALF_BITS   0x3f3504f3
#define LONGEST_MULTIPLY 256

/* A NaN stays one. */
static ink_value
clamp(struct ink_builder *b, ink_value x, double low, double high)
{
   return ink_min(b, high, ink_max(b, low, x));
}

/* 2^n 2^f with |f| <= 1/2. The ends of the clamp give exactly 0 and infinity. */
ink_value
ink_exp2(struct ink_builder *b, ink_value x)
{
   x = clamp(b, x, -127, 128);
   ink_value n = ink_add(b, x, ROUNDER), f = ink_sub(b, x, ink_add(b, n, -ROUNDER));
   ink_value square = ink_mul(b, f, f);

   ink_value low = ink_mad(b, f, 0x1.62e42ap-1, 1);
   ink_value middle = ink_mad(b, f, 0x1.c6b752p-5, 0x1.ebf9bcp-3);
   ink_value high = ink_mad(b, f, 0x1.5bba2ep-10, 0x1.3cea92p-7);
   ink_value power = ink_mad(b, square, ink_mad(b, square, high, middle), low);
   return ink_as_float(
      b, ink_add(b, ink_as_int(b, power), ink_shl(b, ink_as_int(b, n), MANTISSA_BITS)));
}

/* For x > 0: x = 2^e m with m within a factor of sqrt(2) of 1, and log m = 2 atanh(s). */
static ink_value
positive_log2(struct ink_builder *b, ink_value x)
{
   ink_value e = ink_shr(b, ink_add(b, ink_as_int(b, x), -SQRT_HALF_BITS), MANTISSA_BITS);
   ink_value m = ink_as_float(b, ink_sub(b, ink_as_int(b, x), ink_shl(b, e, MANTISSA_BITS)));
   ink_value s = ink_div(b, ink_add(b, m, -1), ink_add(b, m, 1));
   ink_value square = ink_mul(b, s, s);

   ink_value rest =
      ink_mul(b, ink_mul(b, s, square), ink_mad(b, square, 0x1.310d44p-1, 0x1.ec5538p-1));
   ink_value fraction = ink_mad(b, s, 0x1.71547ap+1, rest);
   return ink_add(b, ink_select(b, ink_lt(b, x, INFINITY), ink_to_float(b, e), x), fraction);
}

static ink_value
nan_if(struct ink_builder *b, ink_value condition, ink_value otherwise)
{
   return ink_as_float(b, ink_or(b, ink_as_int(b, otherwise), ink_convert(b, condition, b->i32)));
}

ink_value
ink_log2(struct ink_builder *b, ink_value x)
{
   return ink_select(b, ink_eq(b, x, 0), -INFINITY,
                     nan_if(b, ink_lt(b, x, 0), positive_log2(b, x)));
}

/* 0 to any power is 0, and a negative number to any power is a NaN, as on llvmpipe. */
ink_value
ink_pow(struct ink_builder *b, ink_value x, ink_value y)
{
   ink_value power = ink_exp2(b, ink_mul(b, positive_log2(b, x), y));
   return ink_select(b, ink_eq(b, x, 0), 0, nan_if(b, ink_not(b, ink_ge(b, x, 0)), power));
}

bool
ink_is_small_whole(double exponent)
{
   return exponent >= 1 && exponent <= LONGEST_MULTIPLY && exponent == floor(exponent);
}

static ink_value
multiply_out(struct ink_builder *b, ink_value x, unsigned exponent)
{
   if (exponent == 1)
      return x;
   ink_value even = multiply_out(b, ink_mul(b, x, x), exponent / 2);
   return exponent % 2 ? ink_mul(b, even, x) : even;
}

ink_value
ink_whole_power(struct ink_builder *b, ink_value x, unsigned exponent)
{
   return nan_if(b, ink_lt(b, x, 0), multiply_out(b, x, exponent));
}

/* sin x = (-1)^n sin(x - n pi), and cos x = (-1)^n sin(x - (n - 1/2) pi). Pi is in three parts, of
 * which the first two are so short that their multiples are exact for thousands of turns.
 */
static ink_value
sine(struct ink_builder *b, ink_value x, bool is_cosine)
{
   static const double pi[] = {0x1.92p+1, 0x1.fb4p-11, 0x1.4442d2p-23};
   ink_value halves = ink_mul(b, x, M_1_PI);
   ink_value n = ink_add(b, is_cosine ? ink_add(b, halves, 0.5) : halves, ROUNDER);
   ink_value multiple = ink_add(b, n, -ROUNDER);
   if (is_cosine)
      multiple = ink_add(b, multiple, -0.5);

   ink_value r = x;
   for (unsigned i = 0; i < ARRAY_SIZE(pi); i++)
      r = ink_mad(b, multiple, -pi[i], r);

   ink_value square = ink_mul(b, r, r);
   ink_value low = ink_mad(b, square, 0x1.110ebcp-7, -0x1.55554cp-3);
   ink_value high = ink_mad(b, square, 0x1.5d7c2ep-19, -0x1.9f6b94p-13);
   ink_value rest = ink_mad(b, ink_mul(b, square, square), high, low);
   ink_value size = clamp(b, ink_mad(b, ink_mul(b, r, square), rest, r), -1, 1);
   return ink_as_float(b, ink_xor(b, ink_as_int(b, size), ink_shl(b, ink_as_int(b, n), 31)));
}

ink_value
ink_sin(struct ink_builder *b, ink_value x)
{
   return sine(b, x, false);
}

ink_value
ink_cos(struct ink_builder *b, ink_value x)
{
   return sine(b, x, true);
}
