/* SPDX-License-Identifier: MIT
 * Draws all the records of a call, where they are thin aliased lines.
 */
#ifndef INK_LINE_BUNDLE_H
#define INK_LINE_BUNDLE_H

#include "jit/ir/ink_builder.h"

void ink_emit_bundle_loop(struct ink_builder *b);

#endif
