/* SPDX-License-Identifier: MIT
 * Transform feedback, in the same pass as drawing.
 *
 * Where a batch's primitives go depends on how many the batches before it make. So each stages its
 * own, laid out as the buffers will hold them. Once some batches have ended, a sum over them in
 * order gives each its place, and the workers copy side by side.
 */
#ifndef INK_CAPTURE_H
#define INK_CAPTURE_H

#include "geometry/batch/ink_batch.h"

struct ink_capture_buffer {
   uint8_t *data; /* NULL where none is bound */
   uint32_t size, filled;
};

struct ink_capture {
   struct ink_capture_buffer buffers[PIPE_MAX_SO_BUFFERS];
   struct ink_arena staging;
   unsigned workers;
   struct ink_cursor *cursors; /* one for each, zeroed */
};

/* Stages the batch's pieces and rows. Sets `failed` when memory runs out. */
void ink_stage_capture(struct ink_batch *batch, unsigned stream);

/* If so, no more batches should start until it is committed. */
bool ink_capture_is_full(const struct ink_capture *capture);

/* Writes what consecutive batches of one draw have staged, and frees it. */
void ink_commit_capture(struct ink_batch *batches, unsigned count, struct ink_pool *pool);

#endif
