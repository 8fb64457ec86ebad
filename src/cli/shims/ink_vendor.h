/* SPDX-License-Identifier: MIT
 * What libEGL_inkpipe and libGLX_inkpipe share.
 *
 * glvnd loads these two as its vendor libraries. No other Mesa has their names, so no search path
 * can put one in their place. Each loads our Mesa's library by its path and hands glvnd over to it,
 * and takes no part in later calls. They need only the C library, so they can say why the driver
 * does not load, which glvnd never does.
 */
#ifndef INK_VENDOR_H
#define INK_VENDOR_H

#include "cli/common/ink_layout.h"

/* Loads `part` and returns its `symbol`. If it cannot, it says why, once, and returns NULL. glvnd
 * makes these calls one at a time.
 */
void *ink_vendor_entry(enum ink_part part, const char *symbol);

#endif
