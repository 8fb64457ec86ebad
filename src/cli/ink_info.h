/* SPDX-License-Identifier: MIT
 * The part of `inkpipe info` that runs in inkpipe-gl.
 */
#ifndef INK_INFO_H
#define INK_INFO_H

#include <stdbool.h>

bool ink_print_info(const char *driver);

#endif
