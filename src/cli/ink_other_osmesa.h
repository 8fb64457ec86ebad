/* SPDX-License-Identifier: MIT
 * Foresees that a program will find another libOSMesa ahead of ours.
 */
#ifndef INK_OTHER_OSMESA_H
#define INK_OTHER_OSMESA_H

#include <stdbool.h>

/* `home` is the command's folder. `command` ends with NULL, and is NULL if it is not known. */
bool ink_other_osmesa_expected(const char *home, char *const *command);

#endif
