/* SPDX-License-Identifier: MIT
 * Brings accesses to memory into the one shape that is emitted: up to four whole words.
 */
#include "jit/shader/ink_nir.h"

#include "abi/ink_storage.h"

static nir_mem_access_size_align
in_words(nir_intrinsic_op op, uint8_t bytes, uint8_t bit_size, uint32_t align_mul,
         uint32_t align_offset, bool offset_is_const, enum gl_access_qualifier access,
         const void *data)
{
   return (nir_mem_access_size_align){MIN2(bytes, INK_WIDEST_ACCESS) / 4, 32, .align = 1};
}

/* A work group runs on one thread, which sees its own stores in order. */
static bool
remove_local_barrier(nir_builder *b, nir_intrinsic_instr *barrier, void *data)
{
   if (barrier->intrinsic != nir_intrinsic_barrier ||
       nir_intrinsic_execution_scope(barrier) != SCOPE_NONE)
      return false;
   if (nir_intrinsic_memory_scope(barrier) > SCOPE_WORKGROUP &&
       (nir_intrinsic_memory_modes(barrier) & ~nir_var_mem_shared))
      return false;

   nir_instr_remove(&barrier->instr);
   return true;
}

void
ink_nir_split_accesses(nir_shader *nir)
{
   const nir_lower_mem_access_bit_sizes_options options = {
      .callback = in_words,
      .modes = nir_var_mem_ubo | nir_var_mem_constant | nir_var_mem_ssbo | nir_var_mem_shared |
               nir_var_function_temp | nir_var_shader_temp,
   };
   NIR_PASS(_, nir, nir_lower_mem_access_bit_sizes, &options);
   nir_shader_intrinsics_pass(nir, remove_local_barrier, nir_metadata_control_flow, NULL);
}
