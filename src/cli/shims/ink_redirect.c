/* SPDX-License-Identifier: MIT
 * redirect.so, which answers the dynamic loader's searches for our libraries before any search path
 * is read. LD_AUDIT loads it; see rtld-audit(7).
 */
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/common/ink_layout.h"

static struct {
   const char *name;
   enum ink_part part;
   char *path; /* NULL if this build lacks the part */
} redirects[] = {
   {"libEGL_inkpipe.so.0", INK_PART_EGL_VENDOR},
   {"libGLX_inkpipe.so.0", INK_PART_GLX_VENDOR},
   {"libOSMesa.so", INK_PART_OSMESA},
   {"libOSMesa.so.8", INK_PART_OSMESA},
   {"libOSMesa.so.8.0.0", INK_PART_OSMESA},
   {"libgbm.so.1", INK_PART_GBM},
};

#define REDIRECT_COUNT (sizeof(redirects) / sizeof(*redirects))

__attribute__((visibility("default"))) unsigned
la_version(unsigned version)
{
   for (size_t i = 0; i < REDIRECT_COUNT; i++) {
      char *path = ink_layout_path_from_library(redirects[i].part);
      if (path && access(path, F_OK) == 0)
         redirects[i].path = path;
      else
         free(path);
   }
   return version < LAV_CURRENT ? version : LAV_CURRENT;
}

/* The folder is ignored, since conda's ctypes.util.find_library gives whole paths. */
__attribute__((visibility("default"))) char *
la_objsearch(const char *name, uintptr_t *cookie, unsigned flag)
{
   for (size_t i = 0; i < REDIRECT_COUNT; i++) {
      if (redirects[i].path && !strcmp(basename(name), redirects[i].name))
         return redirects[i].path;
   }
   return (char *)name;
}
