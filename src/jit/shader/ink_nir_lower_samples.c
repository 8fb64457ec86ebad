/* SPDX-License-Identifier: MIT
 * Lowers what a fragment shader asks about its samples and its target (GLSL 4.60, sections 7.1.5
 * and 8.14.2).
 *
 * A shader that calls interpolateAt gets each varying v at the pixel's centre, with its slopes g
 * there. With w for the slopes of 1 / w, as shares of its value, the varying at an offset d is
 * exactly
 *
 *    v + (g . d) / (1 + w . d)
 *
 * Offsets and slopes are in GL's coordinates, y up.
 */
#include "jit/shader/ink_nir.h"

#include "jit/shader/ink_shader.h"

static void
note_intrinsic(struct ink_shader *shader, nir_intrinsic_op op)
{
   shader->reads_slopes |= op == nir_intrinsic_interp_deref_at_centroid ||
                           op == nir_intrinsic_interp_deref_at_sample ||
                           op == nir_intrinsic_interp_deref_at_offset;
   shader->runs_per_sample |=
      op == nir_intrinsic_load_sample_id || op == nir_intrinsic_load_sample_pos;
}

nir_lower_io_options
ink_note_fragment_modes(struct ink_shader *shader)
{
   nir_shader *nir = shader->nir;
   shader->post_depth_coverage = nir->info.fs.post_depth_coverage;
   shader->early_fragment_tests = nir->info.fs.early_fragment_tests || shader->post_depth_coverage;
   shader->runs_per_sample = nir->info.fs.uses_sample_shading || nir->info.fs.uses_sample_qualifier;
   nir_foreach_shader_in_variable(variable, nir)
      shader->runs_per_sample |= variable->data.sample;

   nir_foreach_block(block, nir_shader_get_entrypoint(nir)) {
      nir_foreach_instr(instr, block) {
         if (instr->type == nir_instr_type_intrinsic)
            note_intrinsic(shader, nir_instr_as_intrinsic(instr)->intrinsic);
      }
   }
   return shader->reads_slopes ? nir_lower_io_use_interpolated_input_intrinsics : 0;
}

/* Between Gallium's coordinates and GL's, either way. */
static nir_def *
mirrored(nir_builder *b, nir_def *offset)
{
   return nir_fmul(b, offset,
                   nir_vec2(b, nir_imm_float(b, 1), ink_nir_load_slot(b, INK_INPUT_SAMPLE, 2)));
}

static nir_def *
two_places(nir_builder *b, unsigned first)
{
   return nir_vec2(b, ink_nir_load_slot(b, INK_INPUT_PLACES, first),
                   ink_nir_load_slot(b, INK_INPUT_PLACES, first + 1));
}

/* The pattern has four bits for each sample, from the top down: sixteenths of a pixel. */
static nir_def *
sample_offset(nir_builder *b, nir_def *sample)
{
   nir_def *top = nir_ishl(b, two_places(b, 0), nir_imul_imm(b, sample, 4));
   return nir_fmul_imm(b, nir_i2f32(b, nir_ishr_imm(b, top, 28)), 1.0 / 16);
}

static nir_def *
own_sample_offset(nir_builder *b)
{
   return sample_offset(b, ink_nir_load_slot(b, INK_INPUT_SAMPLE, 0));
}

/* NULL for the centre. */
static nir_def *
offset_of(nir_builder *b, const nir_intrinsic_instr *place)
{
   switch (place->intrinsic) {
   case nir_intrinsic_load_barycentric_centroid:
      return two_places(b, 2);
   case nir_intrinsic_load_barycentric_sample:
      return own_sample_offset(b);
   case nir_intrinsic_load_barycentric_at_sample:
      return sample_offset(b, place->src[0].ssa);
   case nir_intrinsic_load_barycentric_at_offset:
      return mirrored(b, place->src[0].ssa);
   default:
      return NULL;
   }
}

static nir_def *
rise(nir_builder *b, unsigned slot, unsigned component, nir_def *offset)
{
   nir_def *parts[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      nir_def *slope = ink_nir_load_slot(b, (axis + 1) * INK_INPUT_SLOTS + slot, component);
      parts[axis] = nir_fmul(b, slope, nir_channel(b, offset, axis));
   }
   return nir_fadd(b, parts[0], parts[1]);
}

static unsigned
slot_of(nir_intrinsic_instr *load)
{
   return nir_intrinsic_base(load) + nir_src_as_uint(*nir_get_io_offset_src(load));
}

static nir_def *
interpolate(nir_builder *b, nir_intrinsic_instr *load)
{
   const nir_intrinsic_instr *place = nir_src_as_intrinsic(load->src[0]);
   const unsigned slot = ink_fragment_input_slot(ink_varying_slot(slot_of(load)));
   nir_def *offset = slot < INK_INPUT_FRAG_COORD ? offset_of(b, place) : NULL, *values[4];

   for (unsigned i = 0; i < load->def.num_components; i++) {
      const unsigned component = nir_intrinsic_component(load) + i;
      values[i] = ink_nir_load_slot(b, slot, component);
      if (!offset)
         continue;

      nir_def *change = rise(b, slot, component, offset);
      if (nir_intrinsic_interp_mode(place) != INTERP_MODE_NOPERSPECTIVE)
         change = nir_fdiv(b, change, nir_fadd_imm(b, rise(b, INK_INPUT_FRAG_COORD, 3, offset), 1));
      values[i] = nir_fadd(b, values[i], change);
   }
   return nir_vec(b, values, load->def.num_components);
}

static nir_def *
fetch(nir_builder *b, nir_intrinsic_instr *load)
{
   const unsigned target = MAX2(slot_of(load), FRAG_RESULT_DATA0) - FRAG_RESULT_DATA0;
   nir_def *channels[4];
   for (unsigned i = 0; i < load->def.num_components; i++) {
      channels[i] = ink_nir_load_slot(b, INK_INPUT_FETCHED + target % PIPE_MAX_COLOR_BUFS,
                                      nir_intrinsic_component(load) + i);
   }
   return nir_vec(b, channels, load->def.num_components);
}

static nir_def *
replacement(nir_builder *b, nir_instr *instr, void *data)
{
   nir_intrinsic_instr *intrinsic = nir_instr_as_intrinsic(instr);
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_interpolated_input:
      return interpolate(b, intrinsic);
   case nir_intrinsic_load_output:
      return fetch(b, intrinsic);
   case nir_intrinsic_load_sample_id:
      return ink_nir_load_slot(b, INK_INPUT_SAMPLE, 0);
   case nir_intrinsic_load_sample_pos:
      return nir_fadd_imm(b, mirrored(b, own_sample_offset(b)), 0.5);
   case nir_intrinsic_load_helper_invocation:
      return nir_ine_imm(b, ink_nir_load_slot(b, INK_INPUT_SAMPLE, 1), 0);
   default:
      return NULL;
   }
}

void
ink_nir_lower_samples(nir_shader *nir)
{
   nir_shader_lower_instructions(nir, ink_nir_is_intrinsic, replacement, NULL);
}
