/* SPDX-License-Identifier: MIT
 * The running totals behind the queries for primitives and for pipeline statistics.
 */
#ifndef INK_COUNTERS_H
#define INK_COUNTERS_H

#include "geometry/ink_batch.h"

struct ink_counters {
   atomic_uint_fast64_t statistics[PIPE_STAT_QUERY_CS_INVOCATIONS + 1];

   /* Primitives, by stream. A dropped one found no room in a buffer. */
   atomic_uint_fast64_t generated[PIPE_MAX_VERTEX_STREAMS];
   uint64_t written[PIPE_MAX_VERTEX_STREAMS], dropped[PIPE_MAX_VERTEX_STREAMS];
};

static inline void
ink_tally(const struct ink_batch *batch, enum pipe_statistics_query_index which, uint32_t count)
{
   if (batch->draw->counters)
      batch->draw->counters->statistics[which] += count;
}

/* The points, segments or triangles that the batch's pieces make. */
uint32_t ink_count_primitives(const struct ink_batch *batch);

/* The batch's pieces, as the draw call gave them and as the last shader left them. */
void ink_tally_submitted(const struct ink_batch *batch);
void ink_tally_generated(const struct ink_batch *batch, unsigned stream);

#endif
