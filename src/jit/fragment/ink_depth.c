/* SPDX-License-Identifier: MIT
 * A fragment's depth: its offset, its clamps, and the integer that the depth buffer holds of it.
 */
#include "jit/fragment/ink_fragment.h"

#include "util/format/u_format.h"

static ink_value
within_range(struct ink_builder *b, ink_value z)
{
   return ink_clamp(b, z, ink_constant(b, depth_min), ink_constant(b, depth_max));
}

ink_value
ink_clamped_depth(struct ink_builder *b, const struct ink_fragment *f)
{
   assert(f->z && !f->z_min == !f->z_max);
   ink_value z = f->z_min ? ink_clamp(b, f->z, f->z_min, f->z_max) : f->z;
   if (f->z_offset)
      return within_range(b, ink_add(b, z, f->z_offset));
   return f->z_min ? z : within_range(b, z);
}

void
ink_bound_depth(struct ink_builder *b, struct ink_fragment *f, ink_value least, ink_value most)
{
   f->z_min = f->z_offset ? least : within_range(b, least);
   f->z_max = f->z_offset ? most : within_range(b, most);
}

unsigned
ink_depth_bits(const struct ink_key *key)
{
   return util_format_get_component_bits(key->target.depth_format, UTIL_FORMAT_COLORSPACE_ZS, 0);
}

/* Depths are never negative, so those in floating point also compare as integers. */
ink_value
ink_stored_depth(struct ink_builder *b, const struct ink_fragment *f)
{
   if (f->depth)
      return f->depth;

   const unsigned bits = ink_depth_bits(ink_key(b));
   ink_value z = ink_clamped_depth(b, f);
   return bits == 32 ? ink_as_int(b, z) : ink_round_to_int(b, ink_mul(b, z, BITFIELD_MASK(bits)));
}

void
ink_quantize_depth(struct ink_builder *b, struct ink_fragment *f)
{
   const bool tests = ink_key(b)->target.depth_test;
   if (tests && f->dz_dx && ink_key(b)->raster.multisample)
      return;

   f->depth = tests ? ink_stored_depth(b, f) : NULL;
   f->z = f->z_offset = f->z_min = f->z_max = f->dz_dx = f->dz_dy = NULL;
}
