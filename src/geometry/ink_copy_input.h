/* SPDX-License-Identifier: MIT
 * Copies what a small draw reads of its index and vertex arrays, which the program may change as
 * soon as the call returns.
 */
#ifndef INK_COPY_INPUT_H
#define INK_COPY_INPUT_H

#include "geometry/batch/ink_pipeline.h"

/* A draw that owns all of its input. */
struct ink_copied_draw {
   struct ink_copied_draw *next;
   struct ink_draw draw;
   struct ink_vertex_input input;
   unsigned piece_count;
   struct ink_piece pieces[]; /* then the indices, and then the vertices */
};

/* Returns the bytes that it has used, a multiple of 16; or 0 if it needs more than `room`.
 * Generated code may read INK_WIDEST_ACCESS bytes beyond those.
 */
size_t ink_copy_draw(struct ink_copied_draw *copy, size_t room, const struct ink_draw *draw,
                     const struct ink_piece *pieces, unsigned piece_count);

#endif
