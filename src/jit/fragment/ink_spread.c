/* SPDX-License-Identifier: MIT
 * Spreads fragments over runs, so that the target is read and written a run at a time.
 *
 * A run is some words that lie side by side in a tile's plane: the samples of one pixel, or a wide
 * line's pixels in one row. Coming in, each lane holds a fragment, whose sample bits say which
 * words of its run it covers. Each turn of the loop takes as many fragments as have runs in one
 * vector, and gives every word the values of its owner.
 *
 * To park a vector is to store it on the stack, from where single lanes are cheap to load.
 *
 * Fragments are taken in lane order, and the runs of one turn must not overlap.
 */
#include "jit/fragment/ink_spread.h"

#include "jit/ir/ink_flow.h"

/* The fragment's values that retiring reads. */
#define MAX_CARRIED (4 * INK_COLORS + 6)

static unsigned
list_carried(const struct ink_key *key, struct ink_fragment *f, ink_value *carried[MAX_CARRIED])
{
   unsigned count = 0;
   carried[count++] = &f->samples;
   carried[count++] = &f->packed;
   carried[count++] = &f->z;
   carried[count++] = &f->z_offset;
   carried[count++] = &f->back_face;
   carried[count++] = &f->stencil_reference;
   u_foreach_bit(i, ink_unpacked_colors(&key->color)) {
      for (unsigned c = 0; c < 4; c++)
         carried[count++] = &f->color[i][c];
   }
   return count;
}

struct spread {
   unsigned run; /* words for each fragment */
   ink_value lanes;
   struct ink_parked_pixels places;
   ink_spread_stage stage;
   void *data;
};

/* Broadcasts from memory and blends need no shuffle port. */
static ink_value
broadcast_parked(struct ink_builder *b, ink_value parked, ink_value first, unsigned run,
                 LLVMTypeRef element)
{
   ink_value result = NULL;
   for (unsigned i = 0; i * run < b->lanes; i++) {
      ink_value value =
         ink_splat(b, ink_load(b, element, ink_address(b, parked, ink_add(b, first, i), 4)));
      result = i ? ink_select(b, ink_ge(b, ink_lane_index(b), i * run), value, result) : value;
   }
   return result;
}

static void
move_to_samples(struct ink_builder *b, struct ink_fragment *f)
{
   const unsigned samples = ink_key(b)->raster.samples;
   int x[INK_MAX_LANES], y[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++) {
      x[lane] = (int)ink_sample_offset(samples, lane % samples)[0];
      y[lane] = (int)ink_sample_offset(samples, lane % samples)[1];
   }
   ink_value along_x = ink_mul(b, f->dz_dx, ink_mul(b, ink_to_float(b, ink_ints(b, x)), 1.0 / 16));
   ink_value along_y = ink_mul(b, f->dz_dy, ink_mul(b, ink_to_float(b, ink_ints(b, y)), 1.0 / 16));
   f->z = ink_add(b, f->z, ink_add(b, along_x, along_y));
}

static void
spread_fragments(struct ink_builder *b, struct ink_fragment f, struct spread s)
{
   if (!ink_key(b)->target.depth_test)
      f.z = f.z_offset = f.dz_dx = f.z_min = NULL;
   f.back_face =
      f.back_face && ink_key(b)->target.stencil_test ? ink_select(b, f.back_face, 1, 0) : NULL;

   const bool permutes = b->lanes > s.run && ink_permutes_natively(b);
   ink_value *carried[MAX_CARRIED], parked[MAX_CARRIED] = {0};
   const unsigned count = list_carried(ink_key(b), &f, carried), lanes = b->lanes;
   for (unsigned i = 0; i < count && !permutes; i++) {
      if (*carried[i] && ink_width(*carried[i]))
         parked[i] = ink_park(b, *carried[i]);
   }

   b->lanes = MAX2(lanes, s.run);
   const unsigned at_once = b->lanes / s.run;
   INK_FOR(b, first, 0, s.lanes, at_once) {
      ink_value owners = ink_add(b, first, ink_ushr(b, ink_lane_index(b), util_logbase2(s.run)));
      for (unsigned i = 0; i < count; i++) {
         if (parked[i])
            *carried[i] = broadcast_parked(b, parked[i], first, s.run,
                                           LLVMGetElementType(LLVMTypeOf(*carried[i])));
         else if (*carried[i])
            *carried[i] = ink_permute(b, *carried[i], owners);
      }
      if (f.back_face)
         f.back_face = ink_ne(b, f.back_face, 0);
      ink_value bit = ink_shl(b, 1, ink_and(b, ink_lane_index(b), s.run - 1));
      f.mask = ink_eq(b, ink_and(b, f.samples, bit), bit);
      if (f.dz_dx && ink_key(b)->raster.multisample)
         move_to_samples(b, &f);

      struct ink_pixels some = ink_parked_runs(b, s.places, first, at_once);
      s.stage(b, &f, &some, s.data);
   }
   b->lanes = lanes;
}

void
ink_for_each_sample(struct ink_builder *b, struct ink_fragment f, const struct ink_pixels *pixels,
                    ink_spread_stage stage, void *data)
{
   ink_value covered = ink_constant(b, sample_mask);
   f.samples = ink_select(b, f.mask, f.samples ? ink_and(b, f.samples, covered) : covered, 0);
   spread_fragments(b, f,
                    (struct spread){ink_key(b)->raster.samples, ink_int(b, b->lanes),
                                    ink_park_pixels(b, pixels, f.mask), stage, data});
}

/* A run that has ended stays at its end, where it overlaps no other row's. */
void
ink_for_each_run(struct ink_builder *b, struct ink_fragment f, struct ink_runs runs,
                 ink_spread_stage stage, void *data)
{
   const unsigned run = MIN2(b->lanes, 8);
   ink_value lengths = ink_select(b, f.mask, ink_max(b, runs.lengths, 0), 0);
   INK_FOR(b, x, 0, runs.longest, run) {
      ink_value done = ink_min(b, lengths, x), left = ink_min(b, ink_sub(b, lengths, done), run);
      ink_value offsets =
         ink_park(b, ink_select(b, ink_gt(b, lengths, 0), ink_add(b, runs.offsets, done), 0));
      f.samples = ink_sub(b, ink_shl(b, 1, left), 1);
      spread_fragments(b, f, (struct spread){run, runs.lanes, {offsets, offsets}, stage, data});
   }
}
