/* SPDX-License-Identifier: MIT
 * The screen's limits and features.
 */
#ifndef INK_CAPS_H
#define INK_CAPS_H

#include "gallium/screen/ink_screen.h"

void ink_init_caps(struct ink_screen *screen);

#endif
