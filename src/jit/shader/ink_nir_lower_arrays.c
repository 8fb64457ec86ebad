/* SPDX-License-Identifier: MIT
 * Moves a shader's local arrays to constant tables, if they never change, or else to scratch
 * memory. An index beyond an array in scratch memory means its last element.
 */
#include "jit/shader/ink_nir.h"

static bool
clamp_index(nir_builder *b, nir_instr *instr, void *data)
{
   nir_deref_instr *deref = instr->type == nir_instr_type_deref ? nir_instr_as_deref(instr) : NULL;
   if (!deref || deref->deref_type != nir_deref_type_array ||
       !nir_deref_mode_is(deref, nir_var_function_temp))
      return false;

   const struct glsl_type *type = nir_deref_instr_parent(deref)->type;
   const unsigned length =
      glsl_type_is_vector(type) ? glsl_get_vector_elements(type) : glsl_get_length(type);
   if (nir_src_is_const(deref->arr.index) && nir_src_as_uint(deref->arr.index) < length)
      return false;

   nir_def *index = deref->arr.index.ssa;
   b->cursor = nir_before_instr(instr);
   nir_src_rewrite(&deref->arr.index,
                   nir_umin(b, index, nir_imm_intN_t(b, length - 1, index->bit_size)));
   return true;
}

void
ink_nir_lower_arrays(nir_shader *nir)
{
   NIR_PASS(_, nir, nir_lower_global_vars_to_local);
   if (exec_list_is_empty(&nir_shader_get_entrypoint(nir)->locals))
      return;

   NIR_PASS(_, nir, nir_lower_var_copies);
   NIR_PASS(_, nir, nir_lower_vars_to_ssa);
   NIR_PASS(_, nir, nir_opt_dce);
   NIR_PASS(_, nir, nir_shader_instructions_pass, clamp_index, nir_metadata_control_flow, NULL);
   NIR_PASS(_, nir, nir_opt_large_constants, NULL, 0);
   NIR_PASS(_, nir, nir_remove_dead_variables, nir_var_function_temp, NULL);
   NIR_PASS(_, nir, nir_lower_vars_to_explicit_types, nir_var_function_temp,
            glsl_get_natural_size_align_bytes);
   NIR_PASS(_, nir, nir_lower_explicit_io, nir_var_function_temp, nir_address_format_32bit_offset);
}
