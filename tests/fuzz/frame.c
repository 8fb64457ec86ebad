/* SPDX-License-Identifier: MIT
 * A frame: a random target, a few draws and clears, and the digest.
 */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"
#include "support/storage.h"

#define DRAWS  3
#define COUNTS 64

float
fuzz_value(const struct fuzz *f, double from, double below)
{
   static const float odd[] = {NAN,     INFINITY, -INFINITY, 0,     -0.0f, -1,    FLT_MIN / 4,
                               FLT_MAX, -FLT_MAX, 1e30f,     -3e9f, 3e9f,  1e-9f, 70000};
   return f->odd && one_in(12) ? odd[random_int(0, COUNT_OF(odd) - 1)]
                               : (float)random_real(from, below);
}

static GLenum
random_color_format(void)
{
   return one_in(3) ? GL_RGBA8
                    : RANDOM_PICK(GL_RGBA32F, GL_RGBA32F, GL_RGBA16F, GL_SRGB8_ALPHA8, GL_RGB10_A2,
                                  GL_R11F_G11F_B10F, GL_RGB565, GL_R8, GL_RG16, GL_RGBA8_SNORM);
}

static void
clear(const struct fuzz *f)
{
   float color[4];
   for (int c = 0; c < 4; c++)
      color[c] = fuzz_value(f, 0, 1);
   glClearColor(color[0], color[1], color[2], color[3]);
   glClearDepth(fuzz_value(f, 0.5, 1));
   glClearStencil(random_int(0, 3));
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

/* Which NaN an operation gives is the CPU's choice, so all of them count as one. */
static uint32_t
digest_target(const struct fuzz *f, GLenum format)
{
   const GLuint resolved = bind_new_framebuffer();
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, 1, f->width, f->height);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, f->framebuffer);
   glBlitFramebuffer(0, 0, f->width, f->height, 0, 0, f->width, f->height, GL_COLOR_BUFFER_BIT,
                     GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);

   const long count = 4L * f->width * f->height;
   float *values = allocate(count, sizeof(float));
   glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
   glReadPixels(0, 0, f->width, f->height, GL_RGBA, GL_FLOAT, values);
   for (long i = 0; i < count; i++)
      values[i] = isnan(values[i]) ? NAN : values[i];

   const uint32_t digest = digest_bytes(values, count * sizeof(float));
   free(values);
   return digest;
}

/* Binds the image and the two buffers that any shader may use, and returns the one of counts. */
static GLuint
bind_storage(const struct fuzz *f)
{
   GLuint image;
   glCreateTextures(GL_TEXTURE_2D, 1, &image);
   const int height = random_int(1, 70);
   glTextureStorage2D(image, 1, GL_RGBA16, random_int(1, 100), height);
   glClearTexImage(image, 0, GL_RGBA, GL_UNSIGNED_SHORT, NULL);
   glBindImageTexture(0, image, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA16);

   float given[8 * 4];
   for (int i = 0; i < COUNT_OF(given); i++)
      given[i] = fuzz_value(f, 0, 1);
   bind_new_storage(1, COUNT_OF(given), given);
   return bind_new_storage(0, COUNTS, NULL);
}

uint32_t
fuzz_frame(unsigned seed, bool odd)
{
   struct target target = {.samples = 1, .width = 1, .height = 1};
   CHECK(target_open(&target), "no context");
   random_seed(seed);

   struct fuzz f = {.odd = odd, .framebuffer = bind_new_framebuffer()};
   f.width = (int)random_scale(odd ? 1 : 20, 400);
   f.height = (int)random_scale(odd ? 1 : 20, 300);
   const GLenum format = random_color_format();
   const int samples = RANDOM_PICK(1, 1, 1, 4, 8);
   attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, samples, f.width, f.height);
   if (one_in(4))
      attach_renderbuffer(GL_COLOR_ATTACHMENT1, random_color_format(), samples, f.width, f.height);
   if (random_bool())
      attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT,
                          RANDOM_PICK(GL_DEPTH24_STENCIL8, GL_DEPTH32F_STENCIL8), samples, f.width,
                          f.height);
   else if (random_bool())
      attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, samples, f.width, f.height);
   glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
   CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE,
         "no target of format 0x%x", format);
   clear(&f);
   const GLuint counts = bind_storage(&f);

   for (int i = 0; i < DRAWS; i++) {
      const GLenum mode = one_in(6)   ? GL_PATCHES
                          : one_in(3) ? RANDOM_PICK(GL_POINTS, GL_LINES)
                                      : random_int(GL_POINTS, GL_TRIANGLE_STRIP_ADJACENCY);
      glPushAttrib(GL_ALL_ATTRIB_BITS);
      fuzz_texture(&f);
      if (one_in(4))
         fuzz_dispatch(&f);
      fuzz_program(&f, mode);
      fuzz_state(&f);
      if (one_in(10))
         clear(&f);
      fuzz_draw(&f, mode);
      glPopAttrib();
   }

   const uint32_t digest =
      digest_target(&f, format) ^ digest_bytes(read_storage(counts), sizeof(uint32_t[COUNTS]));
   const GLenum error = glGetError();
   CHECK(!error || (odd && error != GL_OUT_OF_MEMORY), "GL error 0x%x", error);
   target_close(&target);
   return digest;
}
