/* SPDX-License-Identifier: MIT
 * The scale factor, the level of detail and the choice of mipmaps (OpenGL 4.6, sections 8.14.1 and
 * 8.14.3).
 */
#include "jit/texture/ink_detail.h"

#include "jit/ir/ink_memory.h"
#include "jit/texture/ink_level.h"

#define FRACTION_BITS 8
#define LARGEST_BIAS  16

/* A footprint this much longer than a whole number of its widths gets no further probe, so that a
 * surface that nearly faces the viewer needs only one.
 */
#define RATIO_SLACK 0.25

/* Keeps rounding errors from adding a probe to a footprint of a whole number of texels. */
#define LENGTH_SLACK (1.0 / 1024)

#define SAMPLER(b, lookup, member) ink_member(b, (lookup)->texture, struct ink_texture, member)

/* In texels of the first level. */
static ink_value
squared_length(struct ink_builder *b, const struct ink_lookup *lookup, const ink_value gradient[3])
{
   ink_value sum = NULL;
   for (unsigned axis = 0; axis < ink_lookup_axes(lookup); axis++) {
      ink_value texels = gradient[axis];
      if (!lookup->key.unit.unnormalized)
         texels = ink_mul(b, texels, ink_to_float(b, ink_texture_size(b, lookup, axis)));
      sum = sum ? ink_mad(b, texels, texels, sum) : ink_mul(b, texels, texels);
   }
   return sum;
}

/* A float's bits are its logarithm: exact at the powers of two, and straight between them. That is
 * at most 0.043 of a level too low.
 */
static ink_value
log2_of_root(struct ink_builder *b, ink_value square)
{
   return ink_mul(b, ink_to_float(b, ink_sub(b, ink_as_int(b, square), 127 << 23)), 0x1p-24);
}

/* Spreads probes along the longer gradient, no more than one a texel. Returns the square of the
 * length that is left to each.
 */
static ink_value
spread_probes(struct ink_builder *b, const struct ink_lookup *lookup, const ink_value squares[2],
              struct ink_detail *detail)
{
   ink_value along_x = ink_gt(b, squares[0], squares[1]);
   ink_value longer = ink_max(b, squares[0], squares[1]);
   ink_value ratio = ink_sqrt(b, ink_div(b, longer, ink_min(b, squares[0], squares[1])));
   ink_value wanted =
      ink_min(b, ink_sub(b, ratio, RATIO_SLACK), ink_sub(b, ink_sqrt(b, longer), LENGTH_SLACK));
   wanted = ink_clamp(b, wanted, 1, lookup->key.unit.anisotropy);
   detail->probes = ink_select(b, ink_lt(b, lookup->live, 0), ink_ceil(b, wanted), 1);

   ink_value part = ink_div(b, 1, detail->probes);
   for (unsigned axis = 0; axis < ink_lookup_axes(lookup); axis++) {
      ink_value gradient =
         ink_select(b, along_x, lookup->gradients[0][axis], lookup->gradients[1][axis]);
      detail->step[axis] =
         ink_select(b, ink_gt(b, detail->probes, 1), ink_mul(b, gradient, part), 0);
   }
   return ink_mul(b, longer, ink_mul(b, part, part));
}

static ink_value
lod_from_gradients(struct ink_builder *b, const struct ink_lookup *lookup,
                   struct ink_detail *detail)
{
   const ink_value squares[] = {squared_length(b, lookup, lookup->gradients[0]),
                                squared_length(b, lookup, lookup->gradients[1])};
   return log2_of_root(b, lookup->key.unit.anisotropy ? spread_probes(b, lookup, squares, detail)
                                                      : ink_max(b, squares[0], squares[1]));
}

static ink_value
biased_lod(struct ink_builder *b, const struct ink_lookup *lookup, struct ink_detail *detail)
{
   ink_value bias = SAMPLER(b, lookup, lod_bias);
   if (lookup->bias)
      bias = ink_clamp(b, ink_add(b, lookup->bias, bias), -LARGEST_BIAS, LARGEST_BIAS);
   return ink_add(b, lookup->lod ? lookup->lod : lod_from_gradients(b, lookup, detail), bias);
}

static ink_value
clamp_lod(struct ink_builder *b, const struct ink_lookup *lookup, ink_value lod)
{
   return ink_clamp(b, lod, SAMPLER(b, lookup, min_lod), SAMPLER(b, lookup, max_lod));
}

static ink_value
within_levels(struct ink_builder *b, const struct ink_lookup *lookup, ink_value lod)
{
   return ink_clamp(b, lod, 0, ink_to_float(b, ink_last_level(b, lookup)));
}

static ink_value
nearest_level(struct ink_builder *b, ink_value lod)
{
   return ink_ceil_to_int(b, ink_sub(b, lod, 0.5));
}

/* A line of probes is dear, so two levels are mixed only in the middle quarter between them. */
static ink_value
steepen(struct ink_builder *b, ink_value lod)
{
   ink_value whole = ink_floor(b, lod);
   return ink_add(b, whole, ink_clamp(b, ink_mad(b, ink_sub(b, lod, whole), 4, -1.5), 0, 1));
}

static void
choose_levels(struct ink_builder *b, const struct ink_lookup *lookup, ink_value lod,
              struct ink_detail *detail)
{
   lod = within_levels(b, lookup, lod);
   if (lookup->key.unit.mip_filter == PIPE_TEX_MIPFILTER_NEAREST) {
      detail->level = nearest_level(b, lod);
      return;
   }

   if (detail->probes)
      lod = ink_select(b, ink_gt(b, detail->probes, 1), steepen(b, lod), lod);
   ink_value fixed = ink_round_to_int(b, ink_mul(b, lod, 1 << FRACTION_BITS));
   ink_value fraction = ink_and(b, fixed, ink_and(b, lookup->live, BITFIELD_MASK(FRACTION_BITS)));
   detail->level = ink_ushr(b, fixed, FRACTION_BITS);
   detail->next_share = ink_mul(b, ink_to_float(b, fraction), 1.0 / (1 << FRACTION_BITS));
}

struct ink_detail
ink_choose_detail(struct ink_builder *b, const struct ink_lookup *lookup)
{
   const struct ink_texture_key *unit = &lookup->key.unit;
   struct ink_detail detail = {0};
   if (!ink_unit_needs_lod(&lookup->key.unit))
      return detail;

   ink_value lod = clamp_lod(b, lookup, biased_lod(b, lookup, &detail));
   if (unit->min_filter != unit->mag_filter) {
      detail.minifies = ink_gt(b, lod, 0);
      if (detail.probes)
         detail.minifies = ink_or(b, detail.minifies, ink_gt(b, detail.probes, 1));
   }
   if (ink_has_mipmaps(lookup))
      choose_levels(b, lookup, lod, &detail);
   return detail;
}

void
ink_query_lod(struct ink_builder *b, const struct ink_lookup *lookup, ink_value result[2])
{
   struct ink_detail detail = {0};
   result[1] = biased_lod(b, lookup, &detail);
   result[0] = within_levels(b, lookup, clamp_lod(b, lookup, result[1]));
   if (!ink_has_mipmaps(lookup))
      result[0] = ink_splat(b, ink_float(b, 0));
   else if (lookup->key.unit.mip_filter == PIPE_TEX_MIPFILTER_NEAREST)
      result[0] = ink_to_float(b, nearest_level(b, result[0]));
}
