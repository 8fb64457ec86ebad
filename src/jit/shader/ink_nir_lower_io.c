/* SPDX-License-Identifier: MIT
 * Turns a shader's inputs and system values into scalar loads from our own slots.
 */
#include "jit/shader/ink_nir.h"

#include "jit/nir/ink_derivatives.h"
#include "jit/shader/ink_shader.h"

static nir_def *
load_slots(nir_builder *b, unsigned slot, unsigned first, unsigned count)
{
   nir_def *components[4];
   for (unsigned i = 0; i < count; i++)
      components[i] = ink_nir_load_slot(b, slot, first + i);
   return nir_vec(b, components, count);
}

static unsigned
input_slot(const nir_shader *nir, nir_intrinsic_instr *load)
{
   if (nir->info.stage == MESA_SHADER_VERTEX)
      return nir_intrinsic_base(load) + nir_src_as_uint(*nir_get_io_offset_src(load));

   const unsigned slot = ink_varying_slot(ink_nir_location(load));
   if (nir->info.stage == MESA_SHADER_FRAGMENT)
      return ink_fragment_input_slot(slot);
   if (load->intrinsic != nir_intrinsic_load_per_vertex_input)
      return INK_INPUT_PRIMITIVE_ID; /* a geometry shader's only input that is not a corner's */
   return INK_CORNER_SLOTS(MIN2(nir_src_as_uint(load->src[0]), INK_MAX_FACE_CORNERS - 1)) + slot;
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
      if (has_patches(b->shader))
         return NULL;
      return load_slots(b, input_slot(b->shader, intrinsic), nir_intrinsic_component(intrinsic),
                        count);
   case nir_intrinsic_load_frag_coord:
      return load_slots(b, INK_INPUT_FRAG_COORD, 0, count);
   case nir_intrinsic_load_point_coord:
      return load_slots(b, INK_INPUT_POINT_COORD, 0, count);
   case nir_intrinsic_load_front_face:
      return nir_ine_imm(b, ink_nir_load_slot(b, INK_INPUT_FRONT_FACE, 0), 0);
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
   case nir_intrinsic_load_view_index:
      return ink_nir_load_slot(b, INK_INPUT_VIEW, 0);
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
   if (ink_is_derivative(&intrinsic->instr))
      return adjust_derivative(b, intrinsic, ink_derivative_axis(&intrinsic->instr) == 1);

   nir_def *value = replacement(b, intrinsic);
   if (value)
      nir_def_replace(&intrinsic->def, value);
   return value != NULL;
}

void
ink_nir_lower_io(struct ink_shader *shader)
{
   nir_shader *nir = shader->nir;
   if (!nir->info.io_lowered) /* It came from TGSI. */
      nir_lower_io_passes(nir, false);

   const bool is_fragment = nir->info.stage == MESA_SHADER_FRAGMENT;
   if (is_fragment)
      ink_nir_gather_interpolation(shader);
   if (has_patches(nir))
      ink_nir_lower_patches(shader);
   nir_shader_intrinsics_pass(nir, lower_intrinsic, nir_metadata_control_flow, NULL);
   if (is_fragment)
      ink_nir_lower_samples(shader);
   ink_nir_lower_outputs(nir);
}
