/* SPDX-License-Identifier: MIT
 * Points each loader at the libraries beside the executable.
 *
 * A program's RPATH is searched before LD_LIBRARY_PATH, and a launcher may drop that variable, so
 * each way in depends on it as little as its loader allows. EGL is given an absolute path. GLX
 * takes only a name, so it gets one that no other library has. OSMesa has no loader: where another
 * libOSMesa would be found first, redirect.so answers the search.
 */
#include "cli/launcher/ink_environment.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/common/ink_layout.h"
#include "cli/common/ink_message.h"
#include "cli/launcher/ink_launcher.h"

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

static char *
must_have(char *text)
{
   if (!text) {
      ink_fail("out of memory");
      exit(INK_EXIT_FAILED);
   }
   return text;
}

static bool
has_part(const char *home, enum ink_part part)
{
   char *path = must_have(ink_layout_path(home, part));
   bool found = access(path, R_OK) == 0;
   free(path);
   return found;
}

static bool
check_home(const char *home)
{
   if (!has_part(home, INK_PART_EGL_VENDOR) || !has_part(home, INK_PART_EGL) ||
       (INK_WITH_X11 && !has_part(home, INK_PART_GLX_VENDOR))) {
      return ink_fail("the driver's libraries are not under %s; build or install inkpipe again, "
                      "and link to the command instead of copying it",
                      home);
   }
   if (strpbrk(home, ":;"))
      return ink_fail("LD_LIBRARY_PATH cannot name %s; move it to a path without : or ;", home);
   return true;
}

/* Frees both parts, of which `first` may be NULL, and returns them with a colon between. */
static char *
join(char *first, char *second)
{
   char *list = first ? ink_format("%s:%s", first, second) : ink_format("%s", second);
   free(first);
   free(second);
   return list;
}

static bool
system_has(const char *const *libraries)
{
   while (*libraries && dlopen(*libraries, RTLD_LAZY))
      libraries++;
   return !*libraries;
}

/* Debian's glvnd depends on its Mesa, so the wheel has a copy for systems with neither. */
static char *
add_glvnd(char *list, const char *home)
{
   static const char *const glvnd[] = {"libEGL.so.1",    "libOpenGL.so.0",    "libGL.so.1",
                                       "libGLESv2.so.2", "libGLESv1_CM.so.1", NULL};
   static const char *const x11[] = {"libX11.so.6", "libXext.so.6", NULL};

   char *folder = ink_format("%s/glvnd", home);
   if (access(folder, R_OK) != 0 || system_has(glvnd)) {
      free(folder);
      return list;
   }
   if (!system_has(x11))
      list = join(list, ink_format("%s/without-x11", folder));
   return join(list, folder);
}

static char *
library_folders(const char *home)
{
   static const enum ink_part searched[] = {INK_PART_EGL, INK_PART_GLX, INK_PART_OSMESA,
                                            INK_PART_GBM, INK_PART_GALLIUM};
   char *list = ink_format("%s", home);
   for (size_t i = 0; i < sizeof(searched) / sizeof(*searched); i++) {
      enum ink_part part = searched[i];
      char *folder = must_have(ink_layout_folder(home, part));
      if (strcmp(folder, home) != 0 && has_part(home, part))
         list = join(list, folder);
      else
         free(folder);
   }
   return add_glvnd(list, home);
}

/* The second file has only the library's name. It serves where the first cannot be written or read,
 * and glvnd passes over it otherwise.
 */
static char *
egl_vendor_files(const char *home)
{
   char *library = must_have(ink_layout_path(home, INK_PART_EGL_VENDOR));
   char *files = join(ink_vendor_file_write(library), ink_format("%s/50_inkpipe.json", home));
   free(library);
   return files;
}

/* Frees `value`. */
static bool
put(ink_variable_sink *sink, const char *name, char *value)
{
   bool ok = sink(name, must_have(value));
   free(value);
   return ok;
}

