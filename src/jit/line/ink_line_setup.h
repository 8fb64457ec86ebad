/* SPDX-License-Identifier: MIT
 * Makes the records of lines.
 */
#ifndef INK_LINE_SETUP_H
#define INK_LINE_SETUP_H

#include "jit/vertex/ink_setup.h"

void ink_set_up_line(struct ink_builder *b, struct ink_setup *setup, struct ink_vertex ends[2]);

#endif
