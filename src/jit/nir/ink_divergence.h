/* SPDX-License-Identifier: MIT
 * Finds the values and the loops in which lanes may differ.
 */
#ifndef INK_DIVERGENCE_H
#define INK_DIVERGENCE_H

#include "jit/nir/ink_values.h"

/* Whether only some of a loop's lanes may take such a jump. */
struct ink_divergent_jumps {
   bool breaks, continues;
};

/* Marks the divergent values, and each loop at the index of its first block. Both start clear. */
void ink_find_divergence(struct ink_values *values, nir_function_impl *impl,
                         struct ink_divergent_jumps *loops);

#endif
