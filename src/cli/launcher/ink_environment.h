/* SPDX-License-Identifier: MIT
 * The environment variables that make a program load this build.
 */
#ifndef INK_ENVIRONMENT_H
#define INK_ENVIRONMENT_H

#include <limits.h>
#include <stdbool.h>

/* Returns false, with a message, if it fails. */
typedef bool ink_variable_sink(const char *name, const char *value);

/* Hands each variable to `sink`. `command` is what will be run, or NULL if that is not known. */
bool ink_environment_list(const char *driver, char *const *command, ink_variable_sink *sink);

/* Sets the variables for the programs that this process starts. */
bool ink_environment_set(const char *driver, char *const *command);

/* The folder of the executable, with links followed. */
bool ink_find_own_folder(char folder[PATH_MAX]);

/* Whether a program will find another libOSMesa ahead of ours. `home` is the command's folder.
 * `command` ends with NULL, and is NULL if it is not known.
 */
bool ink_other_osmesa_expected(const char *home, char *const *command);

/* Returns the DT_RPATH of the file at `path`, for the caller to free. NULL if it has none, if a
 * DT_RUNPATH cancels it, or if the file is no ELF file of this machine's word size.
 */
char *ink_rpath_read(const char *path);

/* Writes the file that gives glvnd the absolute path of our EGL vendor library. An install can be
 * moved and may be read-only, so it goes into a folder of the user's. Returns the file's path for
 * the caller to free, or NULL if no folder can be written.
 */
char *ink_vendor_file_write(const char *library);

#endif
