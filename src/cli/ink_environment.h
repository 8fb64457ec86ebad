/* SPDX-License-Identifier: MIT
 * The environment variables that make a program load this build.
 */
#ifndef INK_ENVIRONMENT_H
#define INK_ENVIRONMENT_H

#include <limits.h>
#include <stdbool.h>

/* Returns false, with a message, if it fails. */
typedef bool ink_variable_sink(const char *name, const char *value);

/* Says why, if `driver` is not in this build. */
bool ink_check_driver(const char *driver);

/* Hands each variable to `sink`. `command` is what will be run, or NULL if that is not known. */
bool ink_environment_list(const char *driver, char *const *command, ink_variable_sink *sink);

/* Sets the variables for the programs that this process starts. */
bool ink_environment_set(const char *driver, char *const *command);

/* The folder of the executable, with links followed. */
bool ink_find_own_folder(char folder[PATH_MAX]);

#endif
