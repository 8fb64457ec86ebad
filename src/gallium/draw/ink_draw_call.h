/* SPDX-License-Identifier: MIT
 * Draw calls and compute dispatches, and the data that their generated code reads at run time.
 */
#ifndef INK_DRAW_CALL_H
#define INK_DRAW_CALL_H

#include "gallium/context/ink_context.h"

void ink_init_draw_functions(struct pipe_context *context);

void ink_init_compute_functions(struct pipe_context *context);

/*
 * The bound buffers, textures and constants, as generated code finds them
 */

/* Points the context's vertex input at the bound vertex buffers. */
void ink_update_streams(struct ink_context *context);

/* Readies a stage's textures and storage for the front end, which uses them at once. It may flush.
 */
void ink_sync_textures(struct ink_context *context, enum pipe_shader_type stage);

/* Describes a stage's buffers and textures, in the open scene's memory or the dispatch's. */
bool ink_record_bindings(struct ink_context *context, enum pipe_shader_type stage,
                         struct ink_bindings *bindings);

/* Whether they must be described again, though the same things are bound. */
bool ink_bindings_are_stale(const struct ink_context *context, enum pipe_shader_type stage);

/* For the current program and the open scene. */
void ink_fill_constants(const struct ink_context *context, unsigned viewport,
                        struct ink_constants *constants);

#endif
