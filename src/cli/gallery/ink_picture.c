/* SPDX-License-Identifier: MIT
 * Holds a picture, and writes it to a PNG file in one step or not at all.
 */
#include "cli/gallery/ink_drawing.h"

#include <errno.h>
#include <limits.h>
#include <png.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/common/ink_message.h"

static size_t
byte_count(const struct ink_picture *picture)
{
   return sizeof(*picture->pixels) * picture->width * picture->height;
}

bool
ink_picture_create(struct ink_picture *picture, int width, int height)
{
   *picture = (struct ink_picture){.width = width, .height = height};
   picture->pixels =
      mmap(NULL, byte_count(picture), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   return picture->pixels != MAP_FAILED || ink_fail("no memory for a picture: %s", strerror(errno));
}

void
ink_picture_destroy(struct ink_picture *picture)
{
   munmap(picture->pixels, byte_count(picture));
}

/* This and the next two return 0 or an errno value. */
static int
write_stream(const struct ink_picture *picture, const char *path, const char *mode)
{
   FILE *file = fopen(path, mode);
   if (!file)
      return errno;

   png_image png = {
      .version = PNG_IMAGE_VERSION,
      .width = picture->width,
      .height = picture->height,
      .format = PNG_FORMAT_RGB,
   };
   int error = 0;
   errno = EIO; /* stands if libpng fails outside a system call */
   if (!png_image_write_to_stdio(&png, file, 0, picture->pixels, 0, NULL))
      error = errno;
   if (fclose(file) != 0 && !error)
      error = errno;
   return error;
}

static int
replace_file(const struct ink_picture *picture, const char *path, const struct stat *old)
{
   char *temporary = ink_format("%s.%d.tmp", path, (int)getpid());
   int error = write_stream(picture, temporary, "wbx");
   if (!error && old && chmod(temporary, old->st_mode & ACCESSPERMS) != 0)
      error = errno;
   if (!error && rename(temporary, path) != 0)
      error = errno;
   if (error && error != EEXIST)
      unlink(temporary);
   free(temporary);
   return error;
}

static int
write_png(const struct ink_picture *picture, const char *path)
{
   struct stat old;
   if (stat(path, &old) != 0)
      return replace_file(picture, path, NULL);

   /* A rename would destroy a pipe, a device or a link, not fill it. */
   if (!S_ISREG(old.st_mode))
      return write_stream(picture, path, "wb");
   char target[PATH_MAX];
   return realpath(path, target) ? replace_file(picture, target, &old) : errno;
}

bool
ink_picture_write_png(const struct ink_picture *picture, const char *path)
{
   /* A limit on file sizes is to give an error, and so a chance to clean up. */
   signal(SIGXFSZ, SIG_IGN);
   int error = write_png(picture, path);
   return !error || ink_fail("cannot write %s: %s", path, strerror(error));
}
