/* SPDX-License-Identifier: MIT
 * A shader's way to its textures: our own sampler, and gallivm's for the rare cases.
 */
#ifndef INK_SAMPLER_H
#define INK_SAMPLER_H

#include "abi/ink_key.h"
#include "gallivm/lp_bld_tgsi.h"
#include "jit/texture/ink_read_lookup.h"

struct ink_sampler {
   struct lp_build_sampler_soa base;
   struct lp_build_sampler_soa *gallivm;
   struct lp_build_sampler_soa *isotropic; /* the same, but for anisotropy */
   struct lp_sampler_static_state isotropic_keys[INK_MAX_TEXTURES];
   struct ink_builder *b;
   struct ink_units units;
   ink_type resources_type;
   unsigned inlined; /* instructions, by the lookups so far */
   unsigned planned; /* lookups */
};

bool ink_sampler_init(struct ink_sampler *sampler, struct ink_builder *b, struct ink_units units);
void ink_sampler_finish(struct ink_sampler *sampler);

#endif
