/* SPDX-License-Identifier: MIT
 * `inkpipe env`.
 */
#ifndef INK_ENV_H
#define INK_ENV_H

#include "cli/ink_request.h"

/* Returns the exit status. */
int ink_command_env(const struct ink_request *request);

#endif
