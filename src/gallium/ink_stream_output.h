/* SPDX-License-Identifier: MIT
 * Transform feedback.
 */
#ifndef INK_STREAM_OUTPUT_H
#define INK_STREAM_OUTPUT_H

#include "gallium/ink_context.h"

void ink_init_stream_output_functions(struct pipe_context *context);

/* Waits until the targets can be written. It may flush. */
void ink_sync_stream_targets(struct ink_context *context);

/* Writes the draw's primitives to the targets, and counts them. False when memory runs out. */
bool ink_stream_out(struct ink_context *context, const struct ink_draw *draw);
uint32_t ink_captured_vertices(const struct pipe_stream_output_target *target);

#endif
