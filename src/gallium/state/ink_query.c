/* SPDX-License-Identifier: MIT
 * Queries, and rendering on the condition of one.
 */
#include "gallium/state/ink_state.h"

#include "gallium/context/ink_context.h"
#include "util/os_time.h"
#include "util/u_inlines.h"

struct ink_query {
   enum pipe_query_type type;
   unsigned index; /* a stream, or a statistic */
   atomic_uint_fast64_t value;
   bool reads_counters; /* now */

   /* The queue's count of flushes when the last scene that may add to the value is submitted. */
   uint64_t due_after_flush;
};

static struct ink_query *
ink_query(struct pipe_query *query)
{
   return (struct ink_query *)query;
}

static bool
is_predicate(const struct ink_query *query)
{
   return query->type == PIPE_QUERY_OCCLUSION_PREDICATE ||
          query->type == PIPE_QUERY_OCCLUSION_PREDICATE_CONSERVATIVE ||
          query->type == PIPE_QUERY_SO_OVERFLOW_PREDICATE ||
          query->type == PIPE_QUERY_SO_OVERFLOW_ANY_PREDICATE;
}

static bool
counts_samples(const struct ink_query *query)
{
   return query->type == PIPE_QUERY_OCCLUSION_COUNTER ||
          query->type == PIPE_QUERY_OCCLUSION_PREDICATE ||
          query->type == PIPE_QUERY_OCCLUSION_PREDICATE_CONSERVATIVE;
}

static bool
counts_fragments(const struct ink_query *query)
{
   return query->type == PIPE_QUERY_PIPELINE_STATISTICS_SINGLE &&
          query->index == PIPE_STAT_QUERY_PS_INVOCATIONS;
}

static bool
is_timer(const struct ink_query *query)
{
   return query->type == PIPE_QUERY_TIME_ELAPSED || query->type == PIPE_QUERY_TIMESTAMP;
}

static atomic_uint_fast64_t *
counter_of(const struct ink_state *state, struct ink_query *query)
{
   return query && !state->queries_paused ? &query->value : NULL;
}

atomic_uint_fast64_t *
ink_sample_counter(const struct ink_context *context)
{
   return counter_of(&context->state, context->state.occlusion_query);
}

atomic_uint_fast64_t *
ink_invocation_counter(const struct ink_context *context)
{
   return counter_of(&context->state, context->state.fragment_query);
}

/* Returns whether no scene adds to the value any more. */
static bool
sync_query(struct ink_queue *queue, struct ink_query *query, bool wait)
{
   if (query->due_after_flush <= queue->drawn_flushes)
      return true;
   assert(query->due_after_flush <= queue->flushes + 1);
   if (queue->flushes < query->due_after_flush)
      ink_flush(queue, "query");

   if (wait)
      ink_pool_wait(queue->pool, queue->last_ticket);
   if (!ink_pool_done(queue->pool, queue->last_ticket))
      return false;
   ink_report_abandoned(queue);
   queue->drawn_flushes = queue->flushes;
   return true;
}

static struct pipe_query *
create_query(struct pipe_context *context, unsigned type, unsigned index)
{
   struct ink_query *query = ink_new_object(context, NULL, sizeof(*query));
   if (query) {
      query->type = type;
      query->index = index;
   }
   return (struct pipe_query *)query;
}

static void
stop_counting(struct ink_context *context, struct ink_query *query)
{
   struct ink_state *state = &context->state;
   assert(state->geometry_queries >= query->reads_counters);
   state->geometry_queries -= query->reads_counters;
   query->reads_counters = false;
   if (state->occlusion_query == query || state->fragment_query == query) {
      /* Results become available in order, even one to which nothing was added. */
      query->due_after_flush = context->queue.flushes + context->queue.open->recording;
      *(counts_samples(query) ? &state->occlusion_query : &state->fragment_query) = NULL;
      context->dirty |= INK_DIRTY_PIPELINE;
   }
}

static void
destroy_query(struct pipe_context *context, struct pipe_query *query)
{
   stop_counting(ink_context(context), ink_query(query));
   sync_query(&ink_context(context)->queue, ink_query(query), true);
   if (ink_context(context)->state.condition == query)
      ink_context(context)->state.condition = NULL;
   ink_free_vital(query);
}

