/* SPDX-License-Identifier: MIT
 * Has gallivm's translator leave all accesses to our own emitter.
 */
#ifndef INK_GALLIVM_ACCESS_H
#define INK_GALLIVM_ACCESS_H

#include "gallivm/lp_bld_tgsi.h"
#include "jit/storage/ink_access.h"
#include "util/u_dynarray.h"

struct ink_gallivm_access {
   struct lp_build_image_soa base;
   struct ink_builder *b;
   const struct ink_memories *memories;
   struct util_dynarray accesses; /* in the NIR's memory */
};

/* Changes the NIR, which must then be translated with `hook->base` as its images. */
void ink_hook_accesses(struct ink_gallivm_access *hook, struct ink_builder *b,
                       const struct ink_memories *memories, nir_shader *nir);

#endif
