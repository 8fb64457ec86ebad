/* SPDX-License-Identifier: MIT
 * The panels that `gallery --compare` draws on two drivers.
 */
#ifndef INK_PANELS_COMPARISON_H
#define INK_PANELS_COMPARISON_H

#include "cli/ink_panel.h"

extern const struct ink_panel ink_comparison_panels[];

#endif
