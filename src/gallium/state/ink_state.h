/* SPDX-License-Identifier: MIT
 * Creates and binds state objects: fixed-function state, shaders, views, queries and the targets of
 * transform feedback.
 */
#ifndef INK_STATE_H
#define INK_STATE_H

#include "gallium/context/ink_context.h"
#include "geometry/primitive/ink_capture.h"

void ink_init_state_functions(struct pipe_context *context);

/*
 * Shaders
 */

void ink_init_shader_functions(struct pipe_context *context);

/* Prepares the shader on a large enough stack, and has room kept for its code from then on. Takes
 * the NIR, and returns NULL when memory runs out.
 */
struct ink_shader *ink_prepare_shader(nir_shader *nir);

/*
 * Sampler views and surfaces
 */

void ink_init_view_functions(struct pipe_context *context);

/*
 * Queries and conditional rendering
 */

void ink_init_query_functions(struct pipe_context *context);

/* Where the next draw in the open scene adds the samples that pass, and its fragment shader's
 * invocations; or NULL.
 */
atomic_uint_fast64_t *ink_count_samples(struct ink_context *context);
atomic_uint_fast64_t *ink_invocation_counter(const struct ink_context *context);

/* It may flush. */
bool ink_condition_allows(struct ink_context *context);

/* NULL while no query reads them. */
static inline struct ink_counters *
ink_geometry_counters(struct ink_context *context)
{
   const struct ink_state *state = &context->state;
   return state->geometry_queries && !state->queries_paused ? &context->counters : NULL;
}

/*
 * Transform feedback
 */

void ink_init_stream_output_functions(struct pipe_context *context);

/* Around a draw that captures. The first waits until the targets can be written, so it may flush.
 * It returns false when memory runs out, and the second must follow even then.
 */
bool ink_begin_capture(struct ink_context *context, struct ink_capture *capture);
void ink_end_capture(struct ink_context *context, struct ink_capture *capture);

uint32_t ink_captured_vertices(const struct pipe_stream_output_target *target);

#endif
