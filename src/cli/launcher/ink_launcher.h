/* SPDX-License-Identifier: MIT
 * The subcommands of `inkpipe`. They need only the C library.
 */
#ifndef INK_LAUNCHER_H
#define INK_LAUNCHER_H

#include <stdbool.h>

/* What the command line asks of a subcommand. */
struct ink_request {
   const char *driver;
   bool compare;    /* with INK_COMPARED_DRIVER */
   char **operands; /* ends with NULL */
};

/* Says why, if `driver` is not in this build. */
bool ink_check_driver(const char *driver);

/* Each returns the exit status. All but `env` become another program, and so return only if it
 * cannot be started.
 */
int ink_command_run(const struct ink_request *request);
int ink_command_env(const struct ink_request *request);
int ink_command_info(const struct ink_request *request);
int ink_command_gallery(const struct ink_request *request);

#endif
