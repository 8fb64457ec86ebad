/* SPDX-License-Identifier: MIT
 * An RGB picture in memory, top row first, and its way into a PNG file.
 */
#ifndef INK_IMAGE_H
#define INK_IMAGE_H

#include <stdbool.h>
#include <stdint.h>

struct ink_image {
   int width, height;
   uint8_t (*pixels)[3]; /* shared with forked children, which may draw into it */
};

bool ink_image_create(struct ink_image *image, int width, int height);
void ink_image_destroy(struct ink_image *image);

/* A failure leaves whatever was at `path` as it was. */
bool ink_image_write_png(const struct ink_image *image, const char *path);

#endif
