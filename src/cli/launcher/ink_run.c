/* SPDX-License-Identifier: MIT
 * `inkpipe run`: becomes the given program, so its status and signals need no relay.
 */
#include "cli/launcher/ink_launcher.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "cli/common/ink_message.h"
#include "cli/launcher/ink_environment.h"

int
ink_command_run(const struct ink_request *request)
{
   if (!ink_environment_set(request->driver, request->operands))
      return INK_EXIT_FAILED;

   const char *program = request->operands[0];
   execvp(program, request->operands);

   int error = errno;
   bool searched_in_vain = error == ENOENT && !strchr(program, '/');
   ink_fail("cannot run '%s': %s", program, searched_in_vain ? "not on PATH" : strerror(error));
   return error == ENOENT ? INK_EXIT_NOT_FOUND : INK_EXIT_CANNOT_EXECUTE;
}
