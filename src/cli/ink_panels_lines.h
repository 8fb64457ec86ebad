/* SPDX-License-Identifier: MIT
 * The gallery's panels of lines.
 */
#ifndef INK_PANELS_LINES_H
#define INK_PANELS_LINES_H

#include "cli/ink_panel.h"

extern const struct ink_panel ink_line_panels[];

#endif
