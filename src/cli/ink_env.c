/* SPDX-License-Identifier: MIT
 * `inkpipe env`: prints the variables for a POSIX shell to evaluate.
 */
#include "cli/ink_env.h"

#include <stdio.h>
#include <stdlib.h>

#include "cli/ink_environment.h"
#include "cli/ink_message.h"

static void
print_export(const char *name, const char *value)
{
   printf("export %s='", name);
   for (; value && *value; value++) {
      if (*value == '\'')
         fputs("'\\''", stdout);
      else
         putchar(*value);
   }
   /* The semicolon keeps the lines apart where an unquoted $(...) joins them. */
   puts("';");
}

int
ink_command_env(const struct ink_request *request)
{
   if (!ink_environment_set(request->driver))
      return INK_EXIT_FAILED;

   for (const char *const *name = ink_environment_names; *name; name++)
      print_export(*name, getenv(*name));
   return INK_EXIT_OK;
}
