/* SPDX-License-Identifier: MIT
 * The part of `inkpipe gallery` that runs in inkpipe-gl.
 */
#ifndef INK_GALLERY_H
#define INK_GALLERY_H

#include <stdbool.h>

/* Each writes a PNG file to `path`. */
bool ink_draw_gallery(const char *driver, const char *path);
bool ink_draw_comparison(const char *driver, const char *path);

#endif
