/* SPDX-License-Identifier: MIT
 * Sets up a framebuffer object, resolves it and reads it back.
 */
#include "cli/gallery/ink_drawing.h"

#include <stdlib.h>
#include <string.h>

#include "cli/common/ink_message.h"

static void
attach(const struct ink_canvas *canvas, GLuint renderbuffer, GLenum attachment, GLenum format,
       int samples)
{
   glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
   glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, canvas->width,
                                    canvas->height);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
}

static bool
create_framebuffer(struct ink_canvas *canvas, int width, int height, int samples)
{
   *canvas = (struct ink_canvas){.width = width, .height = height};
   glGenFramebuffers(1, &canvas->framebuffer);
   glGenRenderbuffers(2, canvas->renderbuffers);
   glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
   attach(canvas, canvas->renderbuffers[0], GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
   attach(canvas, canvas->renderbuffers[1], GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, samples);

   GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
   return status == GL_FRAMEBUFFER_COMPLETE ||
          ink_fail("the driver refuses a %dx%d framebuffer with %d samples (status 0x%x)", width,
                   height, samples, status);
}

static void
delete_framebuffer(struct ink_canvas *canvas)
{
   glDeleteFramebuffers(1, &canvas->framebuffer);
   glDeleteRenderbuffers(2, canvas->renderbuffers);
}

bool
ink_canvas_begin(struct ink_canvas *canvas, int width, int height, int samples,
                 const float background[3])
{
   bool complete = create_framebuffer(canvas, width, height, samples);
   glPushAttrib(GL_ALL_ATTRIB_BITS);
   if (!complete)
      return false;

   glViewport(0, 0, width, height);
   glMatrixMode(GL_PROJECTION);
   glLoadIdentity();
   glOrtho(0, width, 0, height, -width, width);
   glMatrixMode(GL_MODELVIEW);
   glLoadIdentity();
   glClearColor(background[0], background[1], background[2], 1);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   glEnable(GL_BLEND);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   return true;
}

static bool
read_resolved(const struct ink_canvas *canvas, void *pixels)
{
   int width = canvas->width, height = canvas->height;
   struct ink_canvas resolved;
   bool ok = create_framebuffer(&resolved, width, height, 0);
   if (ok) {
      glBindFramebuffer(GL_READ_FRAMEBUFFER, canvas->framebuffer);
      glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
      glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved.framebuffer);
      glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
   }
   glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
   delete_framebuffer(&resolved);

   GLenum error = glGetError();
   return ok && (error == GL_NO_ERROR || ink_fail("drawing gave GL error 0x%x", error));
}

bool
ink_canvas_copy(const struct ink_canvas *canvas, struct ink_picture *picture, int left, int top,
                int zoom)
{
   uint8_t(*pixels)[4] = calloc((size_t)canvas->width * canvas->height, sizeof(*pixels));
   if (!pixels)
      return ink_fail("out of memory");

   bool ok = read_resolved(canvas, pixels);
   for (int y = 0; ok && y < canvas->height * zoom; y++) {
      int from = (canvas->height - 1 - y / zoom) * canvas->width;
      int to = (top + y) * picture->width + left;
      for (int x = 0; x < canvas->width * zoom; x++)
         memcpy(picture->pixels[to + x], pixels[from + x / zoom], sizeof(*picture->pixels));
   }
   free(pixels);
   return ok;
}

void
ink_canvas_end(struct ink_canvas *canvas)
{
   glPopAttrib();
   delete_framebuffer(canvas);
}
