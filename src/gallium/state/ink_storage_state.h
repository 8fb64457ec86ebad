/* SPDX-License-Identifier: MIT
 * Storage buffers and images: binding them, describing them, and waiting for them.
 *
 * The front end and a dispatch run at once, and first wait for the scenes that stand in their way.
 * A fragment shader runs later, so its scene notes what it reads and what it stores to. Draws in
 * one scene may store to the same memory, in no fixed order, until a memory barrier ends the scene.
 */
#ifndef INK_STORAGE_STATE_H
#define INK_STORAGE_STATE_H

#include "gallium/context/ink_context.h"

void ink_init_storage_functions(struct pipe_context *context);
void ink_release_storage(struct ink_shader_state *stage);

static inline size_t
ink_storage_list_bytes(const struct ink_shader *shader)
{
   return ink_image_entry(&shader->storage, util_last_bit(shader->storage.images)) *
          sizeof(struct ink_storage);
}

/* Fills the list for a stage's bindings. False when memory runs out. */
bool ink_record_storage(struct ink_context *context, enum pipe_shader_type stage,
                        struct ink_storage *list);

/* For a stage that runs at once. It may flush. */
void ink_sync_storage(struct ink_context *context, enum pipe_shader_type stage);

/* Whether the fragment shader's stores could overtake the loads of draws in the open scene. */
bool ink_store_follows_load(const struct ink_context *context);

/* Waits for any scene that stores to the vertex, index or uniform buffers of a draw or a dispatch.
 * `indices` may be NULL.
 */
void ink_sync_plain_buffers(struct ink_context *context, struct pipe_resource *indices);

#endif
