/* SPDX-License-Identifier: MIT
 * gallivm's texture sampler, adapted to our lanes and to our layout of samples.
 */
#ifndef INK_SAMPLER_H
#define INK_SAMPLER_H

#include "abi/ink_key.h"
#include "gallivm/lp_bld_tgsi.h"
#include "jit/ir/ink_builder.h"

/* A shader's texture units. */
struct ink_units {
   unsigned count;
   const struct lp_sampler_static_state *keys;
   ink_value textures; /* their lp_jit_texture, followed by their lp_jit_sampler */
   bool has_quads;     /* the lanes are 2x2 quads of pixels */
   bool filters_pairs;
};

struct ink_sampler {
   struct lp_build_sampler_soa base;
   struct lp_build_sampler_soa *gallivm;
   struct lp_build_sampler_soa *isotropic; /* the same, but for anisotropy */
   struct lp_sampler_static_state isotropic_keys[INK_MAX_TEXTURES];
   struct ink_builder *b;
   struct ink_units units;
   LLVMTypeRef resources_type;
};

bool ink_sampler_init(struct ink_sampler *sampler, struct ink_builder *b, struct ink_units units);
void ink_sampler_finish(struct ink_sampler *sampler);

#endif
