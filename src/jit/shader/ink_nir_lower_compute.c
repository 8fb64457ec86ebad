/* SPDX-License-Identifier: MIT
 * Turns a compute shader's system values into loads from our own slots.
 */
#include "jit/shader/ink_nir.h"

#include "jit/shader/ink_shader.h"

static int
slot_of(nir_intrinsic_op op)
{
   switch (op) {
   case nir_intrinsic_load_local_invocation_id:
      return INK_COMPUTE_LOCAL_ID;
   case nir_intrinsic_load_local_invocation_index:
      return INK_COMPUTE_LOCAL_INDEX;
   case nir_intrinsic_load_workgroup_id:
      return INK_COMPUTE_GROUP_ID;
   case nir_intrinsic_load_workgroup_size:
      return INK_COMPUTE_GROUP_SIZE;
   case nir_intrinsic_load_num_workgroups:
      return INK_COMPUTE_GRID;
   default:
      return -1;
   }
}

static bool
lower(nir_builder *b, nir_intrinsic_instr *load, void *data)
{
   const int slot = slot_of(load->intrinsic);
   if (slot < 0)
      return false;

   b->cursor = nir_before_instr(&load->instr);
   nir_def *components[3];
   for (unsigned c = 0; c < load->def.num_components; c++)
      components[c] = ink_nir_load_slot(b, slot, c);
   nir_def_replace(&load->def, nir_vec(b, components, load->def.num_components));
   return true;
}

/* Mesa's own optimisation came before the group's size was put in. */
static void
simplify_flow(nir_shader *nir)
{
   bool progress;
   do {
      progress = false;
      NIR_PASS(progress, nir, nir_copy_prop);
      NIR_PASS(progress, nir, nir_opt_constant_folding);
      NIR_PASS(progress, nir, nir_opt_dead_cf);
      NIR_PASS(progress, nir, nir_opt_remove_phis);
   } while (progress);
}

void
ink_nir_lower_compute(nir_shader *nir)
{
   NIR_PASS(_, nir, nir_lower_compute_system_values, NULL);
   nir_shader_intrinsics_pass(nir, lower, nir_metadata_control_flow, NULL);
   NIR_PASS(_, nir, nir_lower_alu_to_scalar, NULL, NULL);
   simplify_flow(nir);
}
