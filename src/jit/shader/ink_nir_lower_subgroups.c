/* SPDX-License-Identifier: MIT
 * Makes each invocation a subgroup of its own (ARB_shader_group_vote and ARB_shader_ballot allow
 * any size up to 64). Which invocations share a vector depends on the CPU and on the threads, and
 * no larger subgroup could hide that.
 */
#include "jit/shader/ink_nir.h"

/* A mask may be a vector, with the lowest invocations in its first component. */
static nir_def *
as_result(nir_builder *b, const nir_def *result, nir_def *bit)
{
   return nir_pad_vector_imm_int(b, nir_b2iN(b, bit, result->bit_size), 0, result->num_components);
}

static nir_def *
replacement(nir_builder *b, nir_instr *instr, void *data)
{
   nir_intrinsic_instr *intrinsic = nir_instr_as_intrinsic(instr);
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_vote_any:
   case nir_intrinsic_vote_all:
   case nir_intrinsic_read_invocation:
   case nir_intrinsic_read_first_invocation:
      return intrinsic->src[0].ssa;
   case nir_intrinsic_vote_feq:
   case nir_intrinsic_vote_ieq:
      return nir_imm_true(b);
   case nir_intrinsic_ballot:
      return as_result(b, &intrinsic->def, intrinsic->src[0].ssa);
   case nir_intrinsic_load_subgroup_size:
   case nir_intrinsic_load_subgroup_eq_mask:
   case nir_intrinsic_load_subgroup_ge_mask:
   case nir_intrinsic_load_subgroup_le_mask:
      return as_result(b, &intrinsic->def, nir_imm_true(b));
   case nir_intrinsic_load_subgroup_invocation:
   case nir_intrinsic_load_subgroup_gt_mask:
   case nir_intrinsic_load_subgroup_lt_mask:
      return as_result(b, &intrinsic->def, nir_imm_false(b));
   default:
      return NULL;
   }
}

void
ink_nir_lower_subgroups(nir_shader *nir)
{
   nir_shader_lower_instructions(nir, ink_nir_is_intrinsic, replacement, NULL);
}
