/* SPDX-License-Identifier: MIT
 * The stipple counter across connected lines (OpenGL 2.1, section 3.4.2), as a prefix sum: each
 * batch counts from 0, and learns its true start once the batches before it have ended.
 */
#include "geometry/bin/ink_bin.h"

static uint32_t
advance(uint32_t phase, uint64_t amount, uint32_t period)
{
   /* No branch tests whether the sum wraps, since it would mispredict. */
   const uint32_t sum = phase + (uint32_t)(amount < period ? amount : amount % period);
   return MIN2(sum, sum - period);
}

void
ink_count_stipple(struct ink_batch *batch, const struct ink_primitives *lines)
{
   const struct ink_record_layout *layout = &batch->draw->pipeline->stages[INK_LINES].layout;
   const uint32_t period = batch->draw->constants->stipple_period;
   struct ink_setup_results *results = &batch->workspace->results;

   if (!batch->stipple_carry) {
      batch->stipple_carry = ink_scene_alloc(batch->draw->scene, batch->worker, sizeof(uint32_t));
      batch->failed |= !batch->stipple_carry;
   }

   const size_t words = layout->words;
   const int8_t phase_word = layout->word[INK_FIELD_PHASE],
                flags_word = layout->word[INK_FIELD_FLAGS];
   assert(phase_word >= 0 && flags_word >= 0 && period > 0);
   uint32_t phase = batch->stipple_phase, *record = results->records;
   bool was_reset = batch->stipple_was_reset;
   for (size_t i = 0, count = lines->count; i < count; i++, record += words) {
      if (lines->flags[i] & INK_FLAG_RESETS_STIPPLE) {
         phase = 0;
         was_reset = true;
      }
      record[phase_word] = phase;
      if (!was_reset)
         record[flags_word] |= INK_FLAG_ADDS_CARRY;
      phase =
         advance(phase, (int64_t)(results->stipple_advance[i] * (1 << INK_PHASE_BITS)), period);
   }
   batch->stipple_phase = phase;
   batch->stipple_was_reset = was_reset;
}

uint32_t
ink_carry_stipple(const struct ink_batch *batch, uint32_t phase)
{
   if (batch->stipple_carry)
      *batch->stipple_carry = phase;
   if (batch->stipple_reset_is_due)
      return 0;
   return advance(batch->stipple_was_reset ? 0 : phase, batch->stipple_phase,
                  batch->draw->constants->stipple_period);
}
