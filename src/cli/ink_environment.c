/* SPDX-License-Identifier: MIT
 * Finds the libraries beside the executable and points the loaders at them.
 */
#include "cli/ink_environment.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/ink_message.h"

enum variable {
   LIBRARY_PATH,
   EGL_VENDOR_FILE,
   GLX_VENDOR,
   DRI_FOLDER,
   GBM_FOLDER,
   GL_IN_SOFTWARE,
   GBM_IN_SOFTWARE,
   DRIVER,
   VARIABLE_COUNT,
};

const char *const ink_environment_names[VARIABLE_COUNT + 1] = {
   [LIBRARY_PATH] = "LD_LIBRARY_PATH",
   [EGL_VENDOR_FILE] = "__EGL_VENDOR_LIBRARY_FILENAMES",
   [GLX_VENDOR] = "__GLX_VENDOR_LIBRARY_NAME",
   [DRI_FOLDER] = "LIBGL_DRIVERS_PATH", /* an X server loads its GLX driver from there */
   [GBM_FOLDER] = "GBM_BACKENDS_PATH",
   [GL_IN_SOFTWARE] = "LIBGL_ALWAYS_SOFTWARE",
   [GBM_IN_SOFTWARE] = "GBM_ALWAYS_SOFTWARE",
   [DRIVER] = "GALLIUM_DRIVER",
};

/* Where the parts lie, below the folder `root`. A NULL folder is the root itself. */
struct layout {
   const char *root; /* relative to the executable's folder */
   const char *egl_library;
   const char *egl_vendor_file;
   const char *dri_folder;
   const char *gbm_folder;
   const char *library_folders[6]; /* ends with NULL */
};

static const struct layout layouts[] = {
   {
      .root = "subprojects/mesa-" INK_MESA_VERSION "/src",
      .egl_library = "egl/libEGL_mesa.so.0",
      .egl_vendor_file = "egl/50_mesa.json",
      .dri_folder = "gallium/targets/dril",
      .gbm_folder = "gbm/backends/dri",
      .library_folders =
         {
            "egl",
            "gbm",
            "gallium/targets/dri",
#if INK_WITH_X11
            "glx",
#endif
#if INK_WITH_OSMESA
            "gallium/targets/osmesa",
#endif
         },
   },
   {
      .root = ".", /* installed */
      .egl_library = "libEGL_mesa.so.0",
      .egl_vendor_file = "50_mesa.json",
   },
};

bool
ink_check_driver(const char *driver)
{
   bool is_peer = !strcmp(driver, "llvmpipe") || !strcmp(driver, "softpipe");
   if (is_peer && !INK_WITH_PEERS)
      return ink_fail("%s is not in this build; add it with ci/build --wipe -Dpeers=true", driver);
   if (is_peer || !strcmp(driver, "inkpipe"))
      return true;
   return ink_fail("no driver '%s'; this build has %s", driver,
                   INK_WITH_PEERS ? "inkpipe, llvmpipe and softpipe" : "only inkpipe");
}

bool
ink_find_own_folder(char folder[PATH_MAX])
{
   if (!realpath("/proc/self/exe", folder)) {
      ink_fail("cannot find its own executable through /proc/self/exe: %s", strerror(errno));
      return false;
   }
   *strrchr(folder, '/') = '\0';
   return true;
}

static bool
holds(const char *root, const char *name)
{
   char *path = ink_format("%s/%s", root, name);
   bool found = access(path, R_OK) == 0;
   free(path);
   return found;
}

/* Returns the first layout that is present, and its root's absolute path. */
static const struct layout *
find_libraries(char root[PATH_MAX])
{
   char folder[PATH_MAX];
   if (!ink_find_own_folder(folder))
      return NULL;

   for (size_t i = 0; i < sizeof(layouts) / sizeof(*layouts); i++) {
      char *candidate = ink_format("%s/%s", folder, layouts[i].root);
      bool found = realpath(candidate, root) && holds(root, layouts[i].egl_library) &&
                   holds(root, layouts[i].egl_vendor_file);
      free(candidate);
      if (found)
         return &layouts[i];
   }
   ink_fail("the driver's libraries are not under %s; build or install inkpipe again, and link to "
            "the command instead of copying it",
            folder);
   return NULL;
}

static char *
path_below(const char *root, const char *name)
{
   return name ? ink_format("%s/%s", root, name) : ink_format("%s", root);
}

/* Frees `list`, and returns a longer one. */
static char *
append_folder(char *list, const char *root, const char *folder)
{
   char *longer = ink_format("%s:%s/%s", list, root, folder);
   free(list);
   return longer;
}

/* Debian's glvnd depends on its Mesa, so the wheel has a copy for systems with neither. */
static bool
system_has_glvnd(void)
{
   static const char *const names[] = {"libEGL.so.1", "libOpenGL.so.0", "libGL.so.1",
                                       "libGLESv2.so.2", "libGLESv1_CM.so.1"};
   for (size_t i = 0; i < sizeof(names) / sizeof(*names); i++) {
      if (!dlopen(names[i], RTLD_LAZY))
         return false;
   }
   return true;
}

/* Our folders, then the user's. Nested calls add ours only once. */
static char *
library_path(const struct layout *layout, const char *root)
{
   char *ours = path_below(root, layout->library_folders[0]);
   for (const char *const *folder = layout->library_folders + 1; *folder; folder++)
      ours = append_folder(ours, root, *folder);
   if (holds(root, "glvnd") && !system_has_glvnd())
      ours = append_folder(ours, root, "glvnd");

   /* An empty entry would stand for the working directory. */
   const char *theirs = getenv(ink_environment_names[LIBRARY_PATH]);
   if (!theirs || !*theirs)
      return ours;

   size_t length = strlen(ours);
   bool present = !strncmp(theirs, ours, length) && (!theirs[length] || theirs[length] == ':');
   char *path = present ? ink_format("%s", theirs) : ink_format("%s:%s", ours, theirs);
   free(ours);
   return path;
}

bool
ink_environment_set(const char *driver)
{
   char root[PATH_MAX];
   const struct layout *layout = find_libraries(root);
   if (!layout)
      return false;
   if (strpbrk(root, ":;"))
      return ink_fail("LD_LIBRARY_PATH cannot name %s; move it to a path without : or ;", root);

   char *values[VARIABLE_COUNT] = {
      [LIBRARY_PATH] = library_path(layout, root),
      [EGL_VENDOR_FILE] = path_below(root, layout->egl_vendor_file),
      [GLX_VENDOR] = ink_format("mesa"),
      [DRI_FOLDER] = path_below(root, layout->dri_folder),
      [GBM_FOLDER] = path_below(root, layout->gbm_folder),
      [GL_IN_SOFTWARE] = ink_format("1"),
      [GBM_IN_SOFTWARE] = ink_format("1"),
      [DRIVER] = ink_format("%s", driver),
   };
   bool ok = true;
   for (int i = 0; i < VARIABLE_COUNT; i++) {
      if (setenv(ink_environment_names[i], values[i], 1) != 0)
         ok = ink_fail("cannot set %s: %s", ink_environment_names[i], strerror(errno));
      free(values[i]);
   }
   return ok;
}
