/* SPDX-License-Identifier: MIT
 * Has gallivm's translator leave all texture instructions to our own sampler.
 */
#ifndef INK_GALLIVM_SAMPLER_H
#define INK_GALLIVM_SAMPLER_H

#include "gallivm/lp_bld_tgsi.h"
#include "jit/texture/ink_sampler.h"

struct ink_gallivm_sampler {
   struct lp_build_sampler_soa base;
   struct ink_builder *b;
   struct ink_sampler *sampler;
};

struct ink_gallivm_sampler ink_hook_sampler(struct ink_builder *b, struct ink_sampler *sampler);

#endif
