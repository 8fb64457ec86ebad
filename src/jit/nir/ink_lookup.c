/* SPDX-License-Identifier: MIT
 * Hands a texture instruction to the sampler, in the form that gallivm's interface has for it.
 */
#include "jit/nir/ink_lookup.h"

#include "gallivm/lp_bld_nir.h"
#include "gallivm/lp_bld_sample.h"

enum {
   LAYER_COORD = 2,
   REFERENCE_COORD = 4,
   COORD_COUNT
};

static bool
is_known_source(nir_tex_src_type type)
{
   return type == nir_tex_src_coord || type == nir_tex_src_comparator || type == nir_tex_src_bias ||
          type == nir_tex_src_lod || type == nir_tex_src_ddx || type == nir_tex_src_ddy ||
          type == nir_tex_src_offset || type == nir_tex_src_ms_index;
}

bool
ink_can_emit_lookup(const nir_tex_instr *tex)
{
   for (unsigned i = 0; i < tex->num_srcs; i++) {
      if (!is_known_source(tex->src[i].src_type))
         return false;
   }
   switch (tex->op) {
   case nir_texop_tex:
   case nir_texop_txb:
   case nir_texop_txl:
   case nir_texop_txd:
   case nir_texop_txf:
   case nir_texop_txf_ms:
   case nir_texop_txs:
   case nir_texop_tg4:
   case nir_texop_lod:
      return !tex->is_sparse;
   default:
      return false;
   }
}

/* Leaves the vectors alone if the instruction has no such source. */
static void
read_source(struct ink_values *values, const nir_tex_instr *tex, nir_tex_src_type type,
            ink_value *vectors)
{
   struct ink_builder *b = values->b;
   const int index = nir_tex_instr_src_index(tex, type);
   if (index < 0)
      return;

   const nir_def *def = tex->src[index].src.ssa;
   const bool is_float = nir_tex_instr_src_type(tex, index) == nir_type_float;
   for (unsigned c = 0; c < def->num_components; c++) {
      ink_value value = ink_component(values, def, c);
      vectors[c] = ink_splat(b, is_float ? ink_read_float(b, value) : ink_read_int(b, value));
   }
}

static enum pipe_texture_target
target_of(const nir_tex_instr *tex)
{
   switch (tex->sampler_dim) {
   case GLSL_SAMPLER_DIM_BUF:
      return PIPE_BUFFER;
   case GLSL_SAMPLER_DIM_1D:
      return tex->is_array ? PIPE_TEXTURE_1D_ARRAY : PIPE_TEXTURE_1D;
   case GLSL_SAMPLER_DIM_3D:
      return PIPE_TEXTURE_3D;
   case GLSL_SAMPLER_DIM_CUBE:
      return tex->is_array ? PIPE_TEXTURE_CUBE_ARRAY : PIPE_TEXTURE_CUBE;
   case GLSL_SAMPLER_DIM_RECT:
      return PIPE_TEXTURE_RECT;
   default:
      return tex->is_array ? PIPE_TEXTURE_2D_ARRAY : PIPE_TEXTURE_2D;
   }
}

static void
query_size(struct ink_values *values, const nir_tex_instr *tex, ink_value mask, ink_value *sizes)
{
   const struct ink_shader_io *io = values->io;
   struct lp_sampler_size_query_params params = {
      .int_type = lp_int_type(ink_float_type(values->b->lanes)),
      .texture_unit = tex->texture_index,
      .target = target_of(tex),
      .resources_type = io->resources_type,
      .resources_ptr = io->resources,
      .is_sviewinfo = true,
      .ms = tex->sampler_dim == GLSL_SAMPLER_DIM_MS,
      .sizes_out = sizes,
      .exec_mask = mask,
   };
   read_source(values, tex, nir_tex_src_lod, &params.explicit_lod);
   io->sampler->emit_size_query(io->sampler, values->b->gallivm, &params);
}

static void
sample(struct ink_values *values, nir_tex_instr *tex, ink_value mask, ink_value *texel)
{
   struct ink_builder *b = values->b;
   const struct ink_shader_io *io = values->io;
   ink_value unused = LLVMGetUndef(ink_vector_type(b->f32, b->lanes));
   ink_value coords[COORD_COUNT] = {unused, unused, unused, unused, unused}, offsets[3] = {0};
   struct lp_derivatives derivatives = {0};
   struct lp_sampler_params params = {
      .type = ink_float_type(b->lanes),
      .texture_index = tex->texture_index,
      .sampler_index = tex->sampler_index,
      .sample_key = lp_build_nir_sample_key(values->stage, tex),
      .resources_type = io->resources_type,
      .resources_ptr = io->resources,
      .coords = coords,
      .offsets = offsets,
      .derivs = tex->op == nir_texop_txd ? &derivatives : NULL,
      .texel = texel,
      .exec_mask = mask,
   };

   read_source(values, tex, nir_tex_src_coord, coords);
   if (target_of(tex) == PIPE_TEXTURE_1D_ARRAY) {
      coords[LAYER_COORD] = coords[1];
      coords[1] = unused;
   }
   read_source(values, tex, nir_tex_src_comparator, &coords[REFERENCE_COORD]);
   read_source(values, tex, nir_tex_src_bias, &params.lod);
   read_source(values, tex, nir_tex_src_lod, &params.lod);
   read_source(values, tex, nir_tex_src_ddx, derivatives.ddx);
   read_source(values, tex, nir_tex_src_ddy, derivatives.ddy);
   read_source(values, tex, nir_tex_src_offset, offsets);
   read_source(values, tex, nir_tex_src_ms_index, &params.ms_index);
   io->sampler->emit_tex_sample(io->sampler, b->gallivm, &params);
}

void
ink_emit_lookup(struct ink_values *values, nir_tex_instr *tex, ink_value mask)
{
   struct ink_builder *b = values->b;
   ink_value results[NIR_MAX_VEC_COMPONENTS] = {0};
   mask = ink_convert(b, mask, b->i32);
   if (tex->op == nir_texop_txs)
      query_size(values, tex, mask, results);
   else
      sample(values, tex, mask, results);

   for (unsigned c = 0; c < tex->def.num_components; c++)
      ink_define(values, &tex->def, c,
                 tex->def.divergent ? results[c] : ink_lane(b, results[c], 0));
}
