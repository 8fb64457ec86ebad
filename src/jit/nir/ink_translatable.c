/* SPDX-License-Identifier: MIT
 * Lists what our translator knows. Anything that is not named here is left to gallivm.
 */
#include "jit/nir/ink_translatable.h"

#include "gallivm/lp_bld_limits.h"
#include "jit/nir/ink_alu.h"
#include "jit/nir/ink_lookup.h"
#include "jit/storage/ink_access.h"

static bool
knows_intrinsic(nir_intrinsic_instr *intrinsic)
{
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_input:
      return intrinsic->def.num_components == 1;
   case nir_intrinsic_store_output:
      return intrinsic->instr.block->cf_node.parent->type == nir_cf_node_function;
   case nir_intrinsic_load_ubo:
      return nir_src_is_const(intrinsic->src[0]) &&
             nir_src_as_uint(intrinsic->src[0]) < LP_MAX_TGSI_CONST_BUFFERS;
   case nir_intrinsic_load_deref:
   case nir_intrinsic_store_deref:
   case nir_intrinsic_ddx:
   case nir_intrinsic_ddx_coarse:
   case nir_intrinsic_ddx_fine:
   case nir_intrinsic_ddy:
   case nir_intrinsic_ddy_coarse:
   case nir_intrinsic_ddy_fine:
   case nir_intrinsic_terminate:
   case nir_intrinsic_terminate_if:
      return true;
   case nir_intrinsic_barrier:
      return nir_intrinsic_execution_scope(intrinsic) == SCOPE_NONE;
   default:
      return ink_describe_access(intrinsic).memory;
   }
}

static bool
knows_instruction(nir_instr *instr)
{
   const nir_def *def = nir_instr_def(instr);
   if (def && (def->bit_size != 32 || def->num_components > 4))
      return false;

   switch (instr->type) {
   case nir_instr_type_alu:
      return ink_can_emit_alu(nir_instr_as_alu(instr));
   case nir_instr_type_intrinsic:
      return knows_intrinsic(nir_instr_as_intrinsic(instr));
   case nir_instr_type_tex:
      return ink_can_emit_lookup(nir_instr_as_tex(instr));
   case nir_instr_type_deref:
      return nir_deref_mode_is(nir_instr_as_deref(instr), nir_var_function_temp);
   case nir_instr_type_jump:
      return nir_instr_as_jump(instr)->type == nir_jump_break ||
             nir_instr_as_jump(instr)->type == nir_jump_continue;
   case nir_instr_type_load_const:
   case nir_instr_type_undef:
   case nir_instr_type_phi:
      return true;
   default:
      return false;
   }
}

bool
ink_is_translatable(nir_shader *nir)
{
   if (nir->info.stage != MESA_SHADER_VERTEX && nir->info.stage != MESA_SHADER_TESS_EVAL &&
       nir->info.stage != MESA_SHADER_FRAGMENT && nir->info.stage != MESA_SHADER_COMPUTE)
      return false;

   nir_foreach_block(block, nir_shader_get_entrypoint(nir)) {
      const nir_loop *loop = nir_block_get_following_loop(block);
      if (loop && nir_loop_has_continue_construct(loop))
         return false;
      nir_foreach_instr(instr, block) {
         if (!knows_instruction(instr))
            return false;
      }
   }
   return true;
}
