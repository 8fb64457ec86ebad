/* SPDX-License-Identifier: MIT
 * Clamps a float before a conversion to an integer where either has 64 bits. What a value out of
 * range would give depends on the CPU's instructions. A NaN gives the lowest integer.
 */
#include "jit/shader/ink_nir.h"

#include <math.h>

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
ink_nir_saturate_wide(nir_shader *nir)
{
   nir_shader_alu_pass(nir, saturate, nir_metadata_control_flow, NULL);
}
