/* SPDX-License-Identifier: MIT
 * Counts the samples that are left at each stage, for a pixel's history.
 */
#include "jit/fragment/ink_fragment.h"

static ink_value
trace_member(struct ink_builder *b, size_t offset)
{
   return ink_offset(b, ink_tile_member(b, trace), offset);
}

void
ink_trace_samples(struct ink_builder *b, enum ink_trace_point point, ink_value mask)
{
   if (ink_key(b)->fragment.is_traced) {
      ink_value sum =
         trace_member(b, offsetof(struct ink_fragment_trace, samples) + point * sizeof(uint32_t));
      ink_store(b, sum, ink_add(b, ink_load(b, b->i32, sum), ink_count(b, ink_splat(b, mask))));
   }
}

void
ink_trace_fragments(struct ink_builder *b, enum ink_trace_point point, const struct ink_fragment *f)
{
   for (unsigned i = 0; ink_key(b)->fragment.is_traced && i < ink_key(b)->raster.samples; i++) {
      ink_trace_samples(
         b, point, f->samples ? ink_and(b, f->mask, ink_has_bits(b, f->samples, 1 << i)) : f->mask);
   }
}

void
ink_trace_coverage(struct ink_builder *b, struct ink_fragment *f)
{
   if (!ink_key(b)->fragment.is_traced)
      return;

   ink_trace_fragments(b, INK_TRACE_COVERED, f);
   if (f->alpha_factor) {
      /* Positive floats are in the order of their bits. */
      ink_value largest = trace_member(b, offsetof(struct ink_fragment_trace, alpha_factor));
      ink_value own = ink_splat(b, ink_select(b, f->mask, ink_as_int(b, f->alpha_factor), 0));
      ink_store(b, largest, ink_max(b, ink_load(b, b->i32, largest), ink_greatest_lane(b, own)));
   }

   ink_value stops = trace_member(b, offsetof(struct ink_fragment_trace, is_scissored));
   f->mask = ink_and(b, f->mask, ink_eq(b, ink_load(b, b->i32, stops), 0));
}
