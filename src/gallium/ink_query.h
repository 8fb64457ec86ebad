/* SPDX-License-Identifier: MIT
 * Queries and conditional rendering.
 */
#ifndef INK_QUERY_H
#define INK_QUERY_H

#include "gallium/ink_context.h"

void ink_init_query_functions(struct pipe_context *context);

/* Where a draw adds the samples that pass, and its fragment shader's invocations; or NULL. */
atomic_uint_fast64_t *ink_sample_counter(const struct ink_context *context);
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

#endif
