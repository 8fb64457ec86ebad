/* SPDX-License-Identifier: MIT
 * Opens surfaceless EGL, and explains what went wrong where it cannot.
 */
#include "cli/gl/ink_gl.h"

#include <string.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>

#include "cli/common/ink_message.h"

static EGLDisplay display = EGL_NO_DISPLAY;

static const struct {
   EGLenum api;
   EGLint attributes[7];
} requests[] = {
   [INK_API_COMPATIBILITY] = {EGL_OPENGL_API, {EGL_NONE}},
   [INK_API_CORE] = {EGL_OPENGL_API,
                     {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2,
                      EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                      EGL_NONE}},
   [INK_API_ES1] = {EGL_OPENGL_ES_API, {EGL_CONTEXT_MAJOR_VERSION, 1, EGL_NONE}},
   [INK_API_ES2] = {EGL_OPENGL_ES_API, {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE}},
};

const char *
ink_egl_string(GLenum name)
{
   const GLubyte *text = glGetString(name);
   return text ? (const char *)text : "unknown";
}

bool
ink_egl_switch(enum ink_api api)
{
   if (!eglBindAPI(requests[api].api))
      return false;

   EGLContext context =
      eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, requests[api].attributes);
   if (context == EGL_NO_CONTEXT)
      return false;

   EGLContext previous = eglGetCurrentContext();
   bool current = eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
   EGLContext unused = current ? previous : context;
   if (unused != EGL_NO_CONTEXT)
      eglDestroyContext(display, unused);
   return current;
}

/* glvnd passes over a library that does not load without a word, so ask the loader. */
static bool
explain_missing_display(void)
{
   void *library = dlopen("libEGL_mesa.so.0", RTLD_NOW);
   if (!library) {
      return ink_fail("no GL context: the driver does not load: %s\n"
                      "Install inkpipe again; in a checkout, run ci/build.",
                      dlerror());
   }
   dlclose(library);
   return ink_fail("no GL context: the system's libEGL offers no surfaceless platform.\n"
                   "It must be glvnd's: install libglvnd.");
}

static bool
open_context(const char *driver)
{
   display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
   if (display == EGL_NO_DISPLAY)
      return explain_missing_display();

   if (!eglInitialize(display, NULL, NULL)) {
      return ink_fail("no GL context: %s did not start (EGL error 0x%x).\n"
                      "EGL_LOG_LEVEL=debug shows each step. In a checkout, run ci/build.",
                      driver, eglGetError());
   }
   if (!ink_egl_switch(INK_API_COMPATIBILITY)) {
      return ink_fail("no GL context: %s refused to make one (EGL error 0x%x).\n"
                      "Unset any MESA_* overrides. EGL_LOG_LEVEL=debug shows each step.",
                      driver, eglGetError());
   }

   const char *renderer = ink_egl_string(GL_RENDERER);
   if (strncmp(renderer, driver, strlen(driver)) != 0) {
      return ink_fail("asked for %s, but the renderer is '%s'.\n"
                      "Unset LD_PRELOAD and any MESA_* overrides.",
                      driver, renderer);
   }
   return true;
}

bool
ink_egl_open(const char *driver)
{
   if (open_context(driver))
      return true;
   ink_egl_close();
   return false;
}

void
ink_egl_close(void)
{
   if (display == EGL_NO_DISPLAY)
      return;
   eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
   eglTerminate(display);
   display = EGL_NO_DISPLAY;
}