/* Frees `ours`, which goes before the user's entries. Nested calls add it only once. */
static bool
put_first(ink_variable_sink *sink, const char *name, char *ours)
{
   /* An empty entry would stand for the working directory. */
   const char *theirs = getenv(name);
   if (!theirs || !*theirs)
      return put(sink, name, ours);

   size_t length = strlen(ours);
   bool present = !strncmp(theirs, ours, length) && (!theirs[length] || theirs[length] == ':');
   char *list = present ? ink_format("%s", theirs) : ink_format("%s:%s", ours, theirs);
   free(ours);
   return put(sink, name, list);
}

enum redirect {
   REDIRECT_OFF,
   REDIRECT_ON,
   REDIRECT_GUARD, /* it is off where it may be needed; see ink_guard.c */
};

/* It is not always on, because ThreadSanitizer's programs do not start under LD_AUDIT. */
static bool
decide_on_redirect(const char *home, char *const *command, enum redirect *redirect)
{
   const char *choice = getenv("INKPIPE_REDIRECT");
   if (!choice || !*choice)
      choice = "auto";
   const bool always = !strcmp(choice, "always"), never = !strcmp(choice, "never");
   if (!always && !never && strcmp(choice, "auto") != 0)
      return ink_fail("INKPIPE_REDIRECT is '%s'; it takes auto, always or never", choice);

   const bool needed = always || (INK_WITH_OSMESA && ink_other_osmesa_expected(home, command));
   *redirect = !needed ? REDIRECT_OFF : never ? REDIRECT_GUARD : REDIRECT_ON;
   return true;
}

/* LD_PRELOAD cannot name a path with a space. */
static bool
put_guard(ink_variable_sink *sink, const char *home)
{
   return strchr(home, ' ') ||
          put_first(sink, "LD_PRELOAD", must_have(ink_layout_path(home, INK_PART_REDIRECT)));
}

/* Under LD_AUDIT, glibc sizes thread-local storage before it has seen the program's libraries, and
 * its usual reserve is too small for jemalloc.
 */
static bool
put_redirect(ink_variable_sink *sink, const char *home)
{
   return put_first(sink, "LD_AUDIT", must_have(ink_layout_path(home, INK_PART_REDIRECT))) &&
          put_first(sink, "GLIBC_TUNABLES", ink_format("glibc.rtld.optional_static_tls=4096"));
}

bool
ink_environment_list(const char *driver, char *const *command, ink_variable_sink *sink)
{
   char home[PATH_MAX];
   enum redirect redirect = REDIRECT_OFF;
   if (!ink_find_own_folder(home) || !check_home(home) ||
       !decide_on_redirect(home, command, &redirect))
      return false;

   return put_first(sink, "LD_LIBRARY_PATH", library_folders(home)) &&
          put(sink, "__EGL_VENDOR_LIBRARY_FILENAMES", egl_vendor_files(home)) &&
          sink("__GLX_VENDOR_LIBRARY_NAME", "inkpipe") &&
          put(sink, "LIBGL_DRIVERS_PATH", ink_layout_folder(home, INK_PART_X_SERVER_DRIVER)) &&
          put(sink, "GBM_BACKENDS_PATH", ink_layout_folder(home, INK_PART_GBM_BACKEND)) &&
          sink("LIBGL_ALWAYS_SOFTWARE", "1") && sink("GBM_ALWAYS_SOFTWARE", "1") &&
          sink("GALLIUM_DRIVER", driver) && (redirect != REDIRECT_ON || put_redirect(sink, home)) &&
          (redirect != REDIRECT_GUARD || put_guard(sink, home));
}

static bool
set_variable(const char *name, const char *value)
{
   return setenv(name, value, 1) == 0 || ink_fail("cannot set %s: %s", name, strerror(errno));
}

bool
ink_environment_set(const char *driver, char *const *command)
{
   return ink_environment_list(driver, command, set_variable);
}
