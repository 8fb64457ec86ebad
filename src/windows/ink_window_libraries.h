/* SPDX-License-Identifier: MIT
 * Loads the system's X11 and Wayland libraries, once a program asks for that window system.
 */
#ifndef INK_WINDOW_LIBRARIES_H
#define INK_WINDOW_LIBRARIES_H

#include <stdbool.h>

/* Each names on stderr the libraries that do not load, and then returns false. */
bool ink_load_x11(void);
bool ink_load_glx(void);
bool ink_load_wayland(void);

/* Whether `address` is libwayland-client's wl_display_interface. It loads nothing. */
bool ink_is_wayland_display_interface(const void *address);

#endif
