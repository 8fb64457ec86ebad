/* SPDX-License-Identifier: MIT
 * Turns gallivm's parameters back into a texture instruction.
 */
#include "jit/shader/ink_gallivm_sampler.h"

#include "gallivm/lp_bld_sample.h"

static void
emit_sample(const struct lp_build_sampler_soa *base, struct gallivm_state *gallivm,
            const struct lp_sampler_params *params)
{
   static const nir_texop ops[] = {nir_texop_tex, nir_texop_txf, nir_texop_tg4, nir_texop_lod};
   const struct ink_gallivm_sampler *hook = (const struct ink_gallivm_sampler *)base;
   const enum pipe_texture_target target = hook->sampler->keys[params->texture_index].target;
   const unsigned key = params->sample_key;
   const unsigned control = (key & LP_SAMPLER_LOD_CONTROL_MASK) >> LP_SAMPLER_LOD_CONTROL_SHIFT;
   const nir_tex_instr tex = {
      .op = ops[(key & LP_SAMPLER_OP_TYPE_MASK) >> LP_SAMPLER_OP_TYPE_SHIFT],
      .component = (key & LP_SAMPLER_GATHER_COMP_MASK) >> LP_SAMPLER_GATHER_COMP_SHIFT,
      .texture_index = params->texture_index,
   };

   struct ink_tex_sources sources = {0};
   memcpy(sources.of[nir_tex_src_coord], params->coords, sizeof(sources.of[0]));
   if (target == PIPE_TEXTURE_1D_ARRAY)
      sources.of[nir_tex_src_coord][1] = params->coords[2];
   for (unsigned i = 0; i < (ink_is_cube(target) ? 3 : ink_target_axes(target)); i++) {
      sources.of[nir_tex_src_offset][i] = key & LP_SAMPLER_OFFSETS ? params->offsets[i] : NULL;
      sources.of[nir_tex_src_ddx][i] = params->derivs ? params->derivs->ddx[i] : NULL;
      sources.of[nir_tex_src_ddy][i] = params->derivs ? params->derivs->ddy[i] : NULL;
   }
   sources.of[nir_tex_src_comparator][0] = key & LP_SAMPLER_SHADOW ? params->coords[4] : NULL;
   sources.of[nir_tex_src_ms_index][0] = key & LP_SAMPLER_FETCH_MS ? params->ms_index : NULL;
   sources.of[control == LP_SAMPLER_LOD_BIAS ? nir_tex_src_bias : nir_tex_src_lod][0] = params->lod;

   ink_value mask =
      params->exec_mask ? ink_lt(hook->b, params->exec_mask, 0) : ink_bool(hook->b, true);
   ink_emit_tex(hook->b, hook->sampler, &tex, &sources, mask, params->texel);
}

static void
emit_size_query(const struct lp_build_sampler_soa *base, struct gallivm_state *gallivm,
                const struct lp_sampler_size_query_params *params)
{
   const struct ink_gallivm_sampler *hook = (const struct ink_gallivm_sampler *)base;
   const struct ink_tex_sources sources = {.of[nir_tex_src_lod] = {params->explicit_lod}};
   nir_tex_instr tex = {.op = params->samples_only ? nir_texop_texture_samples : nir_texop_txs,
                        .texture_index = params->texture_unit};
   ink_value sizes[4], levels[4];
   ink_emit_tex(hook->b, hook->sampler, &tex, &sources, NULL, sizes);
   tex.op = nir_texop_query_levels;
   ink_emit_tex(hook->b, hook->sampler, &tex, &sources, NULL, levels);
   for (unsigned c = 0; c < 4; c++)
      params->sizes_out[c] = ink_splat(hook->b, c < 3 ? sizes[c] : levels[0]);
}

struct ink_gallivm_sampler
ink_hook_sampler(struct ink_builder *b, struct ink_sampler *sampler)
{
   return (struct ink_gallivm_sampler){
      {.emit_tex_sample = emit_sample, .emit_size_query = emit_size_query}, b, sampler};
}
