/* SPDX-License-Identifier: MIT
 * `inkpipe run`: becomes the given program, so its status and signals need no relay, unless it has
 * to report on that program afterwards.
 */
#include "cli/launcher/ink_launcher.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/common/ink_message.h"
#include "cli/launcher/ink_environment.h"

/* NULL where inkpipe has nothing of the kind. */
static const char *
counterpart_of(const char *variable)
{
   static const char *const pairs[][2] = {
      {"LP_NUM_THREADS=", "INKPIPE_THREADS"},
      {"LP_NATIVE_VECTOR_WIDTH=", "INKPIPE_LANES"},
      {"LP_DEBUG=", "INKPIPE_DEBUG"},
      {"LP_PERF=", "INKPIPE_DEBUG"},
   };
   for (size_t i = 0; i < sizeof(pairs) / sizeof(*pairs); i++) {
      if (!strncmp(variable, pairs[i][0], strlen(pairs[i][0])))
         return pairs[i][1];
   }
   return NULL;
}

/* Whoever sets both variables has heard of ours. */
static void
warn_of_llvmpipe_variables(void)
{
   for (char **variable = environ; *variable; variable++) {
      if (strncmp(*variable, "LP_", strlen("LP_")) != 0)
         continue;

      const char *ours = counterpart_of(*variable);
      if (!ours || !getenv(ours)) {
         ink_fail("warning: %.*s is llvmpipe's, and is ignored; %s %s",
                  (int)strcspn(*variable, "="), *variable,
                  ours ? "set" : "for inkpipe's variables, see", ours ? ours : "inkpipe --help");
      }
   }
}

static int
become_program(const struct ink_request *request)
{
   const char *program = request->operands[0];
   execvp(program, request->operands);

   int error = errno;
   bool searched_in_vain = error == ENOENT && !strchr(program, '/');
   ink_fail("cannot run '%s': %s", program, searched_in_vain ? "not on PATH" : strerror(error));
   return error == ENOENT ? INK_EXIT_NOT_FOUND : INK_EXIT_CANNOT_EXECUTE;
}

int
ink_command_run(const struct ink_request *request)
{
   const bool is_ours = !strcmp(request->driver, "inkpipe");
   const bool monitors = request->is_verbose || request->keeps_history || request->trace_path;
   if (monitors && !is_ours) {
      ink_fail("--verbose, --profile and --pixel need inkpipe as the driver, not %s",
               request->driver);
      return INK_EXIT_USAGE;
   }
   if (is_ours)
      warn_of_llvmpipe_variables();
   if (!ink_environment_set(request->driver, request->operands))
      return INK_EXIT_FAILED;
   return monitors ? ink_run_monitored(request, become_program) : become_program(request);
}
