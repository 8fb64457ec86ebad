/* SPDX-License-Identifier: MIT
 * Lists the libraries' names and their places in a build tree.
 */
#include "cli/common/ink_layout.h"

#include <dlfcn.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MESA_BUILD "subprojects/mesa-" INK_MESA_VERSION "/src"

static const struct {
   const char *name;
   const char *built_in; /* NULL for `home` itself */
} parts[INK_PART_COUNT] = {
   [INK_PART_EGL_VENDOR] = {"libEGL_inkpipe.so.0"},
   [INK_PART_GLX_VENDOR] = {"libGLX_inkpipe.so.0"},
   [INK_PART_REDIRECT] = {"redirect.so"},
   [INK_PART_EGL] = {"libEGL_mesa.so.0", MESA_BUILD "/egl"},
   [INK_PART_GLX] = {"libGLX_mesa.so.0", MESA_BUILD "/glx"},
   [INK_PART_OSMESA] = {"libOSMesa.so.8", MESA_BUILD "/gallium/targets/osmesa"},
   [INK_PART_GBM] = {"libgbm.so.1", MESA_BUILD "/gbm"},
   [INK_PART_GALLIUM] = {"libgallium-inkpipe.so", MESA_BUILD "/gallium/targets/dri"},
   [INK_PART_GBM_BACKEND] = {"dri_gbm.so", MESA_BUILD "/gbm/backends/dri"},
   [INK_PART_X_SERVER_DRIVER] = {"swrast_dri.so", MESA_BUILD "/gallium/targets/dril"},
};

static char *
join(const char *folder, const char *name)
{
   char *path;
   return folder && asprintf(&path, "%s/%s", folder, name) >= 0 ? path : NULL;
}

static bool
is_build_tree(const char *home)
{
   char *path = join(home, MESA_BUILD);
   bool found = path && access(path, F_OK) == 0;
   free(path);
   return found;
}

char *
ink_layout_folder(const char *home, enum ink_part part)
{
   const char *built_in = parts[part].built_in;
   return built_in && is_build_tree(home) ? join(home, built_in) : strdup(home);
}

char *
ink_layout_path(const char *home, enum ink_part part)
{
   char *folder = ink_layout_folder(home, part);
   char *path = join(folder, parts[part].name);
   free(folder);
   return path;
}

char *
ink_layout_path_from_library(enum ink_part part)
{
   /* dlopen's $ORIGIN would do, but a sanitizer that wraps dlopen makes it the sanitizer's own. */
   Dl_info self;
   char *library = dladdr(parts, &self) ? strdup(self.dli_fname) : NULL;
   char *path = library ? ink_layout_path(dirname(library), part) : NULL;
   free(library);
   return path;
}
