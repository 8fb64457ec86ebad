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

struct survey {
   struct ink_shader *shader;
   struct ink_components at_centre, at_centroid, at_sample;
};

static void
add_components(struct ink_components *set, nir_intrinsic_instr *load)
{
   for (unsigned i = 0; i < load->def.num_components; i++) {
      set->slots[nir_intrinsic_component(load) + i] |=
         BITFIELD64_BIT(ink_varying_slot(ink_nir_location(load)));
   }
}

static void
note_interpolation(struct survey *survey, nir_intrinsic_instr *load)
{
   const nir_intrinsic_instr *place = nir_src_as_intrinsic(load->src[0]);
   if (nir_intrinsic_interp_mode(place) == INTERP_MODE_NOPERSPECTIVE)
      add_components(&survey->shader->noperspective, load);
   if (nir_intrinsic_interp_mode(place) == INTERP_MODE_FLAT)
      add_components(&survey->shader->flat, load);

   if (place->intrinsic == nir_intrinsic_load_barycentric_pixel)
      add_components(&survey->at_centre, load);
   else if (place->intrinsic == nir_intrinsic_load_barycentric_centroid)
      add_components(&survey->at_centroid, load);
   else if (place->intrinsic == nir_intrinsic_load_barycentric_sample)
      add_components(&survey->at_sample, load);
   else
      survey->shader->reads_slopes = true;
}

static bool
note_intrinsic(nir_builder *b, nir_intrinsic_instr *intrinsic, void *data)
{
   struct survey *survey = data;
   const nir_intrinsic_op op = intrinsic->intrinsic;
   if (op == nir_intrinsic_load_interpolated_input)
      note_interpolation(survey, intrinsic);
   else if (op == nir_intrinsic_load_input || op == nir_intrinsic_load_per_primitive_input)
      add_components(&survey->shader->flat, intrinsic);
   survey->shader->runs_per_sample |= op == nir_intrinsic_load_sample_id ||
                                      op == nir_intrinsic_load_sample_pos ||
                                      op == nir_intrinsic_load_barycentric_sample;
   return false;
}

void
ink_nir_gather_interpolation(struct ink_shader *shader)
{
   const shader_info *info = &shader->nir->info;
   shader->post_depth_coverage = info->fs.post_depth_coverage;
   shader->early_fragment_tests = info->fs.early_fragment_tests || shader->post_depth_coverage;
   shader->runs_per_sample = info->fs.uses_sample_shading || info->fs.uses_sample_qualifier;

   struct survey survey = {shader};
   nir_shader_intrinsics_pass(shader->nir, note_intrinsic, nir_metadata_all, &survey);

   /* The rasterizer gives each varying at one place. */
   struct ink_components off_centre;
   for (unsigned c = 0; c < 4; c++) {
      off_centre.slots[c] = survey.at_centroid.slots[c] | survey.at_sample.slots[c];
      shader->reads_slopes |= (survey.at_centre.slots[c] & off_centre.slots[c]) ||
                              (survey.at_centroid.slots[c] & survey.at_sample.slots[c]);
   }
   if (!shader->reads_slopes)
      shader->centroid = off_centre;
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

static nir_def *
interpolate(nir_builder *b, const struct ink_shader *shader, nir_intrinsic_instr *load)
{
   const nir_intrinsic_instr *place = nir_src_as_intrinsic(load->src[0]);
   const unsigned slot = ink_fragment_input_slot(ink_varying_slot(ink_nir_location(load)));
   nir_def *offset =
      shader->reads_slopes && slot < INK_INPUT_FRAG_COORD ? offset_of(b, place) : NULL;
   nir_def *values[4];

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
   const unsigned location = ink_nir_location(load);
   if (location == FRAG_RESULT_DEPTH || location == FRAG_RESULT_STENCIL)
      return ink_nir_load_slot(b, INK_INPUT_FETCHED_DEPTH, location == FRAG_RESULT_STENCIL);

   const unsigned target = MAX2(location, FRAG_RESULT_DATA0) - FRAG_RESULT_DATA0;
   nir_def *channels[4];
   for (unsigned i = 0; i < load->def.num_components; i++) {
      channels[i] = ink_nir_load_slot(b, INK_INPUT_FETCHED + target % PIPE_MAX_COLOR_BUFS,
                                      nir_intrinsic_component(load) + i);
   }
   return nir_vec(b, channels, load->def.num_components);
}

static nir_def *
replacement(nir_builder *b, nir_instr *instr, void *shader)
{
   nir_intrinsic_instr *intrinsic = nir_instr_as_intrinsic(instr);
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_interpolated_input:
      return interpolate(b, shader, intrinsic);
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
ink_nir_lower_samples(struct ink_shader *shader)
{
   nir_shader_lower_instructions(shader->nir, ink_nir_is_intrinsic, replacement, shader);
}
