/* SPDX-License-Identifier: MIT
 * The subcommands that need GL, and so become inkpipe-gl.
 */
#ifndef INK_DELEGATE_H
#define INK_DELEGATE_H

#include "cli/ink_request.h"

/* Each returns, with the exit status, only if inkpipe-gl cannot be started. */
int ink_command_info(const struct ink_request *request);
int ink_command_gallery(const struct ink_request *request);

#endif
