/* SPDX-License-Identifier: MIT
 * Hands `info` and `gallery` to inkpipe-gl. The command itself needs only the C library, so it
 * can say which of the others are missing.
 */
#include "cli/launcher/ink_launcher.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/common/ink_message.h"
#include "cli/launcher/ink_environment.h"

static const char *const drivers_libraries =
   INK_WITH_OSMESA ? "libEGL_mesa.so.0 libOSMesa.so.8" : "libEGL_mesa.so.0";

/* Has the dynamic loader list what `program` and the driver need, as ldd does. */
static FILE *
start_listing(const char *program, pid_t *child)
{
   int ends[2];
   if (pipe(ends) != 0)
      return NULL;

   *child = fork();
   if (*child == 0) {
      if (dup2(ends[1], STDOUT_FILENO) >= 0 && dup2(ends[1], STDERR_FILENO) >= 0 &&
          setenv("LD_TRACE_LOADED_OBJECTS", "1", 1) == 0 &&
          setenv("LD_PRELOAD", drivers_libraries, 1) == 0)
         execl(program, program, (char *)NULL);
      _exit(INK_EXIT_FAILED);
   }
   close(ends[1]);
   return fdopen(ends[0], "r");
}

/* Returns the names, each between spaces, for the caller to free. */
static char *
find_missing_libraries(const char *program)
{
   char *missing = ink_format(" ");
   pid_t child = -1;
   FILE *listing = start_listing(program, &child);
   if (!listing)
      return missing;

   char line[PATH_MAX];
   while (fgets(line, sizeof(line), listing)) {
      char *end = strstr(line, " => not found");
      if (!end)
         continue;

      /* A line starts with a tab, and a library is listed for each of its users. */
      line[0] = ' ';
      end[1] = '\0';
      if (!strstr(missing, line)) {
         char *longer = ink_format("%s%s", missing, line + 1);
         free(missing);
         missing = longer;
      }
   }
   fclose(listing);
   if (child > 0)
      waitpid(child, NULL, 0);
   return missing;
}

static int
delegate(const char *job, const struct ink_request *request)
{
   char folder[PATH_MAX];
   if (!ink_environment_set(request->driver, NULL) || !ink_find_own_folder(folder))
      return INK_EXIT_FAILED;

   char *program = ink_format("%s/inkpipe-gl", folder);
   char *missing = find_missing_libraries(program);
   if (missing[1]) {
      ink_fail("no GL context: the system lacks these libraries:\n  %s\n"
               "Install the packages that hold them; `apt-file search NAME` finds one on Debian.",
               missing);
   } else {
      execl(program, program, job, request->driver, request->operands[0], (char *)NULL);
      ink_fail("cannot start %s: %s", program, strerror(errno));
   }
   free(missing);
   free(program);
   return INK_EXIT_FAILED;
}

int
ink_command_info(const struct ink_request *request)
{
   return delegate("info", request);
}

static bool
can_compare(const char *driver)
{
   if (!strcmp(driver, INK_COMPARED_DRIVER))
      return ink_fail("--compare draws beside %s, so --driver must name another", driver);
   return ink_check_driver(INK_COMPARED_DRIVER);
}

int
ink_command_gallery(const struct ink_request *request)
{
   if (request->compare && !can_compare(request->driver))
      return INK_EXIT_USAGE;
   return delegate(request->compare ? "compare" : "gallery", request);
}
