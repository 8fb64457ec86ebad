/* SPDX-License-Identifier: MIT
 * A framebuffer object to draw on in pixel coordinates, y up.
 */
#ifndef INK_CANVAS_H
#define INK_CANVAS_H

#include "cli/ink_egl.h"
#include "cli/ink_picture.h"

struct ink_canvas {
   int width, height;
   GLuint framebuffer;
   GLuint renderbuffers[2];
};

/* Binds a cleared canvas, with blending on. It must be ended even if this fails. */
bool ink_canvas_begin(struct ink_canvas *canvas, int width, int height, int samples,
                      const float background[3]);

/* Copies the canvas to (left, top) of `picture`, each pixel as a square of `zoom`. */
bool ink_canvas_copy(const struct ink_canvas *canvas, struct ink_picture *picture, int left,
                     int top, int zoom);

/* Undoes every change of GL state since ink_canvas_begin. */
void ink_canvas_end(struct ink_canvas *canvas);

#endif
