/* SPDX-License-Identifier: MIT
 * Loads a window system's libraries together, so that a missing one is an error at the start.
 */
#include "windows/ink_window_libraries.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

/* They stay loaded: the stubs keep their addresses. */
static bool
load_all(const char *system, const char *const *names)
{
   bool loaded = true;
   for (; *names; names++) {
      if (!dlopen(*names, RTLD_LAZY)) {
         fprintf(stderr, "inkpipe: %s needs the system's %s: %s\n", system, *names, dlerror());
         loaded = false;
      }
   }
   return loaded;
}

bool
ink_load_x11(void)
{
   return load_all("X11", (const char *const[]){INK_X11_LIBRARIES NULL});
}

bool
ink_load_glx(void)
{
   /* Some programs open a display for each window. */
   static atomic_bool loaded;
   if (!loaded)
      loaded = load_all("GLX", (const char *const[]){INK_X11_LIBRARIES INK_GLX_LIBRARIES NULL});
   return loaded;
}

bool
ink_load_wayland(void)
{
   return load_all("Wayland", (const char *const[]){INK_WAYLAND_LIBRARIES NULL});
}

/* By name, since the program may hold the object itself, through a copy relocation. */
bool
ink_is_wayland_display_interface(const void *address)
{
   Dl_info symbol;
   return dladdr(address, &symbol) && symbol.dli_saddr == address && symbol.dli_sname &&
          !strcmp(symbol.dli_sname, "wl_display_interface");
}
