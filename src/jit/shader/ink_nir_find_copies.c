/* SPDX-License-Identifier: MIT
 * Finds the outputs that a shader only passes on, and those that it keeps between 0 and 1.
 */
#include "jit/shader/ink_nir.h"
#include "jit/shader/ink_shader.h"

/* NULL unless the value is an attribute or a varying. */
static nir_intrinsic_instr *
as_input(nir_scalar value)
{
   if (!nir_scalar_is_intrinsic(value) ||
       nir_scalar_intrinsic_op(value) != nir_intrinsic_load_input)
      return NULL;
   nir_intrinsic_instr *load = nir_instr_as_intrinsic(value.def->parent_instr);
   return nir_intrinsic_base(load) < INK_INPUT_FRAG_COORD ? load : NULL;
}

static bool
is_saturation(nir_scalar value)
{
   return nir_scalar_is_alu(value) && nir_scalar_alu_op(value) == nir_op_fsat;
}

static bool
is_within_unit(nir_scalar value)
{
   if (nir_scalar_is_const(value))
      return nir_scalar_as_float(value) >= 0 && nir_scalar_as_float(value) <= 1;
   return is_saturation(value);
}

/* Whether nothing but moves and a clamp lie between a value and the shader's outputs. */
static bool
is_only_stored(nir_def *value)
{
   nir_foreach_use_including_if(use, value)
   {
      if (nir_src_is_if(use))
         return false;
      nir_instr *user = nir_src_parent_instr(use);
      if (user->type == nir_instr_type_alu) {
         nir_alu_instr *alu = nir_instr_as_alu(user);
         if ((!nir_op_is_vec_or_mov(alu->op) && alu->op != nir_op_fsat) ||
             !is_only_stored(&alu->def))
            return false;
      } else if (user->type != nir_instr_type_intrinsic ||
                 nir_instr_as_intrinsic(user)->intrinsic != nir_intrinsic_store_output) {
         return false;
      }
   }
   return true;
}

static void
note_color(struct ink_shader *shader, unsigned channel, nir_scalar value)
{
   if (is_saturation(value))
      value = nir_scalar_chase_movs(nir_scalar_chase_alu_src(value, 0));
   nir_intrinsic_instr *load = as_input(value);
   shader->color_varyings[channel] =
      load && is_only_stored(&load->def)
         ? nir_intrinsic_base(load) * 4 + nir_intrinsic_component(load) + value.comp
         : 0;
}

static void
note_vertex_output(struct ink_shader *shader, unsigned slot, unsigned c, nir_scalar value)
{
   const nir_intrinsic_instr *load = as_input(value);
   if (load && shader->nir->info.stage == MESA_SHADER_VERTEX) {
      shader->copied_outputs.slots[c] |= BITFIELD64_BIT(slot);
      shader->attribute_of_output[slot][c] = nir_intrinsic_base(load);
   } else if (!is_within_unit(value)) {
      shader->unbounded_outputs.slots[c] |= BITFIELD64_BIT(slot);
   }
}

void
ink_nir_find_copies(struct ink_shader *shader)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(shader->nir);
   const gl_shader_stage stage = shader->nir->info.stage;
   const uint64_t slots = ink_component_slots(&shader->outputs);
   const bool has_one_color =
      slots == BITFIELD64_BIT(FRAG_RESULT_COLOR) || slots == BITFIELD64_BIT(FRAG_RESULT_DATA0);

   /* Outputs are stored once, at the end, except by a geometry shader. */
   nir_foreach_block(block, impl) {
      nir_foreach_instr(instr, block) {
         if (instr->type != nir_instr_type_intrinsic ||
             nir_instr_as_intrinsic(instr)->intrinsic != nir_intrinsic_store_output)
            continue;

         const nir_intrinsic_instr *store = nir_instr_as_intrinsic(instr);
         const nir_scalar value = nir_scalar_resolved(store->src[0].ssa, 0);
         const unsigned c = nir_intrinsic_component(store);
         if (stage != MESA_SHADER_FRAGMENT)
            note_vertex_output(shader, nir_intrinsic_base(store), c, value);
         else if (has_one_color)
            note_color(shader, c, value);
      }
   }
}
