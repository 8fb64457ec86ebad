/* SPDX-License-Identifier: MIT
 * The alpha (4.1.4), stencil (4.1.5) and depth (4.1.6) tests, and the write masks (4.2.2).
 */
#include "reference/stages.h"

/* Single precision may be this far off, in 8-bit levels. */
#define COLOR_NOISE 0.05

/* In order, so that the lesser of two verdicts is their conjunction. */
enum verdict {
   FAILS,
   MAY_PASS,
   PASSES,
};

static enum verdict
both(enum verdict a, enum verdict b)
{
   return a < b ? a : b;
}

static enum verdict
compare(GLenum func, struct ref_range a, struct ref_range b)
{
   /* GL_NEVER to GL_ALWAYS count in binary: less, equal, greater. */
   unsigned accepted = func - GL_NEVER;
   unsigned possible =
      (a.low < b.high) | (a.low <= b.high && a.high >= b.low) << 1 | (a.high > b.low) << 2;
   return !(possible & accepted) ? FAILS : possible & ~accepted ? MAY_PASS : PASSES;
}

static enum verdict
alpha_test(const struct ref_fragment_state *state, struct ref_range alpha)
{
   if (!state->alpha_test)
      return PASSES;
   /* Between two levels, alpha may be compared before or after it is rounded. */
   struct ref_range levels = {floor(ref_clamp(alpha.low, 0, 1) * 255 + 1e-3),
                              ceil(ref_clamp(alpha.high, 0, 1) * 255 - 1e-3)};
   return compare(state->alpha_func, levels, ref_around(state->alpha_reference, 0));
}

static uint8_t
stencil_after(const struct ref_stencil_face *face, GLenum operation, uint8_t old)
{
   int value = operation == GL_ZERO        ? 0
               : operation == GL_REPLACE   ? face->reference
               : operation == GL_INCR      ? old + (old < 255)
               : operation == GL_DECR      ? old - (old > 0)
               : operation == GL_INCR_WRAP ? old + 1
               : operation == GL_DECR_WRAP ? old - 1
               : operation == GL_INVERT    ? ~old
                                           : old;
   return (value & face->write_mask) | (old & ~face->write_mask);
}

static enum verdict
stencil_stage(const struct ref_stencil_face *face, struct ref_sample *sample, enum verdict arrives,
              enum verdict depth)
{
   sample->stencil_unknown |= arrives == MAY_PASS || depth == MAY_PASS;
   if (sample->stencil_unknown)
      return MAY_PASS;

   enum verdict verdict = compare(face->func, ref_around(face->reference & face->value_mask, 0),
                                  ref_around(sample->stencil & face->value_mask, 0));
   GLenum operation = verdict == FAILS ? face->on_fail
                      : depth == FAILS ? face->on_depth_fail
                                       : face->on_pass;
   sample->stencil = stencil_after(face, operation, sample->stencil);
   return verdict;
}

static void
write_color(const struct ref_fragment_state *state, struct ref_color *stored,
            struct ref_color source, enum verdict verdict)
{
   struct ref_color result = ref_combine(state, source, *stored);
   for (int c = 0; c < 4; c++) {
      if (state->color_mask[c] && (verdict == PASSES || result.low[c] < stored->low[c]))
         stored->low[c] = result.low[c];
      if (state->color_mask[c] && (verdict == PASSES || result.high[c] > stored->high[c]))
         stored->high[c] = result.high[c];
   }
}

static void
write_sample(const struct ref_job *job, struct ref_sample *sample, struct ref_color color,
             struct ref_range z, enum verdict verdict)
{
   const struct ref_fragment_state *state = &job->state->fragment;
   z.low = ref_clamp(z.low + job->depth_offset.low, 0, 1);
   z.high = ref_clamp(z.high + job->depth_offset.high, 0, 1);

   enum verdict depth = state->depth_test ? compare(state->depth_func, z, sample->depth) : PASSES;
   if (state->stencil_test)
      verdict =
         both(verdict, stencil_stage(&state->stencil[job->back_face], sample, verdict, depth));
   verdict = both(verdict, depth);
   if (verdict == FAILS)
      return;

   if (state->depth_test && state->depth_write)
      sample->depth = verdict == PASSES ? z : ref_union(z, sample->depth);
   write_color(state, &sample->color, color, verdict);
}

static struct ref_color
painted(const struct ref_job *job, const struct ref_fragment *fragment)
{
   bool swap = job->state->paint == REF_PAINT_FACING && job->back_face;
   struct ref_color color;
   for (int c = 0; c < 4; c++) {
      struct ref_range range = fragment->color[swap && c % 2 == 0 ? 2 - c : c];
      color.low[c] = ref_clamp(range.low * 255 + 0.5 - COLOR_NOISE, 0, 255);
      color.high[c] = ref_clamp(range.high * 255 + 0.5 + COLOR_NOISE, 0, 255);
   }
   return color;
}

void
ref_write_fragment(const struct ref_job *job, const struct ref_fragment *fragment)
{
   if (fragment->discarded || (!fragment->covered && !fragment->doubtful))
      return;
   job->canvas->fragments++;

   enum verdict alpha = alpha_test(&job->state->fragment, fragment->color[3]);
   struct ref_color color = painted(job, fragment);
   struct ref_sample *samples = ref_samples_at(job->canvas, fragment->x, fragment->y);
   for (int i = 0; i < job->canvas->device.samples; i++) {
      enum verdict inside = fragment->covered >> i & 1    ? PASSES
                            : fragment->doubtful >> i & 1 ? MAY_PASS
                                                          : FAILS;
      if (both(inside, alpha) != FAILS)
         write_sample(job, &samples[i], color, fragment->depth[i], both(inside, alpha));
   }
}
