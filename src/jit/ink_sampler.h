/* SPDX-License-Identifier: MIT
 * gallivm's texture sampler, adapted to our lanes and to our layout of samples.
 */
#ifndef INK_SAMPLER_H
#define INK_SAMPLER_H

#include "gallivm/lp_bld_tgsi.h"
#include "jit/ink_invoke.h"

struct ink_sampler {
   struct lp_build_sampler_soa base;
   struct lp_build_sampler_soa *gallivm;
   struct lp_build_sampler_soa *isotropic; /* the same, but for anisotropy */
   struct lp_sampler_static_state isotropic_keys[INK_MAX_TEXTURES];
   struct ink_builder *b;
   const struct ink_invocation *invocation;
   LLVMTypeRef resources_type;
};

bool ink_sampler_init(struct ink_sampler *sampler, struct ink_builder *b,
                      const struct ink_invocation *invocation);
void ink_sampler_finish(struct ink_sampler *sampler);

bool ink_can_filter_pairs(const struct lp_sampler_static_state *unit);
/* `texture` points to the unit's lp_jit_texture. */
void ink_filter_pairs(struct ink_builder *b, const struct lp_sampler_static_state *unit,
                      ink_value texture, const ink_value coords[2], ink_value live,
                      ink_value rgba[4]);

/* Whether the level of detail can change what this unit returns. */
static inline bool
ink_unit_needs_lod(const struct lp_sampler_static_state *unit)
{
   const struct lp_static_sampler_state *sampler = &unit->sampler_state;
   return sampler->min_mip_filter != PIPE_TEX_MIPFILTER_NONE ||
          sampler->min_img_filter != sampler->mag_img_filter || sampler->aniso;
}

/* A multisampled texture is sampled as a plain one that is this many times as wide. The count
 * travels in a field of the key that only sparse textures use.
 */
static inline unsigned
ink_unit_samples(const struct lp_sampler_static_state *unit)
{
   return MAX2(unit->texture_state.tiled_samples, 1);
}

#endif
