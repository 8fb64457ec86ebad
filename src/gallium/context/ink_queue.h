/* SPDX-License-Identifier: MIT
 * A context's scenes on their way to the pool.
 *
 * A submission is a scene together with the resources and the programs that it points into. Each
 * framebuffer that has been drawn in has one that is recording, and the bound framebuffer's is the
 * open one. A flush submits a scene, which then runs in the background.
 *
 * Invariant: no scene that is recording writes a resource that another such scene uses. So they may
 * be submitted in any order, and the images' tickets order those that run.
 */
#ifndef INK_QUEUE_H
#define INK_QUEUE_H

#include "gallium/context/ink_names.h"
#include "gallium/context/ink_timeline.h"
#include "gallium/program/ink_bound_state.h"
#include "gallium/program/ink_program.h"
#include "gallium/screen/ink_resource.h"
#include "geometry/ink_draw.h"
#include "runtime/ink_watchdog.h"
#include "util/u_debug.h"

/* How a scene uses a resource. */
enum ink_use {
   INK_USE_READ = 1 << 0,
   INK_USE_ATTACH = 1 << 1,
   INK_USE_STORE = 1 << 2, /* by a fragment shader; it counts as a read too */
};

struct ink_submission {
   struct list_head link;
   struct ink_scene scene;
   struct hash_table *resources; /* to their enum ink_use bits */
   struct set *programs;
   bool has_watches, has_stores;
   bool has_barrier;    /* for textures */
   bool writes_imports; /* whose other users have no ticket to wait for */
   bool is_timed;       /* nothing has been added since its last timestamp */
   uint64_t serial;     /* rises with each scene that is begun */
   uint64_t ticket;     /* 0 while it is recording */
   int64_t submitted_at;
   struct ink_named_framebuffer name; /* only with a monitor */
};

struct ink_queue {
   struct ink_pool *pool;
   struct ink_stats *stats;
   uint32_t debug;
   struct ink_front_end *front_end;
   struct ink_block_store blocks;

   struct list_head live, idle; /* the first by serial */
   struct ink_submission *open; /* NULL until something is recorded for the framebuffer */
   unsigned storing_count;      /* of the live ones that have stores */
   struct ink_timeline timeline;
   struct ink_names names;

   struct ink_watchdog watchdog;
   struct util_debug_callback debug_output; /* where a flush reports the draws that it ended */
   void (*on_no_memory)(void *data, const char *what); /* may be NULL */
   void *on_no_memory_data;

   uint64_t last_serial, last_ticket;
   uint64_t epoch;               /* changes when what was recorded for the last draw is of no use */
   uint64_t bytes_at_last_count; /* ink_image_bytes_ever(), when orphans were last counted */
};

#define ink_foreach_submission(name, queue)                                                        \
   list_for_each_entry_safe(struct ink_submission, name, &(queue)->live, link)

/* The queue must be zeroed. Even if this fails, it must be finished and then destroyed. */
bool ink_queue_init(struct ink_queue *queue, struct ink_pool *pool,
                    const struct ink_options *options, struct ink_stats *stats);
void ink_queue_destroy(struct ink_queue *queue);

/*
 * Recording. What returns false or NULL has run out of memory.
 */

/* Before each draw or clear: opens the bound framebuffer's scene, or begins one. */
bool ink_queue_open(struct ink_queue *queue, const struct ink_state *state);

/* Keeps the resource alive until the open scene is drawn, and submits the other scenes that must
 * come first. False when memory runs out.
 */
bool ink_queue_use(struct ink_queue *queue, struct pipe_resource *resource, enum ink_use use);

/* Submits the scenes that write the resource, or with `writes` all that use it. Does not wait. */
void ink_flush_if_used(struct ink_queue *queue, struct ink_resource *resource, bool writes,
                       const char *reason);

/* When another framebuffer is bound. */
void ink_queue_leave_scene(struct ink_queue *queue);

static inline struct ink_scene *
ink_open_scene(const struct ink_queue *queue)
{
   assert(queue->open);
   return &queue->open->scene;
}

/* Keeps it alive until the open scene is drawn. */
bool ink_queue_keep_program(struct ink_queue *queue, struct ink_program *program);

/* The watchdog's record for one draw in the open scene. */
struct ink_watch *ink_queue_watch(struct ink_queue *queue);

/* The timestamp has its time once the scenes so far are drawn. */
void ink_queue_add_timestamp(struct ink_queue *queue, struct ink_timestamp *timestamp);

/* Frees it once the scenes so far are drawn. */
void ink_queue_free_later(struct ink_queue *queue, struct ink_leftover *leftover);

/* Flushes or finishes if the scenes keep too much memory alive. Any command that adds to that
 * memory calls this first.
 */
void ink_limit_memory(struct ink_queue *queue);

/*
 * Submitting and waiting
 */

void ink_flush_scene(struct ink_queue *queue, struct ink_submission *submission,
                     const char *reason);

/* Both submit every scene. ink_finish() also waits until they are drawn. */
void ink_flush(struct ink_queue *queue, const char *reason);
void ink_finish(struct ink_queue *queue, const char *reason);

/* Submits the scenes up to a serial, and returns whether they are drawn. */
bool ink_flush_up_to(struct ink_queue *queue, uint64_t serial, bool waits, const char *reason);

/* The scene with this serial, or NULL unless it is recording. */
struct ink_submission *ink_recording_scene(struct ink_queue *queue, uint64_t serial);

/* Finds out whether some runs of a recording scene count any sample, and leaves the scene
 * recording. False if that takes a flush.
 */
bool ink_queue_probe(struct ink_queue *queue, struct ink_submission *submission,
                     struct ink_counted_runs runs);

/* Raises GL_OUT_OF_MEMORY. */
void ink_queue_report_no_memory(const struct ink_queue *queue, const char *what);

/* Raises an error for the draws that have been abandoned since the last time. Every wait does. */
void ink_report_abandoned(struct ink_queue *queue);

#endif
