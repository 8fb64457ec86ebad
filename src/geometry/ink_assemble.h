/* SPDX-License-Identifier: MIT
 * Primitive assembly.
 */
#ifndef INK_ASSEMBLE_H
#define INK_ASSEMBLE_H

#include "geometry/ink_batch.h"

/* Fills the workspace's list of assembled primitives. */
void ink_assemble(struct ink_batch *batch);

/* The same, behind the primitives that are there. */
void ink_assemble_more(struct ink_batch *batch);

#endif
