/* SPDX-License-Identifier: MIT
 * Settles the edge cases of conversions from and to 64 bits, where CPUs would differ.
 */
#include "jit/shader/ink_nir.h"

#include <float.h>
#include <math.h>

/* With denormals flushed, a double that rounds up to the least normal float may become 0. */
static bool
round_up_to_normal(nir_builder *b, nir_alu_instr *alu, void *data)
{
   if (alu->op != nir_op_f2f32 || nir_src_bit_size(alu->src[0].src) != 64)
      return false;

   b->cursor = nir_before_instr(&alu->instr);
   b->exact = true;
   nir_def *x = nir_ssa_for_alu_src(b, alu, 0), *rounded = nir_f2f32(b, x);
   nir_def *is_normal = nir_fge_imm(b, nir_fabs(b, x), FLT_MIN * (1 - 0x1p-24));
   nir_def *was_flushed = nir_iand(b, is_normal, nir_feq_imm(b, rounded, 0));
   nir_def_replace(&alu->def,
                   nir_bcsel(b, was_flushed, nir_ior_imm(b, rounded, fui(FLT_MIN)), rounded));
   return true;
}

/* A float beyond an integer's range gives the nearest that fits, and a NaN the lowest. */
static bool
saturate(nir_builder *b, nir_alu_instr *alu, void *data)
{
   const bool is_signed = alu->op == nir_op_f2i32 || alu->op == nir_op_f2i64;
   if (!is_signed && alu->op != nir_op_f2u32 && alu->op != nir_op_f2u64)
      return false;
   const unsigned from = nir_src_bit_size(alu->src[0].src), to = alu->def.bit_size;
   if (from != 64 && to != 64)
      return false;

   b->cursor = nir_before_instr(&alu->instr);
   b->exact = true;
   const double end = ldexp(1, (int)to - is_signed);
   nir_def *low = nir_imm_floatN_t(b, is_signed ? -end : 0, from);
   nir_def *high =
      nir_imm_floatN_t(b, from == 64 ? nextafter(end, 0) : nextafterf((float)end, 0), from);

   nir_def *x = nir_ssa_for_alu_src(b, alu, 0);
   x = nir_bcsel(b, nir_fge(b, x, low), x, low);
   x = nir_bcsel(b, nir_fge(b, high, x), x, high);
   nir_def_replace(&alu->def, nir_build_alu1(b, alu->op, x));
   return true;
}

void
ink_nir_wide_conversions(nir_shader *nir)
{
   nir_shader_alu_pass(nir, round_up_to_normal, nir_metadata_control_flow, NULL);
   nir_shader_alu_pass(nir, saturate, nir_metadata_control_flow, NULL);
}
