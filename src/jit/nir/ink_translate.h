/* SPDX-License-Identifier: MIT
 * Translates a shader from NIR to LLVM. It knows the usual instructions, and gives the same bits
 * for them as gallivm's translator, which takes any shader that has another.
 */
#ifndef INK_TRANSLATE_H
#define INK_TRANSLATE_H

#include "jit/nir/ink_values.h"

/* Runs the shader on the lanes of the mask, and returns those that it did not discard. The NIR
 * must be translatable, and is changed. A loop is a backward branch to a block without phis.
 */
ink_value ink_translate(struct ink_builder *b, nir_shader *nir, const struct ink_shader_io *io,
                        ink_value mask);

#endif
