/* SPDX-License-Identifier: MIT
 * Turns a shader's inputs and system values into scalar loads from our own slots, and its outputs
 * into stores by location. gallivm then takes them all from arrays of values that we fill.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_builder.h"
#include "jit/shader/ink_shader.h"

static int
slots_of_type(const struct glsl_type *type, bool bindless)
{
   return (int)glsl_count_attribute_slots(type, false);
}

static void
note_interpolation(struct ink_shader *shader, const nir_variable *variable)
{
   const struct glsl_type *element = glsl_without_array_or_matrix(variable->type);
   unsigned slots = glsl_count_attribute_slots(variable->type, false), components = 0xf;
   if (variable->data.compact)
      slots = DIV_ROUND_UP(variable->data.location_frac + glsl_get_length(variable->type), 4);
   else if (glsl_type_is_vector_or_scalar(element) && !glsl_type_is_dual_slot(element))
      components = BITFIELD_RANGE(variable->data.location_frac, glsl_get_component_slots(element));

   const uint64_t range = BITFIELD64_RANGE(ink_varying_slot(variable->data.location), slots);
   u_foreach_bit(c, components & 0xf) {
      if (variable->data.interpolation == INTERP_MODE_FLAT || glsl_type_is_integer(element))
         shader->flat.slots[c] |= range;
      else if (variable->data.interpolation == INTERP_MODE_NOPERSPECTIVE)
         shader->noperspective.slots[c] |= range;
      if ((variable->data.centroid || variable->data.sample) && !shader->reads_slopes)
         shader->centroid.slots[c] |= range;
   }
}

static void
assign_slots(struct ink_shader *shader)
{
   if (shader->nir->info.stage != MESA_SHADER_VERTEX) {
      nir_foreach_shader_in_variable(variable, shader->nir) {
         variable->data.driver_location = variable->data.location;
         if (shader->nir->info.stage == MESA_SHADER_FRAGMENT)
            note_interpolation(shader, variable);
      }
   }
   nir_foreach_shader_out_variable(variable, shader->nir) {
      variable->data.driver_location =
         variable->data.index ? INK_OUTPUT_DUAL_SOURCE : variable->data.location;
   }
}

static nir_def *
load_slots(nir_builder *b, unsigned slot, unsigned first, unsigned count)
{
   nir_def *components[4];
   for (unsigned i = 0; i < count; i++)
      components[i] = ink_nir_load_slot(b, slot, first + i);
   return nir_vec(b, components, count);
}

static nir_def *
is_front_face(nir_builder *b)
{
   return nir_ine_imm(b, ink_nir_load_slot(b, INK_INPUT_FRONT_FACE, 0), 0);
}

static nir_def *
lower_input(nir_builder *b, nir_intrinsic_instr *load)
{
   const unsigned first = nir_intrinsic_component(load), count = load->def.num_components;
   unsigned slot =
      ink_varying_slot(nir_intrinsic_base(load) + nir_src_as_uint(*nir_get_io_offset_src(load)));
   if (load->intrinsic == nir_intrinsic_load_per_vertex_input)
      slot += INK_INPUT_SLOTS +
              INK_OUTPUT_SLOTS * MIN2(nir_src_as_uint(load->src[0]), INK_MAX_FACE_CORNERS);
   else if (b->shader->info.stage == MESA_SHADER_GEOMETRY)
      slot = INK_INPUT_PRIMITIVE_ID; /* its only input that is not a corner's */
   if (b->shader->info.stage != MESA_SHADER_FRAGMENT)
      return load_slots(b, slot, first, count);

   if (slot != VARYING_SLOT_FACE)
      return load_slots(b, ink_fragment_input_slot(slot), first, count);
   if (load->def.bit_size == 1)
      return is_front_face(b);
   if (nir_intrinsic_dest_type(load) != nir_type_float32)
      return nir_b2b32(b, is_front_face(b));
   return nir_replicate(
      b, nir_bcsel(b, is_front_face(b), nir_imm_float(b, 1), nir_imm_float(b, -1)), count);
}

/* Quads are laid out with y up, where Gallium's d/dy runs down the target's rows. A point that is
 * shaded once has no quads, and derivatives of 0.
 */
static bool
adjust_derivative(nir_builder *b, nir_intrinsic_instr *derivative, bool along_y)
{
   b->cursor = nir_after_instr(&derivative->instr);
   nir_def *bits = nir_iand(b, &derivative->def, ink_nir_load_slot(b, INK_INPUT_DERIVATIVES, 0));
   if (along_y)
      bits = nir_ixor(b, bits, ink_nir_load_slot(b, INK_INPUT_DERIVATIVES, 1));
   nir_def_rewrite_uses_after(&derivative->def, bits, bits->parent_instr);
   return true;
}

