/* SPDX-License-Identifier: MIT
 * The bound buffers and textures, as generated code finds them.
 */
#ifndef INK_BINDINGS_H
#define INK_BINDINGS_H

#include "gallium/ink_context.h"

/* Points the context's vertex input at the bound vertex buffers. */
void ink_update_streams(struct ink_context *context);

/* Readies a stage's textures and storage for the front end, which uses them at once. It may flush.
 */
void ink_sync_textures(struct ink_context *context, enum pipe_shader_type stage);

/* Describes a stage's buffers and textures, in the open scene's memory or the dispatch's. */
bool ink_record_bindings(struct ink_context *context, enum pipe_shader_type stage,
                         struct ink_bindings *bindings);

#endif
