/* SPDX-License-Identifier: MIT
 * The environment variables that make a program load this build.
 */
#ifndef INK_ENVIRONMENT_H
#define INK_ENVIRONMENT_H

#include <limits.h>
#include <stdbool.h>

/* The names of the variables, ending with NULL. */
extern const char *const ink_environment_names[];

/* Says why, if `driver` is not in this build. */
bool ink_check_driver(const char *driver);

/* Sets the variables for the programs that this process starts. */
bool ink_environment_set(const char *driver);

/* The folder of the executable, with links followed. */
bool ink_find_own_folder(char folder[PATH_MAX]);

#endif
