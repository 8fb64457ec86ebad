/* SPDX-License-Identifier: MIT
 * Exact integer edge functions (OpenGL 2.1, sections 3.5.1 and 3.5.6).
 *
 * The guard band keeps a tile's pixels from moving an edge function by 2^30 from its value in the
 * middle, so beyond that only its sign matters, and 32 bits are enough.
 */
#include "jit/triangle/ink_triangle_private.h"

/* From the middle of the largest tile to beyond its cells. */
#define FURTHEST 68

static ink_value
tile_middle(struct ink_builder *b, unsigned axis)
{
   const struct ink_range tile = ink_tile_range(b, axis);
   return ink_shr(b, ink_add(b, tile.first, tile.end), 1);
}

static ink_value
to_double(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, x, b->f64);
}

void
ink_make_edge(struct ink_builder *b, const ink_value from[2], const ink_value to[2], unsigned index,
              struct ink_edges *edges)
{
   struct ink_edge *e = &edges->edge[index];
   e->per_x = ink_sub(b, from[1], to[1]);
   e->per_y = ink_sub(b, to[0], from[0]);

   /* Left edges belong to the triangle, and so do the level ones on one side. */
   ink_value level_side = ink_xor(b, e->per_y, ink_not(b, ink_constant(b, low_edges_inclusive)));
   ink_value owned =
      ink_select(b, ink_eq(b, e->per_x, 0), ink_ge(b, level_side, 0), ink_gt(b, e->per_x, 0));

   /* The middle's distance is whole pixels and a part. Doubles hold the products with the first
    * exactly, and integers those with the second. */
   ink_value whole[2], part[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value distance =
         ink_sub(b, ink_mad(b, tile_middle(b, axis), INK_ONE, INK_HALF), from[axis]);
      whole[axis] = ink_shr(b, ink_add(b, distance, INK_HALF), INK_SUBPIXEL_BITS);
      part[axis] = ink_sub(b, distance, ink_shl(b, whole[axis], INK_SUBPIXEL_BITS));
   }
   ink_value coarse = ink_mad(b, to_double(b, e->per_x), to_double(b, whole[0]),
                              ink_mul(b, to_double(b, e->per_y), to_double(b, whole[1])));
   ink_value fine =
      ink_mad(b, e->per_x, part[0], ink_mad(b, e->per_y, part[1], ink_select(b, owned, 0, -1)));
   e->start = ink_add(b, ink_convert(b, ink_clamp(b, coarse, -(1 << 30), 1 << 30), b->i32),
                      ink_shr(b, fine, INK_SUBPIXEL_BITS));

   /* A pixel's step is a multiple of INK_ONE, so the low bits matter only to samples. */
   for (unsigned s = 0; ink_key(b)->raster.multisample && s < ink_key(b)->raster.samples; s++) {
      ink_value shift = ink_mad(b, e->per_x, ink_sample_shift(b, s, 0) * INK_ONE,
                                ink_mul(b, e->per_y, ink_sample_shift(b, s, 1) * INK_ONE));
      shift = ink_shr(b, ink_add(b, shift, ink_and(b, fine, INK_ONE - 1)), INK_SUBPIXEL_BITS);
      edges->sample_shifts[index][s] = shift;
      e->most_shift = s ? ink_max(b, e->most_shift, shift) : shift;
   }
}

void
ink_waive_edge(struct ink_builder *b, struct ink_edge *e, ink_value mask)
{
   e->start = ink_select(b, mask, 0, e->start);
   e->per_x = ink_select(b, mask, 0, e->per_x);
   e->per_y = ink_select(b, mask, 0, e->per_y);
}

static ink_value
value_in_row(struct ink_builder *b, const struct ink_edge *e, ink_value y)
{
   return ink_mad(b, ink_sub(b, y, tile_middle(b, 1)), e->per_y, e->start);
}

/* A float finds the pixel nearest the crossing, and the exact value there tells its side. A level
 * edge counts as crossing far to the left if the row is inside it, and far to the right if not.
 */
struct ink_range
ink_edges_span(struct ink_builder *b, const struct ink_edges *edges, ink_value y,
               struct ink_range pixels)
{
   ink_value middle = tile_middle(b, 0);
   for (unsigned i = 0; i < 3; i++) {
      const struct ink_edge *e = &edges->edge[i];
      ink_value value = value_in_row(b, e, y);
      if (e->most_shift)
         value = ink_add(b, value, e->most_shift);

      ink_value crossing =
         ink_div(b, ink_sub(b, -0.25, ink_to_float(b, value)), ink_to_float(b, e->per_x));
      ink_value nearest = ink_round_to_int(b, ink_clamp(b, crossing, -FURTHEST, FURTHEST));
      ink_value outside = ink_shr(b, ink_mad(b, nearest, e->per_x, value), 31),
                is_right = ink_lt(b, e->per_x, 0);
      nearest = ink_add(b, nearest, middle);
      pixels.first =
         ink_max(b, pixels.first, ink_select(b, is_right, 0, ink_sub(b, nearest, outside)));
      pixels.end =
         ink_min(b, pixels.end,
                 ink_select(b, is_right, ink_add(b, ink_add(b, nearest, 1), outside), pixels.end));
   }
   return pixels;
}

void
ink_edge_values(struct ink_builder *b, const struct ink_edges *edges, ink_value x, ink_value y,
                ink_value values[3])
{
   for (unsigned i = 0; i < 3; i++)
      values[i] = ink_mad(b, ink_sub(b, x, tile_middle(b, 0)), edges->edge[i].per_x,
                          value_in_row(b, &edges->edge[i], y));
}

static ink_value
test_each_sample(struct ink_builder *b, const struct ink_edges *edges, const ink_value values[3])
{
   ink_value missed = ink_int(b, 0);
   const unsigned samples = ink_key(b)->raster.samples;
   for (unsigned s = 0; s < samples; s++) {
      ink_value signs = ink_int(b, 0);
      for (unsigned i = 0; i < 3; i++)
         signs = ink_or(b, signs, ink_add(b, values[i], edges->sample_shifts[i][s]));
      missed = ink_or(b, missed, ink_and(b, ink_shr(b, signs, 31), 1 << s));
   }
   return ink_xor(b, missed, BITFIELD_MASK(samples));
}

/* Where all lanes have one triangle, it is large, and most of its pixels are far from its edges. */
ink_value
ink_edges_samples(struct ink_builder *b, const struct ink_edges *edges, ink_value x, ink_value y)
{
   ink_value values[3], signs = ink_int(b, 0);
   ink_edge_values(b, edges, x, y, values);
   if (ink_width(edges->edge[0].start))
      return test_each_sample(b, edges, values);

   const unsigned samples = ink_key(b)->raster.samples;
   for (unsigned i = 0; i < 3; i++) {
      ink_value least = edges->sample_shifts[i][0];
      for (unsigned s = 1; s < samples; s++)
         least = ink_min(b, least, edges->sample_shifts[i][s]);
      signs = ink_or(b, signs, ink_add(b, values[i], least));
   }

   ink_value covered = ink_variable(b, ink_splat(b, ink_int(b, BITFIELD_MASK(samples))));
   INK_IF_RARELY(b, ink_any(b, ink_lt(b, signs, 0)))
      ink_set(b, covered, test_each_sample(b, edges, values));
   return ink_get(b, covered);
}
