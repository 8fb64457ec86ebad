/* SPDX-License-Identifier: MIT
 * The sampler's interface: emits a shader's texture instructions.
 */
#ifndef INK_SAMPLER_H
#define INK_SAMPLER_H

#include "abi/ink_texture.h"
#include "compiler/nir/nir.h"
#include "jit/ir/ink_builder.h"

/* A shader's texture units, for one invocation of it. */
struct ink_sampler {
   unsigned count;
   const struct ink_texture_key *keys;
   ink_value descriptors; /* points to a struct ink_texture for each */
   bool has_quads;        /* the lanes are 2x2 quads of pixels */
   bool shortcuts;        /* neighbouring texels may be loaded together */
};

/* The components of each source: 32-bit scalars or vectors of either type, or NULL. */
struct ink_tex_sources {
   ink_value of[nir_num_tex_src_types][4];
};

/* The unit must be a constant, and projectors and a gather's four offsets must have been lowered.
 * `mask` has the lanes whose results count.
 *
 * A lookup gives vectors of floats, which hold the bits of an integer format. A query of a size or
 * a count gives integers, which are scalars unless its level is a vector.
 */
void ink_emit_tex(struct ink_builder *b, struct ink_sampler *sampler, const nir_tex_instr *tex,
                  const struct ink_tex_sources *sources, ink_value mask, ink_value result[4]);

#endif