/* The running total that a query of this type takes the difference of. */
static uint64_t
read_total(struct ink_context *context, const struct ink_query *query)
{
   assert(query->index < (query->type == PIPE_QUERY_PIPELINE_STATISTICS_SINGLE
                             ? ARRAY_SIZE(context->counters.statistics)
                             : PIPE_MAX_VERTEX_STREAMS));
   const struct ink_counters *counters = &context->counters;
   switch (query->type) {
   case PIPE_QUERY_PRIMITIVES_GENERATED:
      return counters->generated[query->index];
   case PIPE_QUERY_PRIMITIVES_EMITTED:
      return counters->written[query->index];
   case PIPE_QUERY_SO_OVERFLOW_PREDICATE:
      return counters->dropped[query->index];
   case PIPE_QUERY_SO_OVERFLOW_ANY_PREDICATE:
      return counters->dropped[0] + counters->dropped[1] + counters->dropped[2] +
             counters->dropped[3];
   case PIPE_QUERY_PIPELINE_STATISTICS_SINGLE:
      return counters->statistics[query->index];
   case PIPE_QUERY_TIME_ELAPSED:
   case PIPE_QUERY_TIMESTAMP:
      ink_finish(&context->queue, "timer query");
      return os_time_get_nano();
   default:
      return 0;
   }
}

static bool
begin_query(struct pipe_context *base, struct pipe_query *handle)
{
   struct ink_context *context = ink_context(base);
   struct ink_query *query = ink_query(handle);
   sync_query(&context->queue, query, true);
   query->value = read_total(context, query);

   struct ink_state *state = &context->state;
   if (counts_samples(query) || counts_fragments(query)) {
      *(counts_samples(query) ? &state->occlusion_query : &state->fragment_query) = query;
      context->dirty |= INK_DIRTY_PIPELINE;
   } else if (!is_timer(query) && !query->reads_counters) {
      query->reads_counters = true;
      state->geometry_queries++;
   }
   return true;
}

static bool
end_query(struct pipe_context *base, struct pipe_query *handle)
{
   struct ink_context *context = ink_context(base);
   struct ink_query *query = ink_query(handle);

   if (query->type == PIPE_QUERY_TIMESTAMP)
      query->value = read_total(context, query);
   else if (!counts_samples(query) && !counts_fragments(query))
      query->value = read_total(context, query) - query->value;
   stop_counting(context, query);
   return true;
}

static bool
get_query_result(struct pipe_context *context, struct pipe_query *handle, bool wait,
                 union pipe_query_result *result)
{
   struct ink_query *query = ink_query(handle);
   if (!sync_query(&ink_context(context)->queue, query, wait))
      return false;

   if (is_predicate(query))
      result->b = query->value != 0;
   else
      result->u64 = query->value;
   return true;
}

/* It always waits, so that what the buffer holds does not depend on timing. */
static void
store_query_result(struct pipe_context *context, struct pipe_query *handle,
                   enum pipe_query_flags flags, enum pipe_query_value_type type, int index,
                   struct pipe_resource *buffer, unsigned offset)
{
   static const uint64_t largest[] = {
      [PIPE_QUERY_TYPE_I32] = INT32_MAX,
      [PIPE_QUERY_TYPE_U32] = UINT32_MAX,
      [PIPE_QUERY_TYPE_I64] = INT64_MAX,
      [PIPE_QUERY_TYPE_U64] = UINT64_MAX,
   };
   struct ink_query *query = ink_query(handle);
   sync_query(&ink_context(context)->queue, query, true);

   const bool asks_if_available = index < 0;
   const uint64_t value = query->value;
   const uint64_t wide =
      asks_if_available ? 1 : MIN2(value, is_predicate(query) ? 1 : largest[type]);
   const uint32_t narrow = (uint32_t)wide;
   if (largest[type] > UINT32_MAX)
      pipe_buffer_write(context, buffer, offset, sizeof(wide), &wide);
   else
      pipe_buffer_write(context, buffer, offset, sizeof(narrow), &narrow);
}

static void
set_active_query_state(struct pipe_context *context, bool active)
{
   ink_context(context)->state.queries_paused = !active;
   ink_context(context)->dirty |= INK_DIRTY_PIPELINE;
}

static void
render_condition(struct pipe_context *context, struct pipe_query *query, bool skips_on,
                 enum pipe_render_cond_flag mode)
{
   struct ink_state *state = &ink_context(context)->state;
   state->condition = query;
   state->condition_skips_on = skips_on;
   state->condition_mode = mode;
}

/* Even the modes that need not wait do, so that the picture does not depend on timing. */
bool
ink_condition_allows(struct ink_context *context)
{
   struct ink_query *query = ink_query(context->state.condition);
   if (!query)
      return true;

   sync_query(&context->queue, query, true);
   return (query->value != 0) != context->state.condition_skips_on;
}

void
ink_init_query_functions(struct pipe_context *context)
{
   context->create_query = create_query;
   context->destroy_query = destroy_query;
   context->begin_query = begin_query;
   context->end_query = end_query;
   context->get_query_result = get_query_result;
   context->get_query_result_resource = store_query_result;
   context->set_active_query_state = set_active_query_state;
   context->render_condition = render_condition;
}
