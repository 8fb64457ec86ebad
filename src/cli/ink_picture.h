/* SPDX-License-Identifier: MIT
 * An RGB picture in memory, top row first, and its way into a PNG file.
 */
#ifndef INK_PICTURE_H
#define INK_PICTURE_H

#include <stdbool.h>
#include <stdint.h>

struct ink_picture {
   int width, height;
   uint8_t (*pixels)[3]; /* shared with forked children, which may draw into it */
};

bool ink_picture_create(struct ink_picture *picture, int width, int height);
void ink_picture_destroy(struct ink_picture *picture);

/* A failure leaves whatever was at `path` as it was. */
bool ink_picture_write_png(const struct ink_picture *picture, const char *path);

#endif
