/* SPDX-License-Identifier: MIT
 * Spells out exp2, log2, pow, sin and cos as plain arithmetic, so that they give the same bits on
 * every CPU, and for a scalar as for a vector.
 *
 * Each reduces its argument to a short range and evaluates a minimax polynomial there. The terms
 * are added in pairs, which makes the chain of dependent instructions half as long as Horner's.
 * The errors are within those of GLSL 4.60, section 4.7.1.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_builder.h"

/* Adding this rounds a small float to an integer, which is then in the sum's lowest bits. */
#define ROUNDER 0x1.8p23

#define MANTISSA_BITS    23
#define SQRT_HALF_BITS   0x3f3504f3
#define LONGEST_MULTIPLY 256

/* A NaN stays one. */
static nir_def *
clamp(nir_builder *b, nir_def *x, float low, float high)
{
   nir_def *least = nir_imm_float(b, low), *most = nir_imm_float(b, high);
   x = nir_b32csel(b, nir_flt32(b, x, least), least, x);
   return nir_b32csel(b, nir_flt32(b, most, x), most, x);
}

static nir_def *
linear(nir_builder *b, nir_def *x, double constant, double slope)
{
   return nir_fadd_imm(b, nir_fmul_imm(b, x, slope), constant);
}

static nir_def *
add_product(nir_builder *b, nir_def *sum, nir_def *x, nir_def *y)
{
   return nir_fadd(b, sum, nir_fmul(b, x, y));
}

/* 2^n 2^f with |f| <= 1/2. The ends of the clamp give exactly 0 and infinity. */
static nir_def *
build_exp2(nir_builder *b, nir_def *x)
{
   x = clamp(b, x, -127, 128);
   nir_def *n = nir_fadd_imm(b, x, ROUNDER);
   nir_def *f = nir_fadd(b, x, nir_fneg(b, nir_fadd_imm(b, n, -ROUNDER)));
   nir_def *square = nir_fmul(b, f, f);

   nir_def *low = linear(b, f, 1, 0x1.62e42ap-1);
   nir_def *middle = linear(b, f, 0x1.ebf9bcp-3, 0x1.c6b752p-5);
   nir_def *high = linear(b, f, 0x1.3cea92p-7, 0x1.5bba2ep-10);
   nir_def *power = add_product(b, low, square, add_product(b, middle, square, high));
   return nir_iadd(b, power, nir_ishl_imm(b, n, MANTISSA_BITS));
}

/* For x > 0: x = 2^e m with m within a factor of sqrt(2) of 1, and log m = 2 atanh(s). */
static nir_def *
positive_log2(nir_builder *b, nir_def *x)
{
   nir_def *e = nir_ishr_imm(b, nir_iadd_imm(b, x, -SQRT_HALF_BITS), MANTISSA_BITS);
   nir_def *m = nir_isub(b, x, nir_ishl_imm(b, e, MANTISSA_BITS));
   nir_def *s = nir_fdiv(b, nir_fadd_imm(b, m, -1), nir_fadd_imm(b, m, 1));
   nir_def *square = nir_fmul(b, s, s);

   nir_def *rest =
      nir_fmul(b, nir_fmul(b, s, square), linear(b, square, 0x1.ec5538p-1, 0x1.310d44p-1));
   nir_def *fraction = nir_fadd(b, nir_fmul_imm(b, s, 0x1.71547ap+1), rest);
   nir_def *is_finite = nir_flt32(b, x, nir_imm_float(b, INFINITY));
   return nir_fadd(b, nir_b32csel(b, is_finite, nir_i2f32(b, e), x), fraction);
}

static nir_def *
nan_if_negative(nir_builder *b, nir_def *result, nir_def *x)
{
   return nir_ior(b, result, nir_flt32(b, x, nir_imm_float(b, 0)));
}

static nir_def *
unless_zero(nir_builder *b, nir_def *result, nir_def *x, float at_zero)
{
   return nir_b32csel(b, nir_feq32(b, x, nir_imm_float(b, 0)), nir_imm_float(b, at_zero), result);
}

