/* SPDX-License-Identifier: MIT
 * A GL context on surfaceless EGL, with an RGBA8 target that has 24-bit depth and 8-bit stencil.
 */
#ifndef TEST_TARGET_H
#define TEST_TARGET_H

#include <EGL/egl.h>
#include <stdbool.h>

#include "support/gl.h"

enum api {
   API_COMPAT,
   API_CORE,
   API_ES1,
   API_ES2,
};

struct target {
   enum api api;
   bool window; /* a pbuffer, which Mesa stores upside down as it does a window; else an FBO */
   int samples; /* 1, 4 or 8 */
   int width, height;
   EGLContext shares_with;

   /* Set by target_open(). */
   EGLContext context;
   EGLSurface surface;
   GLuint framebuffer;
};

/* Makes it current, and checks GL_RENDERER. False if the driver offers no such target. */
bool target_open(struct target *target);
void target_make_current(const struct target *target);
void target_close(struct target *target);

/* Such as "compat-fbo-4". Valid until the next call. */
const char *target_name(const struct target *target);

/* The driver that INKPIPE_TEST_PEER lets stand in for inkpipe, or NULL. */
const char *target_peer(void);

/* Makes a renderbuffer and attaches it to the bound framebuffer. */
GLuint attach_renderbuffer(GLenum attachment, GLenum format, int samples, int width, int height);
GLuint bind_new_framebuffer(void);

/* Skips the test if the current context lacks the extension. */
void require_extension(const char *name);

#endif
