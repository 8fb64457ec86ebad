/* SPDX-License-Identifier: MIT
 * gallivm rounds a vector that is wider than the CPU's through integers, which takes halves away
 * from zero and loses the sign of a zero. This gives it the results of the CPU's own instruction.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_builder.h"

static nir_def *
with_sign_of(nir_builder *b, nir_def *value, nir_def *x)
{
   return nir_ior(b, value, nir_iand_imm(b, x, 0x80000000));
}

/* From 2^23 on, every float is an integer. */
static nir_def *
round_to_even(nir_builder *b, nir_def *x)
{
   nir_def *magnitude = nir_fabs(b, x), *limit = nir_imm_float(b, 0x1p23f);
   nir_def *rounded = nir_fadd_imm(b, nir_fadd(b, magnitude, limit), -0x1p23);
   return nir_b32csel(b, nir_flt32(b, magnitude, limit), with_sign_of(b, rounded, x), x);
}

static bool
is_rounding(nir_op op)
{
   return op == nir_op_ffloor || op == nir_op_fceil || op == nir_op_ftrunc || op == nir_op_ffract ||
          op == nir_op_fround_even;
}

static bool
lower(nir_builder *b, nir_alu_instr *alu, void *data)
{
   if (!is_rounding(alu->op) || alu->def.bit_size != 32)
      return false;

   b->cursor = nir_before_instr(&alu->instr);
   b->exact = true;
   nir_def *x = nir_ssa_for_alu_src(b, alu, 0), *result;
   if (alu->op == nir_op_fround_even)
      result = round_to_even(b, x);
   else if (alu->op == nir_op_ffract)
      result = nir_fadd(b, x, nir_fneg(b, with_sign_of(b, nir_ffloor(b, x), x)));
   else
      result = with_sign_of(b, nir_build_alu1(b, alu->op, x), x);
   nir_def_replace(&alu->def, result);
   return true;
}

void
ink_nir_exact_rounding(nir_shader *nir)
{
   nir_shader_alu_pass(nir, lower, nir_metadata_control_flow, NULL);
}
