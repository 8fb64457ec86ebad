/* SPDX-License-Identifier: MIT
 * Tells the shaders that the generator can run from those that it cannot.
 */
#ifndef INK_SUPPORT_H
#define INK_SUPPORT_H

#include "compiler/nir/nir.h"

/* Names a feature that the shader needs and the generator lacks, or gives NULL. */
const char *ink_missing_feature(nir_shader *nir);

#endif
