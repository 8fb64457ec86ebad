/* SPDX-License-Identifier: MIT
 * What the passes for tessellation shaders share.
 */
#ifndef INK_NIR_PATCH_H
#define INK_NIR_PATCH_H

#include "jit/shader/ink_nir.h"
#include "jit/shader/ink_shader.h"

/* The address of a word in the lane's record of a patch. */
static inline nir_def *
ink_nir_patch_address(nir_builder *b, nir_def *word)
{
   nir_def *low = ink_nir_load_slot(b, INK_INPUT_PATCH, 0);
   nir_def *high = ink_nir_load_slot(b, INK_INPUT_PATCH, 1);
   word = nir_iadd(b, word, ink_nir_load_slot(b, INK_INPUT_PATCH, 2));
   return nir_iadd(b, nir_pack_64_2x32_split(b, low, high), nir_u2u64(b, nir_imul_imm(b, word, 4)));
}

#endif