static nir_def *
build_log2(nir_builder *b, nir_def *x)
{
   return unless_zero(b, nan_if_negative(b, positive_log2(b, x), x), x, -INFINITY);
}

static nir_def *
whole_power(nir_builder *b, nir_def *x, unsigned exponent)
{
   if (exponent == 1)
      return x;
   nir_def *even = whole_power(b, nir_fmul(b, x, x), exponent / 2);
   return exponent % 2 ? nir_fmul(b, even, x) : even;
}

/* 0 to any power is 0, and a negative number to any power is a NaN, as on llvmpipe. */
static nir_def *
build_pow(nir_builder *b, nir_def *x, nir_def *y)
{
   const nir_scalar exponent = nir_scalar_resolved(y, 0);
   const double n = nir_scalar_is_const(exponent) ? nir_scalar_as_float(exponent) : 0;
   if (n >= 1 && n <= LONGEST_MULTIPLY && n == floor(n))
      return nan_if_negative(b, whole_power(b, x, (unsigned)n), x);

   nir_def *power = build_exp2(b, nir_fmul(b, positive_log2(b, x), y));
   return unless_zero(b, nir_ior(b, power, nir_inot(b, nir_fge32(b, x, nir_imm_float(b, 0)))), x,
                      0);
}

/* sin x = (-1)^n sin(x - n pi), and cos x = (-1)^n sin(x - (n - 1/2) pi). Pi is in three parts, of
 * which the first two are so short that their multiples are exact for thousands of turns.
 */
static nir_def *
build_sine(nir_builder *b, nir_def *x, bool is_cosine)
{
   static const double pi[] = {0x1.92p+1, 0x1.fb4p-11, 0x1.4442d2p-23};
   const double shift = is_cosine ? 0.5 : 0;
   nir_def *halves = nir_fmul_imm(b, x, M_1_PI);
   nir_def *n = nir_fadd_imm(b, is_cosine ? nir_fadd_imm(b, halves, shift) : halves, ROUNDER);
   nir_def *multiple = nir_fadd_imm(b, n, -ROUNDER);
   if (is_cosine)
      multiple = nir_fadd_imm(b, multiple, -shift);

   nir_def *r = x;
   for (unsigned i = 0; i < ARRAY_SIZE(pi); i++)
      r = nir_fadd(b, r, nir_fmul_imm(b, multiple, -pi[i]));

   nir_def *square = nir_fmul(b, r, r);
   nir_def *low = linear(b, square, -0x1.55554cp-3, 0x1.110ebcp-7);
   nir_def *high = linear(b, square, -0x1.9f6b94p-13, 0x1.5d7c2ep-19);
   nir_def *rest = add_product(b, low, nir_fmul(b, square, square), high);
   nir_def *sine = clamp(b, add_product(b, r, nir_fmul(b, r, square), rest), -1, 1);
   return nir_ixor(b, sine, nir_ishl_imm(b, n, 31));
}

static nir_def *
replacement(nir_builder *b, nir_alu_instr *alu)
{
   switch (alu->op) {
   case nir_op_fexp2:
      return build_exp2(b, nir_ssa_for_alu_src(b, alu, 0));
   case nir_op_flog2:
      return build_log2(b, nir_ssa_for_alu_src(b, alu, 0));
   case nir_op_fpow:
      return build_pow(b, nir_ssa_for_alu_src(b, alu, 0), nir_ssa_for_alu_src(b, alu, 1));
   case nir_op_fsin:
   case nir_op_fcos:
      return build_sine(b, nir_ssa_for_alu_src(b, alu, 0), alu->op == nir_op_fcos);
   default:
      return NULL;
   }
}

static bool
lower(nir_builder *b, nir_alu_instr *alu, void *data)
{
   if (alu->def.bit_size != 32 || alu->def.num_components != 1)
      return false;

   b->cursor = nir_before_instr(&alu->instr);
   b->exact = true;
   nir_def *result = replacement(b, alu);
   if (result)
      nir_def_replace(&alu->def, result);
   return result != NULL;
}

bool
ink_nir_lower_math(nir_shader *nir)
{
   return nir_shader_alu_pass(nir, lower, nir_metadata_control_flow, NULL);
}
