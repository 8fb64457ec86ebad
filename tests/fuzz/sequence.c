/* SPDX-License-Identifier: MIT
 * A random sequence of clears, draws, blits, copies and deletions over a few textures, each with
 * its own framebuffer. It tries the order of scenes, not their contents. Where an image is both
 * read and written, one half is read and the other written, so the result is always defined.
 */
#include <stdlib.h>

#include "fuzz/fuzz.h"

#define IMAGES 3
#define STEPS  60

struct image {
   GLuint texture, depth, framebuffer;
   int side;
   bool has_mipmaps;
};

struct box {
   int x, y, width, height;
};

struct sequence {
   struct image images[IMAGES];
   GLuint queries[2]; /* of earlier draws; 0 before the first */
   uint32_t digest;
};

/* A step reads `from` of the source, and writes `to` of the destination, which is bound. */
struct step {
   struct image *source, *destination;
   struct box from, to;
};

static void
clear(GLbitfield buffers)
{
   float color[4];
   for (int c = 0; c < 4; c++)
      color[c] = (float)random_real(0, 1);
   glClearColor(color[0], color[1], color[2], color[3]);
   glClearDepth(random_real(0.3, 1));
   glClearStencil(random_int(0, 1));
   glClear(buffers);
}

static void
create_image(struct image *image)
{
   image->side = RANDOM_PICK(40, 130, 256, 256, 300);
   image->has_mipmaps = one_in(4);
   glGenTextures(1, &image->texture);
   glBindTexture(GL_TEXTURE_2D, image->texture);
   glTexStorage2D(GL_TEXTURE_2D, image->has_mipmaps ? 3 : 1, GL_RGBA8, image->side, image->side);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);

   image->framebuffer = bind_new_framebuffer();
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, image->texture, 0);
   image->depth = attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 1,
                                      image->side, image->side);
   clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static void
replace_image(struct image *image)
{
   glDeleteTextures(1, &image->texture);
   glDeleteRenderbuffers(1, &image->depth);
   glDeleteFramebuffers(1, &image->framebuffer);
   create_image(image);
}

/* It keeps a pixel away from the other half. */
static struct box
box_in_half(const struct image *image, int half)
{
   const int room = image->side / 2 - 2;
   struct box box;
   box.width = random_int(1, room);
   box.height = random_int(1, image->side);
   box.x = half * image->side / 2 + 1 + random_int(0, room - box.width);
   box.y = random_int(0, image->side - box.height);
   return box;
}

static void
cut_to_same_size(struct step *step)
{
   struct box *from = &step->from, *to = &step->to;
   from->width = to->width = from->width < to->width ? from->width : to->width;
   from->height = to->height = from->height < to->height ? from->height : to->height;
}

static void
blit(const struct step *step, GLbitfield buffers)
{
   const struct box from = step->from, to = step->to;
   glBlitFramebuffer(from.x, from.y, from.x + from.width, from.y + from.height, to.x, to.y,
                     to.x + to.width, to.y + to.height, buffers, GL_NEAREST);
}

static void
copy(struct step *step)
{
   cut_to_same_size(step);
   const struct box from = step->from, to = step->to;
   switch (random_int(0, 3)) {
   case 0:
      blit(step, GL_COLOR_BUFFER_BIT);
      break;
   case 1:
      glBindTexture(GL_TEXTURE_2D, step->destination->texture);
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, to.x, to.y, from.x, from.y, to.width, to.height);
      break;
   case 2:
      glWindowPos2i(to.x, to.y);
      glCopyPixels(from.x, from.y, to.width, to.height, GL_COLOR);
      break;
   default:
      glCopyImageSubData(step->source->texture, GL_TEXTURE_2D, 0, from.x, from.y, 0,
                         step->destination->texture, GL_TEXTURE_2D, 0, to.x, to.y, 0, to.width,
                         to.height, 1);
   }
}

static void
draw(const struct step *step, bool textured)
{
   const struct box from = step->from, to = step->to;
   const double side = step->source->side, z = random_real(-1, 1);
   glPushAttrib(GL_ENABLE_BIT);
   if (textured)
      glEnable(GL_TEXTURE_2D);
   if (one_in(3))
      glEnable(GL_DEPTH_TEST);
   if (one_in(4))
      glEnable(GL_STENCIL_TEST);

   glViewport(to.x, to.y, to.width, to.height);
   glBegin(one_in(5) ? GL_POINTS : GL_TRIANGLE_STRIP);
   for (int corner = 0; corner < 4; corner++) {
      const int right = corner & 1, top = corner >> 1;
      const uint32_t color = random_bits() | (textured ? 0xc0c0c0c0 : 0);
      glColor4ubv((const GLubyte *)&color);
      glTexCoord2d((from.x + right * from.width) / side, (from.y + top * from.height) / side);
      glVertex3d(right ? 0.99 : -0.99, top ? 0.99 : -0.99, z);
   }
   glEnd();
   glPopAttrib();
}

