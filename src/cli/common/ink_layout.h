/* SPDX-License-Identifier: MIT
 * Where the libraries lie, seen from `home`: the folder that holds the command. An install has them
 * all in that folder; a build tree leaves Mesa's where they were linked.
 */
#ifndef INK_LAYOUT_H
#define INK_LAYOUT_H

enum ink_part {
   INK_PART_EGL_VENDOR,
   INK_PART_GLX_VENDOR,
   INK_PART_REDIRECT,
   INK_PART_EGL,
   INK_PART_GLX,
   INK_PART_OSMESA,
   INK_PART_GBM,
   INK_PART_GALLIUM,
   INK_PART_GBM_BACKEND,
   INK_PART_X_SERVER_DRIVER,
   INK_PART_COUNT,
};

/* These three return memory for the caller to free, or NULL if there is none. The part need not
 * exist.
 */
char *ink_layout_folder(const char *home, enum ink_part part);
char *ink_layout_path(const char *home, enum ink_part part);

/* For code in a library that lies in `home`. */
char *ink_layout_path_from_library(enum ink_part part);

#endif
