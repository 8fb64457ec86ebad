/* SPDX-License-Identifier: MIT
 * Stops a program that has reached another libOSMesa, where the user has turned the redirect off.
 *
 * Such a library has no driver named inkpipe, and crashes when it is asked for a context. It first
 * reads GALLIUM_DRIVER. So redirect.so is loaded through LD_PRELOAD instead, and stands in for
 * getenv.
 */
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/common/ink_layout.h"
#include "cli/common/ink_message.h"

static bool
is_our_osmesa(const char *path)
{
   struct stat ours, theirs;
   char *our_path = ink_layout_path_from_library(INK_PART_OSMESA);
   bool same = our_path && stat(our_path, &ours) == 0 && stat(path, &theirs) == 0 &&
               ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
   free(our_path);
   return same;
}

static void
stop_other_osmesa(const void *caller)
{
   Dl_info library;
   if (!dladdr(caller, &library) || !strstr(basename(library.dli_fname), "OSMesa") ||
       is_our_osmesa(library.dli_fname))
      return;
   fprintf(stderr,
           "inkpipe: the program has loaded %s, which has no driver named inkpipe.\n"
           "Run it with INKPIPE_REDIRECT=always.\n",
           library.dli_fname);
   _exit(INK_EXIT_FAILED);
}

__attribute__((visibility("default"))) char *
getenv(const char *name)
{
   const size_t length = strlen(name);
   for (char **entry = environ; entry && *entry; entry++) {
      if (strncmp(*entry, name, length) != 0 || (*entry)[length] != '=')
         continue;
      if (!strcmp(*entry, "GALLIUM_DRIVER=inkpipe"))
         stop_other_osmesa(__builtin_return_address(0));
      return *entry + length + 1;
   }
   return NULL;
}