/* A draw may be counted, or depend on an earlier one that was. */
static void
draw_with_queries(struct sequence *sequence, const struct step *step, bool textured)
{
   const int which = random_int(0, 1);
   GLuint *counter = one_in(3) ? &sequence->queries[which] : NULL;
   const GLuint condition = one_in(3) ? sequence->queries[!which] : 0;
   if (counter && !*counter)
      glGenQueries(1, counter);
   if (counter)
      glBeginQuery(GL_SAMPLES_PASSED, *counter);
   if (condition)
      glBeginConditionalRender(condition, RANDOM_PICK(GL_QUERY_NO_WAIT, GL_QUERY_WAIT_INVERTED));
   draw(step, textured);
   if (condition)
      glEndConditionalRender();
   if (counter)
      glEndQuery(GL_SAMPLES_PASSED);
}

static void
add_to_digest(struct sequence *sequence, const struct image *image)
{
   const long pixels = (long)image->side * image->side;
   uint32_t *words = allocate(3 * pixels + 1, sizeof(*words));
   words[0] = sequence->digest;
   glBindFramebuffer(GL_READ_FRAMEBUFFER, image->framebuffer);
   glReadPixels(0, 0, image->side, image->side, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words + 1);
   glBindTexture(GL_TEXTURE_2D, image->texture);
   glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, words + 1 + pixels);
   if (image->has_mipmaps) {
      glGenerateMipmap(GL_TEXTURE_2D);
      glGetTexImage(GL_TEXTURE_2D, 2, GL_RGBA, GL_UNSIGNED_BYTE, words + 1 + 2 * pixels);
   }
   sequence->digest = digest_bytes(words, (3 * pixels + 1) * sizeof(*words));
   free(words);
}

static void
do_something_rare(struct sequence *sequence, const struct step *step)
{
   const uint32_t color = random_bits();
   switch (random_int(0, 6)) {
   case 0:
      replace_image(step->source);
      break;
   case 1:
      glGenerateMipmap(GL_TEXTURE_2D);
      break;
   case 2:
      glClearTexSubImage(step->source->texture, 0, step->from.x, step->from.y, 0, step->from.width,
                         step->from.height, 1, GL_RGBA, GL_UNSIGNED_BYTE, &color);
      break;
   case 3:
      glTextureBarrier();
      break;
   case 4:
      glFlush();
      break;
   case 5:
      glTexSubImage2D(GL_TEXTURE_2D, 0, step->from.x, step->from.y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                      &color);
      break;
   default:
      add_to_digest(sequence, step->source);
   }
}

static void
take_step(struct sequence *sequence, struct image *destination)
{
   struct step step = {destination, destination};
   if (random_bool())
      step.source = &sequence->images[random_int(0, IMAGES - 1)];
   const int half = random_int(0, 1);
   step.from = box_in_half(step.source, half);
   step.to = box_in_half(destination, !half);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, destination->framebuffer);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, step.source->framebuffer);
   glBindTexture(GL_TEXTURE_2D, step.source->texture);

   const GLbitfield buffers =
      RANDOM_PICK(GL_COLOR_BUFFER_BIT, GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                  GL_STENCIL_BUFFER_BIT, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   const int kind = random_int(0, 7);
   if (kind == 0)
      clear(buffers);
   else if (kind <= 4)
      draw_with_queries(sequence, &step, kind > 2);
   else if (kind == 5)
      blit(&step, buffers);
   else if (kind == 6)
      copy(&step);
   else
      do_something_rare(sequence, &step);
}

uint32_t
fuzz_sequence(unsigned seed, bool one_by_one)
{
   struct target target = {.samples = 1, .width = 1, .height = 1};
   CHECK(target_open(&target), "no context");
   random_seed(seed);
   glStencilFunc(GL_EQUAL, 1, 1);
   glStencilOp(GL_INVERT, GL_KEEP, GL_INCR);

   struct sequence sequence = {0};
   for (int i = 0; i < IMAGES; i++)
      create_image(&sequence.images[i]);

   struct image *destination = sequence.images;
   for (int i = 0; i < STEPS; i++) {
      if (one_in(5))
         destination = &sequence.images[random_int(0, IMAGES - 1)];
      take_step(&sequence, destination);

      /* Reading a pixel ends the scene and writes out fast clears. */
      for (int k = 0; one_by_one && k < IMAGES; k++) {
         uint32_t pixel;
         glBindFramebuffer(GL_READ_FRAMEBUFFER, sequence.images[k].framebuffer);
         glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
         glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &pixel);
      }
   }

   for (int i = 0; i < IMAGES; i++)
      add_to_digest(&sequence, &sequence.images[i]);
   const GLenum error = glGetError();
   CHECK(!error, "GL error 0x%x", error);
   target_close(&target);
   return sequence.digest;
}
