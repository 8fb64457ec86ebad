/* SPDX-License-Identifier: MIT
 * Creates contexts, pbuffers and framebuffer objects.
 */
#include "support/target.h"

#include <EGL/eglext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

static const struct {
   const char *name;
   EGLenum binding;
   EGLint renderable;
   EGLint attributes[7];
} apis[] = {
   [API_COMPAT] = {"compat", EGL_OPENGL_API, EGL_OPENGL_BIT, {EGL_NONE}},
   [API_CORE] = {"core",
                 EGL_OPENGL_API,
                 EGL_OPENGL_BIT,
                 {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2,
                  EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE}},
   [API_ES1] = {"es1",
                EGL_OPENGL_ES_API,
                EGL_OPENGL_ES_BIT,
                {EGL_CONTEXT_MAJOR_VERSION, 1, EGL_NONE}},
   [API_ES2] = {"es2",
                EGL_OPENGL_ES_API,
                EGL_OPENGL_ES2_BIT,
                {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE}},
};

/* Initialised on first use, so that a forked child can set the driver's options before. */
static EGLDisplay
display(void)
{
   static EGLDisplay shared;
   if (!shared) {
      shared = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
      CHECK(eglInitialize(shared, NULL, NULL), "no surfaceless EGL display: error 0x%x",
            eglGetError());
   }
   return shared;
}

static bool
config_fits(EGLConfig config, const struct target *target)
{
   const EGLint wanted[][2] = {
      {EGL_RED_SIZE, 8},
      {EGL_ALPHA_SIZE, 8},
      {EGL_BUFFER_SIZE, 32},
      {EGL_DEPTH_SIZE, 24},
      {EGL_STENCIL_SIZE, 8},
      {EGL_SAMPLES, target->window && target->samples > 1 ? target->samples : 0},
   };
   for (int i = 0; i < COUNT_OF(wanted); i++) {
      EGLint value;
      if (!eglGetConfigAttrib(display(), config, wanted[i][0], &value) || value != wanted[i][1])
         return false;
   }
   return true;
}

static EGLConfig
find_config(const struct target *target)
{
   const EGLint attributes[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                apis[target->api].renderable, EGL_NONE};
   EGLConfig configs[1024];
   EGLint count = 0;
   eglChooseConfig(display(), attributes, configs, COUNT_OF(configs), &count);
   for (int i = 0; i < count; i++) {
      if (config_fits(configs[i], target))
         return configs[i];
   }
   return NULL;
}

const char *
target_peer(void)
{
   const char *peer = getenv("INKPIPE_TEST_PEER");
   return peer && *peer ? peer : NULL;
}

static void
check_renderer(void)
{
   const char *wanted = target_peer() ? target_peer() : "inkpipe";
   const char *renderer = (const char *)glGetString(GL_RENDERER);
   CHECK(renderer && !strncmp(renderer, wanted, strlen(wanted)), "GL_RENDERER is '%s', not %s",
         renderer ? renderer : "", wanted);
}

GLuint
bind_new_framebuffer(void)
{
   GLuint framebuffer;
   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   return framebuffer;
}

GLuint
attach_renderbuffer(GLenum attachment, GLenum format, int samples, int width, int height)
{
   GLuint buffer;
   glGenRenderbuffers(1, &buffer);
   glBindRenderbuffer(GL_RENDERBUFFER, buffer);
   if (samples > 1)
      glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
   else
      glRenderbufferStorage(GL_RENDERBUFFER, format, width, height);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
   return buffer;
}

static bool
make_framebuffer(struct target *t)
{
   t->framebuffer = bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, t->samples, t->width, t->height);
   GLuint depth = attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH24_STENCIL8, t->samples,
                                      t->width, t->height);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, depth);
   return glGetError() == GL_NO_ERROR &&
          glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

void
target_make_current(const struct target *target)
{
   eglBindAPI(apis[target->api].binding);
   CHECK(eglMakeCurrent(display(), target->surface, target->surface, target->context),
         "eglMakeCurrent: error 0x%x", eglGetError());
}

bool
target_open(struct target *target)
{
   EGLConfig config = find_config(target);
   if (!config)
      return false;
   eglBindAPI(apis[target->api].binding);
   target->context =
      eglCreateContext(display(), config, target->shares_with, apis[target->api].attributes);
   if (!target->context)
      return false;

   target->surface = EGL_NO_SURFACE;
   target->framebuffer = 0;
   if (target->window) {
      const EGLint size[] = {EGL_WIDTH, target->width, EGL_HEIGHT, target->height, EGL_NONE};
      target->surface = eglCreatePbufferSurface(display(), config, size);
      CHECK(target->surface, "eglCreatePbufferSurface: error 0x%x", eglGetError());
   }
   target_make_current(target);
   check_renderer();

   if (!target->window && !make_framebuffer(target)) {
      target_close(target);
      return false;
   }
   glViewport(0, 0, target->width, target->height);
   return true;
}

void
target_close(struct target *target)
{
   eglMakeCurrent(display(), EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
   eglDestroyContext(display(), target->context);
   if (target->surface)
      eglDestroySurface(display(), target->surface);
}

const char *
target_name(const struct target *target)
{
   static char name[32];
   snprintf(name, sizeof(name), "%s-%s-%d", apis[target->api].name,
            target->window ? "window" : "fbo", target->samples);
   return name;
}

void
require_extension(const char *name)
{
   const char *all = (const char *)glGetString(GL_EXTENSIONS);
   size_t length = strlen(name);
   for (const char *at = all; at && (at = strstr(at, name)); at += length) {
      if (at[length] == ' ' || !at[length])
         return;
   }
   skip("the driver lacks %s", name);
}
