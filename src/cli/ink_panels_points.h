/* SPDX-License-Identifier: MIT
 * The gallery's panels of points.
 */
#ifndef INK_PANELS_POINTS_H
#define INK_PANELS_POINTS_H

#include "cli/ink_panel.h"

extern const struct ink_panel ink_point_panels[];

#endif
