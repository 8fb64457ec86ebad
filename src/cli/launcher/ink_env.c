/* SPDX-License-Identifier: MIT
 * `inkpipe env`: prints the variables for a POSIX shell to evaluate.
 */
#include "cli/launcher/ink_launcher.h"

#include <stdio.h>

#include "cli/common/ink_message.h"
#include "cli/launcher/ink_environment.h"

static bool
print_export(const char *name, const char *value)
{
   printf("export %s='", name);
   for (; *value; value++) {
      if (*value == '\'')
         fputs("'\\''", stdout);
      else
         putchar(*value);
   }
   /* The semicolon keeps the lines apart where an unquoted $(...) joins them. */
   puts("';");
   return true;
}

int
ink_command_env(const struct ink_request *request)
{
   return ink_environment_list(request->driver, NULL, print_export) ? INK_EXIT_OK : INK_EXIT_FAILED;
}
