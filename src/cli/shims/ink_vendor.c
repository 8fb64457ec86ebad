/* SPDX-License-Identifier: MIT
 * Loads one of Mesa's libraries for as long as the vendor library stays loaded.
 */
#include "cli/shims/ink_vendor.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static void *gallium, *library;
static bool failed;

/* glvnd unloads a vendor that fails, and may try it again under another name. */
static void
remember_failure(void)
{
   failed = true;
   Dl_info self;
   if (dladdr(&failed, &self))
      dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

static bool
load(enum ink_part part, void **handle)
{
   if (!*handle) {
      char *path = ink_layout_path_from_library(part);
      *handle = path ? dlopen(path, RTLD_LAZY) : NULL;
      free(path);
   }
   return *handle;
}

void *
ink_vendor_entry(enum ink_part part, const char *symbol)
{
   if (failed)
      return NULL;

   /* In a build tree, Mesa's GLX library has no RPATH that leads to libgallium. */
   bool loaded = load(INK_PART_GALLIUM, &gallium) && load(part, &library);
   void *entry = loaded ? dlsym(library, symbol) : NULL;
   if (!entry) {
      const char *reason = dlerror();
      fprintf(stderr, "inkpipe: the driver does not load: %s\n", reason ? reason : "out of memory");
      remember_failure();
   }
   return entry;
}

static __attribute__((destructor)) void
unload(void)
{
   if (library)
      dlclose(library);
   if (gallium)
      dlclose(gallium);
}
