/* SPDX-License-Identifier: MIT
 * Reads /proc.
 */
#include "support/process.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

/* Valid until the next call. */
static const char *
read_field(const char *path, const char *field)
{
   static char line[256];
   const size_t length = strlen(field);
   FILE *file = fopen(path, "r");
   CHECK(file, "cannot read %s", path);
   while (fgets(line, sizeof(line), file)) {
      if (!strncmp(line, field, length) && line[length] == ':') {
         fclose(file);
         return line + length + 2;
      }
   }
   FAIL("%s has no %s", path, field);
}

long
process_status(const char *field)
{
   return strtol(read_field("/proc/self/status", field), NULL, 10);
}

void
check_peak_growth(long earlier_peak, long bound)
{
   const long growth = process_status("VmHWM") - earlier_peak;
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
   skip("the sanitizer's own memory counts too");
#endif
   CHECK(growth < bound, "the peak grew by %ld MiB", growth / 1024);
}

int
process_workers(unsigned long blocked)
{
   glob_t threads;
   int workers = 0;
   CHECK(!glob("/proc/self/task/*/status", 0, NULL, &threads), "cannot list the threads");
   for (char **path = threads.gl_pathv; *path; path++) {
      if (strcmp(read_field(*path, "Name"), "inkpipe\n") != 0)
         continue;
      const unsigned long mask = strtoul(read_field(*path, "SigBlk"), NULL, 16);
      CHECK((mask & blocked) == blocked, "a worker blocks only the signals %lx", mask);
      workers++;
   }
   globfree(&threads);
   return workers;
}

int
process_open_files(void)
{
   glob_t files;
   CHECK(!glob("/proc/self/fd/*", 0, NULL, &files), "cannot list the open files");
   const int count = (int)files.gl_pathc;
   globfree(&files);
   return count;
}
