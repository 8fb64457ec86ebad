/* SPDX-License-Identifier: MIT
 * Makes a finished function give the same results on every CPU.
 */
#ifndef INK_PORTABLE_H
#define INK_PORTABLE_H

#include "jit/ir/ink_builder.h"

void ink_make_portable(struct ink_builder *b);

#endif
