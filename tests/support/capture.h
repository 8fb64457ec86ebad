/* SPDX-License-Identifier: MIT
 * Transform feedback buffers and queries, for cases that look at vertices instead of pixels.
 */
#ifndef CAPTURE_H
#define CAPTURE_H

#include "support/gl.h"

#define UNTOUCHED (-7.0f)

/* Binds a new buffer with room for so many floats, all UNTOUCHED. */
GLuint bind_new_capture(int index, long floats);

/* A copy of the buffer, which lasts until the next call. */
const float *read_capture(GLuint buffer);

/* `index` is a stream, or 0. Ending a query returns its result. */
GLuint begin_new_query(GLenum target, int index);
long end_query(GLenum target, int index);

#endif
