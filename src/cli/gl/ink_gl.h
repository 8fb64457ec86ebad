/* SPDX-License-Identifier: MIT
 * GL contexts that need no display, through surfaceless EGL.
 */
#ifndef INK_GL_H
#define INK_GL_H

#include <stdbool.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

enum ink_api {
   INK_API_COMPATIBILITY,
   INK_API_CORE,
   INK_API_ES1,
   INK_API_ES2,
};

/* Makes a compatibility context current, and checks that `driver` is behind it. A failure
 * prints the reason and what to do.
 */
bool ink_egl_open(const char *driver);

/* Replaces the current context; keeps it and returns false if the driver lacks `api`. */
bool ink_egl_switch(enum ink_api api);

void ink_egl_close(void);

/* glGetString that never returns NULL. */
const char *ink_egl_string(GLenum name);

/* The part of `inkpipe info` that needs a context. */
bool ink_print_info(const char *driver);

#endif
