/* SPDX-License-Identifier: MIT
 * Queries, and rendering on the condition of one.
 */
#include "gallium/state/ink_state.h"

#include "gallium/context/ink_context.h"
#include "util/u_inlines.h"

/* One run of a query. Scenes point into it, so it may outlive the query or its next run. */
struct tally {
   struct ink_leftover leftover;
   atomic_uint_fast64_t value;
   uint64_t shared; /* the part of the value that the queries around it have too */
   uint64_t statistics[PIPE_STAT_QUERY_CS_INVOCATIONS + 1]; /* for a query of all of them */
   struct ink_timestamp start, end;
   uint64_t serial; /* of the last scene that may add to it */

   /* The scene that counts its samples, and where in that scene. */
   uint64_t counted_in; /* 0 for none, or MANY_SCENES */
   struct ink_counted_runs runs;
   bool is_probed;
};

#define MANY_SCENES UINT64_MAX

struct ink_query {
   enum pipe_query_type type;
   unsigned index;        /* a stream, or a statistic */
   struct list_head link; /* while it counts samples or fragments */
   bool reads_counters;   /* now */
   struct tally *tally;   /* NULL before its first run, or if memory ran out */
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
   return query->type == PIPE_QUERY_PIPELINE_STATISTICS ||
          (query->type == PIPE_QUERY_PIPELINE_STATISTICS_SINGLE &&
           query->index == PIPE_STAT_QUERY_PS_INVOCATIONS);
}

static bool
is_timer(const struct ink_query *query)
{
   return query->type == PIPE_QUERY_TIME_ELAPSED || query->type == PIPE_QUERY_TIMESTAMP;
}

static struct tally *
tally_of(const struct ink_state *state, struct ink_query *query)
{
   return query && !state->queries_paused ? query->tally : NULL;
}

atomic_uint_fast64_t *
ink_count_samples(struct ink_context *context)
{
   struct tally *tally = tally_of(&context->state, context->state.occlusion_query);
   if (!tally)
      return NULL;

   const struct ink_submission *open = context->queue.open;
   if (!tally->counted_in)
      tally->runs = (struct ink_counted_runs){open->scene.next_sequence, UINT32_MAX, &tally->value};
   tally->counted_in =
      !tally->counted_in || tally->counted_in == open->serial ? open->serial : MANY_SCENES;
   return &tally->value;
}

atomic_uint_fast64_t *
ink_invocation_counter(const struct ink_context *context)
{
   struct tally *tally = tally_of(&context->state, context->state.fragment_query);
   return tally ? &tally->value : NULL;
}

/* Returns whether the result is final. */
static bool
sync_query(struct ink_queue *queue, const struct ink_query *query, bool wait)
{
   return !query->tally || ink_flush_up_to(queue, query->tally->serial, wait, "a query is read");
}

static uint64_t
result_of(const struct ink_query *query)
{
   const struct tally *tally = query->tally;
   return !tally ? 0 : is_timer(query) ? tally->end.time - tally->start.time : tally->value;
}

static void
drop_tally(struct ink_queue *queue, struct ink_query *query)
{
   if (query->tally)
      ink_queue_free_later(queue, &query->tally->leftover);
   query->tally = NULL;
}

static bool
start_tally(struct ink_context *context, struct ink_query *query)
{
   ink_limit_memory(&context->queue);
   drop_tally(&context->queue, query);
   query->tally = ink_new_object(&context->base, NULL, sizeof(*query->tally));
   return query->tally != NULL;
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

/* Draws add only to the newest query of a kind. GL has one at a time, but the HUD's overlap. */
static void
share_counts(struct ink_queue *queue, struct list_head *queries)
{
   if (list_is_empty(queries) || list_is_singular(queries))
      return;

   ink_finish(queue, "queries overlap");
   const struct tally *newest = list_last_entry(queries, struct ink_query, link)->tally;
   const uint64_t added = newest->value - newest->shared;
   list_for_each_entry(struct ink_query, query, queries, link) {
      query->tally->value += query->tally == newest ? 0 : added;
      query->tally->shared = query->tally->value;
   }
}

static struct ink_query *
newest_of(struct list_head *queries)
{
   return list_is_empty(queries) ? NULL : list_last_entry(queries, struct ink_query, link);
}

static void
set_counting(struct ink_context *context, struct ink_query *query, bool counts)
{
   struct list_head *queries =
      counts_samples(query) ? &context->sample_queries : &context->fragment_queries;
   share_counts(&context->queue, queries);
   if (counts)
      list_addtail(&query->link, queries);
   else
      list_del(&query->link);
   context->state.occlusion_query = newest_of(&context->sample_queries);
   context->state.fragment_query = newest_of(&context->fragment_queries);
   context->dirty |= INK_DIRTY_PIPELINE;
}

static void
stop_counting(struct ink_context *context, struct ink_query *query)
{
   assert(context->state.geometry_queries >= query->reads_counters);
   context->state.geometry_queries -= query->reads_counters;
   query->reads_counters = false;
   if (!list_is_linked(&query->link))
      return;

   /* Results become available in order, even one to which nothing was added. */
   struct tally *tally = query->tally;
   tally->serial = context->queue.last_serial;
   const struct ink_submission *counter = ink_recording_scene(&context->queue, tally->counted_in);
   if (counter)
      tally->runs.end = counter->scene.next_sequence;
   set_counting(context, query, false);
}

static void
destroy_query(struct pipe_context *context, struct pipe_query *query)
{
   stop_counting(ink_context(context), ink_query(query));
   drop_tally(&ink_context(context)->queue, ink_query(query));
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
   default:
      return 0;
   }
}

