/* SPDX-License-Identifier: MIT
 * Finds the values and the loops in which lanes may differ.
 */
#ifndef INK_DIVERGENCE_H
#define INK_DIVERGENCE_H

#include "jit/nir/ink_values.h"

/* Sets nir_def's `divergent`, and nir_loop's `divergent_break` and `divergent_continue`. What
 * changes in a loop must leave it by a phi.
 */
void ink_find_divergence(nir_function_impl *impl, const struct ink_shader_io *io);

#endif
