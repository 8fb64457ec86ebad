/* SPDX-License-Identifier: MIT
 * Transform feedback.
 */
#ifndef INK_STREAM_OUTPUT_H
#define INK_STREAM_OUTPUT_H

#include "gallium/ink_context.h"
#include "geometry/ink_capture.h"

void ink_init_stream_output_functions(struct pipe_context *context);

/* Around a draw that captures. The first waits until the targets can be written, so it may flush.
 * It fails for want of memory, and the second must follow even then.
 */
bool ink_begin_capture(struct ink_context *context, struct ink_capture *capture);
void ink_end_capture(struct ink_context *context, struct ink_capture *capture);

uint32_t ink_captured_vertices(const struct pipe_stream_output_target *target);

#endif
