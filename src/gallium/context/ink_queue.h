/* SPDX-License-Identifier: MIT
 * A context's scenes on their way to the pool.
 *
 * A submission is a scene together with the resources and the code that it points into. There are
 * two: draws are recorded into the open one, while the previous one may still be drawn in the
 * background. A flush submits the open one. Invariant: the previous one has ended, and has released
 * all that it held, before the open one is submitted. So scenes run in order, and at most two hold
 * memory.
 */
#ifndef INK_QUEUE_H
#define INK_QUEUE_H

#include "gallium/program/ink_bound_state.h"
#include "gallium/program/ink_program.h"
#include "gallium/screen/ink_resource.h"
#include "geometry/ink_draw.h"
#include "runtime/ink_watchdog.h"
#include "util/u_debug.h"

struct ink_submission {
   struct ink_scene scene;
   struct hash_table *resources; /* to how the scene uses each */
   struct set *codes;
   bool recording, has_watches, has_stores;
   uint64_t ticket; /* 0 until it is submitted */
};

struct ink_queue {
   struct ink_pool *pool;
   uint32_t debug;
   struct ink_front_end *front_end;
   struct ink_block_store blocks;
   struct ink_submission submissions[2], *open;

   struct ink_watchdog watchdog;
   struct util_debug_callback debug_output; /* where a flush reports the draws that it ended */
   void (*on_no_memory)(void *data, const char *what); /* may be NULL */
   void *on_no_memory_data;

   uint64_t last_ticket;
   uint64_t flushes, drawn_flushes; /* all of them, and those known to have ended */
   uint64_t bytes_at_last_count;    /* ink_image_bytes_ever(), when orphans were last counted */
};

/* The queue must be zeroed. Even if this fails, it must be finished and then destroyed. */
bool ink_queue_init(struct ink_queue *queue, struct ink_pool *pool,
                    const struct ink_options *options, struct ink_stats *stats);
void ink_queue_destroy(struct ink_queue *queue);

/* The scene that is being recorded, or will be. */
static inline struct ink_scene *
ink_open_scene(const struct ink_queue *queue)
{
   return &queue->open->scene;
}

/* These three return false when memory runs out. The first starts a scene for the bound
 * framebuffer, if none is being recorded. The others keep something alive until that scene is
 * drawn.
 */
bool ink_queue_begin(struct ink_queue *queue, const struct ink_state *state);
bool ink_queue_read(struct ink_queue *queue, struct pipe_resource *resource);
bool ink_queue_keep_program(struct ink_queue *queue, const struct ink_program *program);

/* As ink_queue_read(), for what a fragment shader stores to. */
bool ink_queue_store(struct ink_queue *queue, struct pipe_resource *resource);
bool ink_queue_only_reads(const struct ink_queue *queue, const struct pipe_resource *resource);

static inline bool
ink_queue_has_stores(const struct ink_queue *queue)
{
   return queue->submissions[0].has_stores || queue->submissions[1].has_stores;
}

/* Raises GL_OUT_OF_MEMORY. */
void ink_queue_report_no_memory(const struct ink_queue *queue, const char *what);

/* Raises an error for the draws that have been abandoned since the last time. Every wait does. */
void ink_report_abandoned(struct ink_queue *queue);

/* The watchdog's record for one draw in the open scene. NULL when memory runs out. */
struct ink_watch *ink_queue_watch(struct ink_queue *queue);

/* Both submit the open scene. ink_finish() also waits until it is drawn. */
void ink_flush(struct ink_queue *queue, const char *reason);
void ink_finish(struct ink_queue *queue, const char *reason);

/* Finishes if the scenes keep too much memory alive. Any command that adds to that memory calls
 * this first.
 */
void ink_limit_memory(struct ink_queue *queue);

/* Waits for the scenes that write the resource, or with `writes` for all that use it. */
void ink_sync_resource(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                       const char *reason);

/* The same, but only this box of the memory is made current. */
void ink_sync_box(struct ink_queue *queue, struct ink_resource *resource,
                  const struct pipe_box *box, enum ink_access access, const char *reason);

/* Submits that work, and does not wait for it. */
void ink_flush_if_used(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                       const char *reason);

#endif
