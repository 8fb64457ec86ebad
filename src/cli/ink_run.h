/* SPDX-License-Identifier: MIT
 * `inkpipe run`.
 */
#ifndef INK_RUN_H
#define INK_RUN_H

#include "cli/ink_request.h"

/* Returns, with the exit status, only if the program cannot be started. */
int ink_command_run(const struct ink_request *request);

#endif