static bool
lower_output(nir_builder *b, nir_intrinsic_instr *store)
{
   nir_src *offset = nir_get_io_offset_src(store);
   nir_intrinsic_set_base(
      store, (int)ink_varying_slot(nir_intrinsic_base(store) + nir_src_as_uint(*offset)));
   nir_src_rewrite(offset, nir_imm_int(b, 0));
   /* gallivm would move depth and stencil to other components if it saw their locations. */
   nir_intrinsic_set_io_semantics(
      store, (nir_io_semantics){.location = FRAG_RESULT_DATA0, .num_slots = 1});
   return true;
}

static bool
has_patches(const nir_shader *nir)
{
   return nir->info.stage == MESA_SHADER_TESS_CTRL || nir->info.stage == MESA_SHADER_TESS_EVAL;
}

static nir_def *
replacement(nir_builder *b, nir_intrinsic_instr *intrinsic)
{
   const unsigned count = intrinsic->def.num_components;
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_input:
   case nir_intrinsic_load_per_primitive_input:
   case nir_intrinsic_load_per_vertex_input:
      return has_patches(b->shader) ? NULL : lower_input(b, intrinsic);
   case nir_intrinsic_load_frag_coord:
      return load_slots(b, INK_INPUT_FRAG_COORD, 0, count);
   case nir_intrinsic_load_point_coord:
      return load_slots(b, INK_INPUT_POINT_COORD, 0, count);
   case nir_intrinsic_load_front_face:
      return is_front_face(b);
   case nir_intrinsic_load_primitive_id:
      return ink_nir_load_slot(b, INK_INPUT_PRIMITIVE_ID, 0);
   case nir_intrinsic_load_sample_mask_in:
      return ink_nir_load_slot(b, INK_INPUT_SAMPLE_MASK, 0);
   case nir_intrinsic_load_vertex_id:
      return ink_nir_load_slot(b, INK_INPUT_VERTEX_ID, 0);
   case nir_intrinsic_load_instance_id:
      return ink_nir_load_slot(b, INK_INPUT_INSTANCE_ID, 0);
   case nir_intrinsic_load_base_vertex:
      return ink_nir_load_slot(b, INK_INPUT_DRAW, 0);
   case nir_intrinsic_load_base_instance:
      return ink_nir_load_slot(b, INK_INPUT_DRAW, 1);
   case nir_intrinsic_load_draw_id:
      return ink_nir_load_slot(b, INK_INPUT_DRAW, 2);
   case nir_intrinsic_load_invocation_id:
      return ink_nir_load_slot(b, INK_INPUT_INVOCATION, 0);
   default:
      return NULL;
   }
}

static bool
lower_intrinsic(nir_builder *b, nir_intrinsic_instr *intrinsic, void *data)
{
   b->cursor = nir_before_instr(&intrinsic->instr);
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_store_output:
      return lower_output(b, intrinsic);
   case nir_intrinsic_ddx:
   case nir_intrinsic_ddx_coarse:
   case nir_intrinsic_ddx_fine:
      return adjust_derivative(b, intrinsic, false);
   case nir_intrinsic_ddy:
   case nir_intrinsic_ddy_coarse:
   case nir_intrinsic_ddy_fine:
      return adjust_derivative(b, intrinsic, true);
   default:
      break;
   }

   nir_def *value = replacement(b, intrinsic);
   if (value)
      nir_def_replace(&intrinsic->def, value);
   return value != NULL;
}

void
ink_nir_lower_io(struct ink_shader *shader)
{
   nir_shader *nir = shader->nir;
   const nir_variable_mode io = nir_var_shader_in | nir_var_shader_out;

   /* Through temporaries, outputs can be read back and indexed freely. */
   NIR_PASS(_, nir, nir_lower_io_to_temporaries, nir_shader_get_entrypoint(nir), true, false);
   NIR_PASS(_, nir, nir_lower_global_vars_to_local);
   NIR_PASS(_, nir, nir_split_var_copies);
   NIR_PASS(_, nir, nir_lower_var_copies);
   if (!has_patches(nir))
      NIR_PASS(_, nir, nir_lower_indirect_derefs, io, UINT32_MAX);
   NIR_PASS(_, nir, nir_lower_vars_to_ssa);
   NIR_PASS(_, nir, nir_opt_undef);

   const bool is_fragment = nir->info.stage == MESA_SHADER_FRAGMENT;
   const nir_lower_io_options options = is_fragment ? ink_note_fragment_modes(shader) : 0;
   assign_slots(shader);
   NIR_PASS(_, nir, nir_lower_io, io, slots_of_type, options | nir_lower_io_lower_64bit_to_32);
   NIR_PASS(_, nir, nir_opt_constant_folding);
   if (has_patches(nir))
      ink_nir_lower_patches(shader);
   nir_shader_intrinsics_pass(nir, lower_intrinsic, nir_metadata_control_flow, NULL);
   if (is_fragment)
      ink_nir_lower_samples(nir);
   NIR_PASS(_, nir, nir_opt_dce);
   NIR_PASS(_, nir, nir_remove_dead_variables, io | nir_var_function_temp, NULL);

   /* Either would have gallivm make its own arrays. */
   nir->info.io_lowered = false;
   nir->info.inputs_read_indirectly = 0;
}
