/* SPDX-License-Identifier: MIT
 * A context's data: the bound state, what has been derived from it, and the scenes in work.
 */
#ifndef INK_CONTEXT_H
#define INK_CONTEXT_H

#include "gallium/context/ink_hazards.h"
#include "gallium/program/ink_bound_state.h"
#include "gallium/program/ink_program.h"
#include "gallium/screen/ink_screen.h"
#include "pipe/p_context.h"
#include "runtime/ink_alloc.h"

enum ink_dirty {
   INK_DIRTY_PIPELINE = 1 << 0,
   INK_DIRTY_CONSTANTS = 1 << 1, /* with the fragment shader's bindings */
   INK_DIRTY_VERTEX_BINDINGS = 1 << 2,
   INK_DIRTY_STREAMS = 1 << 3,
   INK_DIRTY_SCENE = 1 << 4, /* the scene does not yet keep the program */
   INK_DIRTY_ALL = (1 << 5) - 1,
};

/* A copy of a range of a uniform buffer, in the open scene. */
struct ink_snapshot {
   uint64_t epoch, version; /* the queue's, and the buffer's */
   uint32_t offset, size, padded_size;
   const uint8_t *data;
};

struct ink_context {
   struct pipe_context base;
   struct ink_screen *screen;
   struct blitter_context *blitter;
   struct ink_stats *stats; /* NULL unless asked for */
   const char *last_refusal;
   uint64_t last_reset; /* the abandoned draw that has been reported as one */

   struct ink_state state;
   unsigned dirty;
   struct ink_program_cache programs;
   struct ink_program *program; /* NULL before the first draw */
   struct ink_sampled_attachments sampled;
   struct ink_vertex_input input;
   const struct ink_constants *constants; /* in the scene */
   uint64_t recorded_in;                  /* the queue's epoch when they were put there */
   struct ink_snapshot snapshots[INK_DRAW_STAGES][INK_MAX_UNIFORM_BUFFERS];

   struct ink_queue queue;

   /* For a dispatch's bindings, as it has no scene. */
   struct ink_arena dispatch_arena;
   struct ink_cursor dispatch_cursor;

   struct ink_counters counters;
   struct list_head sample_queries, fragment_queries; /* the active ones, oldest first */

   /* Only with a monitor. */
   struct ink_account *account; /* of the last draw */
   uint64_t draws;
};

static inline struct ink_context *
ink_context(struct pipe_context *context)
{
   return (struct ink_context *)context;
}

struct pipe_context *ink_create_context(struct pipe_screen *screen, void *priv, unsigned flags);

void ink_init_flush_functions(struct pipe_context *context);

/*
 * Telling the program what could not be done
 */

void ink_init_report_functions(struct pipe_context *context);

/* Raises GL_OUT_OF_MEMORY. */
void ink_report_no_memory(struct ink_context *context, const char *what);

/* The same for a limit of the driver's, which also gets a line in the log unless it is a repeat. */
void ink_report_refusal(struct ink_context *context, const char *what);

static inline struct ink_charge
ink_charge_to_copies(struct ink_context *context)
{
   return ink_charge_to(ink_find_account(&context->queue.names, "copies and uploads", ""),
                        INK_DRAWING);
}

/* From ink_alloc_vital(), and a copy of `model` unless that is NULL. A failure is reported. */
void *ink_new_object(struct pipe_context *context, const void *model, size_t size);

#endif
