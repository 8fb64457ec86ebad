/* SPDX-License-Identifier: MIT
 * Tells whether our translator knows everything in a shader.
 */
#ifndef INK_TRANSLATABLE_H
#define INK_TRANSLATABLE_H

#include "compiler/nir/nir.h"

bool ink_is_translatable(nir_shader *nir);

#endif
