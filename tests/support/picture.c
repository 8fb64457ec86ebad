/* SPDX-License-Identifier: MIT
 * Read-back, and comparison with a map of the first fault.
 */
#include "support/picture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LISTED_FAULTS 4

struct picture
picture_new(int width, int height)
{
   return (struct picture){width, height, allocate((long)width * height, 4)};
}

void
picture_free(struct picture picture)
{
   free(picture.pixels);
}

static void
read_resolved(const struct target *t, void *pixels)
{
   GLboolean scissor = glIsEnabled(GL_SCISSOR_TEST);
   glDisable(GL_SCISSOR_TEST);
   GLuint resolved = bind_new_framebuffer();
   GLuint color = attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 1, t->width, t->height);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, t->framebuffer);
   glBlitFramebuffer(0, 0, t->width, t->height, 0, 0, t->width, t->height, GL_COLOR_BUFFER_BIT,
                     GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
   glReadPixels(0, 0, t->width, t->height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);

   glBindFramebuffer(GL_FRAMEBUFFER, t->framebuffer);
   glDeleteFramebuffers(1, &resolved);
   glDeleteRenderbuffers(1, &color);
   if (scissor)
      glEnable(GL_SCISSOR_TEST);
}

struct picture
picture_read(const struct target *target)
{
   struct picture picture = picture_new(target->width, target->height);
   check_error(__FILE__, __LINE__, "drawing", GL_NO_ERROR);
   /* glReadPixels must resolve a window itself, but the peers hand back its first sample. */
   if (target->samples > 1 && (!target->window || (target_peer() && target->api != API_ES1)))
      read_resolved(target, picture.pixels);
   else
      glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_UNSIGNED_BYTE, picture.pixels);
   check_error(__FILE__, __LINE__, "reading back", GL_NO_ERROR);
   return picture;
}

double
picture_sum(struct picture picture, int channel)
{
   long sum = 0;
   for (int i = 0; i < picture.width * picture.height; i++)
      sum += picture.pixels[i][channel];
   return sum / 255.0;
}

double
target_sum(const struct target *target, int channel)
{
   struct picture picture = picture_read(target);
   double sum = picture_sum(picture, channel);
   picture_free(picture);
   return sum;
}

/* The most that a channel lies above (positive) or below (negative) its range. */
static int
excess(struct picture got, struct picture low, struct picture high, int i)
{
   int worst = 0;
   for (int c = 0; c < 4; c++) {
      int over = got.pixels[i][c] - high.pixels[i][c], under = low.pixels[i][c] - got.pixels[i][c];
      if (over > abs(worst))
         worst = over;
      if (under > abs(worst))
         worst = -under;
   }
   return worst;
}

static void
print_fault(struct picture got, struct picture low, struct picture high, int i)
{
   const uint8_t *pixel = got.pixels[i];
   printf("  (%d, %d) is %d %d %d %d, not", i % got.width, i / got.width, pixel[0], pixel[1],
          pixel[2], pixel[3]);
   for (int c = 0; c < 4; c++) {
      printf(" %d", low.pixels[i][c]);
      if (high.pixels[i][c] != low.pixels[i][c])
         printf("-%d", high.pixels[i][c]);
   }
   putchar('\n');
}

static void
print_map(struct picture got, struct picture low, struct picture high, int fault)
{
   int left = fault % got.width < 20 ? 0 : fault % got.width - 20, row = fault / got.width;
   printf("  from x = %d (+ too bright, - too dark, o right and not black):\n", left);
   for (int y = row + 7; y >= 0 && y >= row - 2; y--) {
      if (y >= got.height)
         continue;
      printf("  %4d ", y);
      for (int x = left; x < left + 48 && x < got.width; x++) {
         int off = excess(got, low, high, y * got.width + x);
         putchar(off > 0                                    ? '+'
                 : off < 0                                  ? '-'
                 : memcmp(picture_at(got, x, y), "\0\0", 3) ? 'o'
                                                            : '.');
      }
      putchar('\n');
   }
}

bool
picture_within(struct picture got, struct picture low, struct picture high)
{
   int faults = 0, first = 0, worst = 0;
   for (int i = 0; i < got.width * got.height; i++) {
      int off = abs(excess(got, low, high, i));
      if (!off)
         continue;
      first = faults ? first : i;
      worst = off > worst ? off : worst;
      if (faults++ < LISTED_FAULTS)
         print_fault(got, low, high, i);
   }
   if (faults) {
      printf("  %d pixels are wrong, by up to %d levels\n", faults, worst);
      print_map(got, low, high, first);
   }
   return !faults;
}

bool
target_shows(const struct target *target, int x, int y, int width, int height, uint32_t rgba,
             int slack)
{
   struct picture got = picture_read(target);
   struct picture low = picture_new(got.width, got.height),
                  high = picture_new(got.width, got.height);
   memset(high.pixels, 255, (size_t)got.width * got.height * 4);
   for (int i = 0; i < width * height * 4; i++) {
      int c = i % 4, column = x + i / 4 % width, row = y + i / 4 / width;
      int level = rgba >> (24 - 8 * c) & 255;
      picture_at(low, column, row)[c] = level < slack ? 0 : level - slack;
      picture_at(high, column, row)[c] = level + slack > 255 ? 255 : level + slack;
   }
   bool shows = picture_within(got, low, high);
   picture_free(got);
   picture_free(low);
   picture_free(high);
   return shows;
}

/* FNV-1a */
uint32_t
digest_bytes(const void *bytes, size_t size)
{
   uint32_t digest = 2166136261u;
   for (size_t i = 0; i < size; i++)
      digest = (digest ^ ((const uint8_t *)bytes)[i]) * 16777619u;
   return digest;
}
