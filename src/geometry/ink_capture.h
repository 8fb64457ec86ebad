/* SPDX-License-Identifier: MIT
 * Transform feedback, and the count of generated primitives: a pass of its own over a draw, on the
 * calling thread, since what it writes must be in order.
 */
#ifndef INK_CAPTURE_H
#define INK_CAPTURE_H

#include "geometry/ink_batch.h"

struct ink_capture_buffer {
   uint8_t *data; /* NULL where none is bound */
   uint32_t size, filled;
};

struct ink_capture {
   struct ink_capture_buffer buffers[PIPE_MAX_SO_BUFFERS];
   bool writes;
   uint64_t generated, written; /* primitives */
};

void ink_capture_batch(struct ink_batch *batch, struct ink_capture *capture);

#endif
