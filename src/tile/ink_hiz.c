/* SPDX-License-Identifier: MIT
 * Hi-Z: upper bounds on the depths of a tile. They stay valid while depths only come nearer, so
 * drawing does not update them. They are rebuilt from the depth plane once enough has been drawn
 * for the rebuilding to be a small share of the time.
 */
#include "tile/ink_tile.h"

#include "runtime/ink_cpu.h"

/* A shorter run takes less time to draw than the bounds take to build. */
#define FEWEST_RECORDS 8

void
ink_hiz_init(struct ink_hiz *hiz, const uint32_t *plane, unsigned width, unsigned height,
             unsigned samples)
{
   assert(width <= INK_SQUARES * INK_SQUARE && height <= INK_SQUARES * INK_SQUARE);
   hiz->plane = plane;
   hiz->width = width;
   hiz->height = height;
   hiz->samples = samples;
   hiz->is_valid = false;
   hiz->blocks = 0;
}

/* The row's pixels beyond the tile's edge are in the margin, and can only loosen a bound. */
static ALWAYS_INLINE void
bound_band(const uint32_t *first, ptrdiff_t step, unsigned rows, size_t squares, size_t samples,
           uint32_t depth_bits, int32_t *restrict bounds)
{
   const size_t each = INK_SQUARE * samples;
   int32_t columns[64 * INK_MAX_SAMPLES];
   assert(squares * each <= ARRAY_SIZE(columns));
   memset(columns, 0, squares * each * sizeof(columns[0]));
   for (unsigned row = 0; row < rows; row++, first += step) {
      for (size_t i = 0; i < squares * each; i++)
         columns[i] = MAX2(columns[i], (int32_t)(first[i] & depth_bits));
   }

   for (size_t square = 0; square < squares; square++) {
      int32_t farthest = 0;
      for (size_t i = 0; i < each; i++)
         farthest = MAX2(farthest, columns[square * each + i]);
      bounds[square] = farthest;
   }
}

static INK_VECTORIZED void
make_bounds(struct ink_hiz *hiz, bool upside_down, uint32_t depth_bits)
{
   const ptrdiff_t stride = (ptrdiff_t)ink_tile_stride(hiz->samples) * hiz->samples;
   const ptrdiff_t step = upside_down ? -stride : stride;
   const uint32_t *lowest = hiz->plane + (upside_down ? (hiz->height - 1) * stride : 0);
   int32_t(*levels)[INK_BOUNDS_PER_LEVEL] = hiz->bounds.farthest;
   memset(levels, 0, sizeof(hiz->bounds.farthest));

   for (size_t y = 0; y < hiz->height; y += INK_SQUARE) {
      bound_band(lowest + (ptrdiff_t)y * step, step, MIN2(INK_SQUARE, hiz->height - y),
                 DIV_ROUND_UP(hiz->width, INK_SQUARE), hiz->samples, depth_bits,
                 &levels[0][y / INK_SQUARE * INK_SQUARES]);
   }
   for (size_t level = 1, right = 1; level < INK_BOUND_LEVELS; level++, right *= 2) {
      const int32_t *restrict low = levels[level - 1], *restrict high = low + right * INK_SQUARES;
      for (size_t i = 0; i < (size_t)INK_SQUARES * INK_SQUARES; i++)
         levels[level][i] = MAX4(low[i], low[i + right], high[i], high[i + right]);
   }
}

const struct ink_depth_bounds *
ink_hiz_for_run(struct ink_hiz *hiz, const struct ink_run *run, int bottom)
{
   const struct ink_traits *traits = &run->source->traits;
   hiz->is_valid &= !traits->may_deepen;
   if (!traits->bounded_bits)
      return NULL;

   const unsigned half_the_tile =
      hiz->width * hiz->height / (2 * INK_BLOCK_WIDTH * INK_BLOCK_HEIGHT);
   if (hiz->blocks > half_the_tile && run->count >= FEWEST_RECORDS) {
      make_bounds(hiz, run->source->constants->upside_down, BITFIELD_MASK(traits->bounded_bits));
      hiz->bounds.bottom = bottom;
      hiz->upside_down = run->source->constants->upside_down;
      hiz->is_valid = true;
      hiz->blocks = 0;
   }
   return hiz->is_valid && hiz->upside_down == run->source->constants->upside_down ? &hiz->bounds
                                                                                   : NULL;
}
