/* SPDX-License-Identifier: MIT
 * Stores each output once, by slot and component: at the shader's end, or just before each vertex
 * that a geometry shader emits. Until then it is an ordinary value.
 */
#include "jit/shader/ink_nir.h"

#include "jit/shader/ink_shader.h"

struct outputs {
   uint64_t slots;
   nir_def *registers[INK_OUTPUT_SLOTS][4];
};

static bool
store_in_register(nir_builder *b, nir_intrinsic_instr *store, void *data)
{
   struct outputs *outputs = data;
   if (store->intrinsic != nir_intrinsic_store_output)
      return false;

   const unsigned slot = nir_intrinsic_io_semantics(store).dual_source_blend_index
                            ? INK_OUTPUT_DUAL_SOURCE
                            : ink_varying_slot(ink_nir_location(store));
   b->cursor = nir_before_instr(&store->instr);
   u_foreach_bit(i, nir_intrinsic_write_mask(store)) {
      if (nir_scalar_is_undef(nir_scalar_resolved(store->src[0].ssa, i)))
         continue;
      nir_def **reg = &outputs->registers[slot][nir_intrinsic_component(store) + i];
      *reg = *reg ? *reg : nir_decl_reg(b, 1, 32, 0);
      nir_store_reg(b, nir_channel(b, store->src[0].ssa, i), *reg);
      outputs->slots |= BITFIELD64_BIT(slot);
   }
   nir_instr_remove(&store->instr);
   return true;
}

static void
store_all(nir_builder *b, const struct outputs *outputs)
{
   u_foreach_bit64(slot, outputs->slots) {
      for (unsigned c = 0; c < 4; c++) {
         if (outputs->registers[slot][c])
            ink_nir_store_slot(b, nir_load_reg(b, outputs->registers[slot][c]), slot, c);
      }
   }
}

static bool
store_before_vertex(nir_builder *b, nir_intrinsic_instr *emit, void *outputs)
{
   if (emit->intrinsic != nir_intrinsic_emit_vertex)
      return false;
   b->cursor = nir_before_instr(&emit->instr);
   store_all(b, outputs);
   return true;
}

void
ink_nir_lower_outputs(nir_shader *nir)
{
   struct outputs outputs = {0};
   nir_shader_intrinsics_pass(nir, store_in_register, nir_metadata_control_flow, &outputs);
   if (nir->info.stage == MESA_SHADER_GEOMETRY) {
      nir_shader_intrinsics_pass(nir, store_before_vertex, nir_metadata_control_flow, &outputs);
   } else {
      nir_builder b = nir_builder_at(nir_after_impl(nir_shader_get_entrypoint(nir)));
      store_all(&b, &outputs);
   }
   NIR_PASS(_, nir, nir_lower_reg_intrinsics_to_ssa);
}
