/* SPDX-License-Identifier: MIT
 * Takes a block of one triangle through the stencil and depth tests.
 *
 * With several samples, a vector holds four of them for each of the two pixels in a column. So no
 * value has to cross from one half of a register to the other.
 */
#include "jit/triangle/ink_triangle_private.h"

#define LANES   (INK_BLOCK_WIDTH * INK_BLOCK_HEIGHT)
#define AT_ONCE 4 /* samples */

static ink_value
test(struct ink_builder *b, const struct ink_fragment *f, unsigned column, unsigned first_sample)
{
   const struct ink_unit unit = {
      .builder = b,
      .samples = *f,
      .runs = INK_BLOCK_HEIGHT,
      .offsets = {f->offset, ink_add(b, f->offset, ink_tile_member(b, axis[1].step))},
      .first_sample = column * ink_key(b)->raster.samples + first_sample,
   };
   return ink_zero_extend(b, ink_mask_bits(b, ink_test_unit(&unit)), b->i64);
}

static ink_value
spread_column(struct ink_builder *b, ink_value pixels, unsigned column)
{
   int picks[LANES];
   for (unsigned lane = 0; lane < LANES; lane++)
      picks[lane] = (int)(lane / AT_ONCE * INK_BLOCK_WIDTH + column);
   return ink_shuffle(b, pixels, NULL, picks, LANES);
}

/* What a lane's sample adds to the values at its pixel's centre. */
struct shifts {
   ink_value edges[3], z;
};

static struct shifts
shift_to_samples(struct ink_builder *b, const struct ink_edges *edges,
                 const struct ink_fragment *block, unsigned first)
{
   struct shifts shifts = {.edges[0] = ink_int(b, 0)};
   if (!ink_key(b)->raster.multisample)
      return shifts;

   for (unsigned i = 0; i < 3; i++) {
      ink_value half = ink_join(b, &edges->sample_shifts[i][first], AT_ONCE);
      shifts.edges[i] = ink_join(b, (ink_value[]){half, half}, 2);
   }

   ink_value along[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value lanes[LANES];
      for (unsigned lane = 0; lane < LANES; lane++)
         lanes[lane] = ink_float(b, ink_sample_shift(b, first + lane % AT_ONCE, axis));
      along[axis] = ink_join(b, lanes, LANES);
   }
   if (block->z)
      shifts.z = ink_mad(b, block->dz_dx, along[0], ink_mul(b, block->dz_dy, along[1]));
   return shifts;
}

/* Negative in the lanes whose samples GL_SAMPLE_MASK leaves out. */
static ink_value
masked_samples(struct ink_builder *b, unsigned first)
{
   ink_value sample = ink_add(b, ink_and(b, ink_lane_index(b), AT_ONCE - 1), first);
   return ink_shl(b, ink_not(b, ink_constant(b, sample_mask)), ink_sub(b, 31, sample));
}

ink_value
ink_test_block(struct ink_builder *b, const struct ink_edges *edges,
               const struct ink_fragment *block)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   assert(b->lanes == LANES);
   if (raster->samples == 1)
      return test(b, block, 0, 0);

   /* An idle pixel is put far outside the first edge. */
   ink_value values[3] = {ink_int(b, 0)};
   if (raster->multisample)
      ink_edge_values(b, edges, block->x, block->y, values);
   values[0] = ink_select(b, block->mask, values[0], -(1 << 30));

   ink_value passed = ink_zero(b, b->i64);
   for (unsigned first = 0; first < raster->samples; first += AT_ONCE) {
      const struct shifts shifts = shift_to_samples(b, edges, block, first);
      ink_value at_samples[3] = {0};
      for (unsigned column = 0; column < INK_BLOCK_WIDTH; column++) {
         ink_value signs = masked_samples(b, first);
         for (unsigned i = 0; i < 3 && values[i]; i++) {
            /* Only the first edge has more than a step from one column to the next. */
            at_samples[i] = i && column
                               ? ink_add(b, at_samples[i], edges->edge[i].per_x)
                               : ink_add(b, spread_column(b, values[i], column), shifts.edges[i]);
            signs = ink_or(b, signs, at_samples[i]);
         }

         struct ink_fragment f = *block;
         f.mask = ink_ge(b, signs, 0);
         f.z = f.z ? spread_column(b, f.z, column) : NULL;
         f.z = shifts.z ? ink_add(b, f.z, shifts.z) : f.z;
         passed = ink_or(b, passed, ink_shl(b, test(b, &f, column, first), 8 * (first + column)));
      }
   }
   return passed;
}