/* Each total becomes its difference from the last reading. */
static void
read_totals(struct ink_context *context, const struct ink_query *query)
{
   struct tally *tally = query->tally;
   if (query->type != PIPE_QUERY_PIPELINE_STATISTICS) {
      tally->value = read_total(context, query) - tally->value;
      return;
   }
   for (unsigned i = 0; i < ARRAY_SIZE(tally->statistics); i++)
      tally->statistics[i] = context->counters.statistics[i] - tally->statistics[i];
}

static bool
begin_query(struct pipe_context *base, struct pipe_query *handle)
{
   struct ink_context *context = ink_context(base);
   struct ink_query *query = ink_query(handle);
   stop_counting(context, query);
   if (!start_tally(context, query))
      return false;

   const bool is_counted_in_tiles = counts_samples(query) || counts_fragments(query);
   if (is_counted_in_tiles)
      set_counting(context, query, true);
   if (is_timer(query)) {
      ink_queue_add_timestamp(&context->queue, &query->tally->start);
   } else if (!is_counted_in_tiles || query->type == PIPE_QUERY_PIPELINE_STATISTICS) {
      read_totals(context, query);
      query->reads_counters = true;
      context->state.geometry_queries++;
   }
   return true;
}

static bool
end_query(struct pipe_context *base, struct pipe_query *handle)
{
   struct ink_context *context = ink_context(base);
   struct ink_query *query = ink_query(handle);

   if (query->type == PIPE_QUERY_TIMESTAMP ? !start_tally(context, query) : !query->tally)
      return false;

   struct tally *tally = query->tally;
   if (is_timer(query)) {
      ink_queue_add_timestamp(&context->queue, &tally->end);
      tally->serial = tally->end.serial;
   } else if (query->reads_counters) {
      read_totals(context, query);
   }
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

   if (query->type == PIPE_QUERY_PIPELINE_STATISTICS && query->tally) {
      memcpy(result->pipeline_statistics.counters, query->tally->statistics,
             sizeof(query->tally->statistics));
      result->pipeline_statistics.ps_invocations = result_of(query);
   } else if (is_predicate(query)) {
      result->b = result_of(query) != 0;
   } else {
      result->u64 = result_of(query);
   }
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
   const uint64_t value = result_of(query);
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

/* A count only rises, so one sample settles it. The tiles that can hold one are drawn early. */
static bool
knows_if_any_sample_passed(struct ink_queue *queue, struct tally *tally)
{
   if (tally->value || tally->is_probed || !tally->counted_in)
      return true;

   struct ink_submission *counter = ink_recording_scene(queue, tally->counted_in);
   return tally->is_probed = counter && ink_queue_probe(queue, counter, tally->runs);
}

/* Even the modes that need not wait do, so that the picture does not depend on timing. */
bool
ink_condition_allows(struct ink_context *context)
{
   struct ink_query *query = ink_query(context->state.condition);
   if (!query)
      return true;

   if (!query->tally || !counts_samples(query) ||
       !knows_if_any_sample_passed(&context->queue, query->tally))
      sync_query(&context->queue, query, true);
   return (result_of(query) != 0) != context->state.condition_skips_on;
}

void
ink_init_query_functions(struct pipe_context *context)
{
   list_inithead(&ink_context(context)->sample_queries);
   list_inithead(&ink_context(context)->fragment_queries);
   context->create_query = create_query;
   context->destroy_query = destroy_query;
   context->begin_query = begin_query;
   context->end_query = end_query;
   context->get_query_result = get_query_result;
   context->get_query_result_resource = store_query_result;
   context->set_active_query_state = set_active_query_state;
   context->render_condition = render_condition;
}
