/* SPDX-License-Identifier: MIT
 * The samples that a multisampled line's rectangle covers (OpenGL 2.1, section 3.4.4). With
 * stipple, only the kept pieces of length 1 count.
 *
 * Places along and across the line are compared in fixed point. A sample's is the sum of three
 * terms: its cell's, its pixel's within the cell, and its own within the pixel. Only the first
 * differs from cell to cell.
 */
#include "jit/line/ink_line_private.h"

/* The steps to a pixel. They are as fine as a float holds window coordinates, and the longest and
 * widest lines still fit.
 */
#define STEPS_ALONG  (1 << 14)
#define STEPS_ACROSS (1 << 20)

/* In pixels: more than from a cell's first centre to any of its samples. */
#define CELL_REACH 4

/* Measured this way round, the line's lower or left side is the one that belongs to it. */
static ink_value
side_sign(struct ink_builder *b, const struct ink_rectangle *r)
{
   ink_value y_major = ink_lt(b, ink_abs(b, r->direction[0]), ink_abs(b, r->direction[1]));
   return ink_select(b, y_major, ink_neg(b, r->direction[1]), r->direction[0]);
}

static struct ink_place
in_steps(struct ink_builder *b, const struct ink_sample_terms *terms, struct ink_place place)
{
   return (struct ink_place){ink_round_to_int(b, ink_mul(b, place.along, STEPS_ALONG)),
                             ink_round_to_int(b, ink_mul(b, place.across, terms->across_scale))};
}

static ink_value
in_groups(struct ink_builder *b, ink_value pixels)
{
   return ink_mul(b, pixels, ink_constant(b, stipple_inverse_factor));
}

static ink_value
half_width_in_steps(struct ink_builder *b)
{
   return ink_round_to_int(b, ink_mul(b, ink_half_width(b), STEPS_ACROSS));
}

/* The biases are those of struct ink_biased_range, for the pixels' centres whose sample is inside.
 */
void
ink_prepare_samples(struct ink_builder *b, const struct ink_rectangle *r,
                    struct ink_sample_terms *terms)
{
   terms->across_scale = ink_copysign(b, ink_float(b, STEPS_ACROSS), side_sign(b, r));
   terms->per_pixel =
      in_steps(b, terms, (struct ink_place){r->direction[0], ink_neg(b, r->direction[1])});
   terms->length_limit =
      ink_add(b, ink_round_to_int(b, ink_mul(b, r->length, STEPS_ALONG)), INT32_MIN);

   for (unsigned sample = 0; sample < ink_key(b)->raster.samples; sample++) {
      const struct ink_place shift =
         ink_place_in(b, r, ink_float(b, ink_sample_shift(b, sample, 0)),
                      ink_float(b, ink_sample_shift(b, sample, 1)));
      const struct ink_place steps = in_steps(b, terms, shift);
      terms->biases[sample] = (struct ink_place){
         ink_add(b, steps.along, INT32_MIN),
         ink_add(b, steps.across, ink_add(b, half_width_in_steps(b), INT32_MIN))};
      if (r->phase)
         terms->stipple_shifts[sample] = in_groups(b, shift.along);
   }
}

void
ink_rectangle_samples(struct ink_builder *b, const struct ink_rectangle *r,
                      const struct ink_sample_terms *terms, struct ink_place first,
                      struct ink_fragment *steps)
{
   ink_value width_limit = ink_mad(b, half_width_in_steps(b), 2, INT32_MIN);
   struct ink_place center = in_steps(b, terms, first);
   struct ink_stipple_window window = {0};
   if (r->phase)
      window = ink_open_stipple(b, ink_add(b, first.along, r->phase), CELL_REACH);

   for (unsigned i = 0; i < INK_CELL; i++) {
      ink_value covered = ink_int(b, 0);
      for (unsigned sample = 0; sample < ink_key(b)->raster.samples; sample++) {
         ink_value along = ink_add(b, center.along, terms->biases[sample].along);
         ink_value across = ink_add(b, center.across, terms->biases[sample].across);
         ink_value inside =
            ink_and(b, ink_lt(b, along, terms->length_limit), ink_lt(b, across, width_limit));
         if (r->phase)
            inside = ink_and(b, inside, ink_window_keeps(b, window, terms->stipple_shifts[sample]));
         covered = ink_or(b, covered, ink_select(b, inside, 1 << sample, 0));
      }
      steps[i].samples = covered;
      center = (struct ink_place){ink_add(b, center.along, terms->per_pixel.along),
                                  ink_add(b, center.across, terms->per_pixel.across)};
      if (r->phase)
         window.place = ink_add(b, window.place, in_groups(b, r->direction[0]));
   }
}
