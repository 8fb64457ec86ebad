/* SPDX-License-Identifier: MIT
 * Counts the samples that are left at each stage, for a pixel's history.
 */
#include "jit/fragment/ink_fragment.h"

static ink_value
history_member(struct ink_builder *b, size_t offset)
{
   return ink_offset(b, ink_tile_member(b, history), offset);
}

void
ink_note_samples(struct ink_builder *b, enum ink_history_step step, ink_value mask)
{
   if (ink_key(b)->fragment.keeps_history) {
      ink_value sum = history_member(b, offsetof(struct ink_fragment_history, samples) +
                                           step * sizeof(uint32_t));
      ink_store(b, sum, ink_add(b, ink_load(b, b->i32, sum), ink_count(b, ink_splat(b, mask))));
   }
}

void
ink_note_fragments(struct ink_builder *b, enum ink_history_step step, const struct ink_fragment *f)
{
   for (unsigned i = 0; ink_key(b)->fragment.keeps_history && i < ink_key(b)->raster.samples; i++) {
      ink_note_samples(
         b, step, f->samples ? ink_and(b, f->mask, ink_has_bits(b, f->samples, 1 << i)) : f->mask);
   }
}

void
ink_note_coverage(struct ink_builder *b, struct ink_fragment *f)
{
   if (!ink_key(b)->fragment.keeps_history)
      return;

   ink_note_fragments(b, INK_HISTORY_COVERED, f);
   if (f->alpha_factor) {
      /* Positive floats are in the order of their bits. */
      ink_value largest = history_member(b, offsetof(struct ink_fragment_history, alpha_factor));
      ink_value own = ink_splat(b, ink_select(b, f->mask, ink_as_int(b, f->alpha_factor), 0));
      ink_store(b, largest, ink_max(b, ink_load(b, b->i32, largest), ink_greatest_lane(b, own)));
   }

   ink_value stops = history_member(b, offsetof(struct ink_fragment_history, is_scissored));
   f->mask = ink_and(b, f->mask, ink_eq(b, ink_load(b, b->i32, stops), 0));
}
