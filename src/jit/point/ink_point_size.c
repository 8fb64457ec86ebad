/* SPDX-License-Identifier: MIT
 * A point's derived size and its fade (OpenGL 2.1, section 3.3).
 *
 * Mesa's fixed-function vertex program has attenuated the size and applied the user's limits.
 * What is left is the implementation's range, then the fade.
 */
#include "jit/point/ink_point_private.h"

struct ink_point_size
ink_derive_point_size(struct ink_builder *b, ink_value written)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   const double smallest = raster->shape == INK_POINT_ALIASED ? 1 : INK_SMOOTH_STEP;

   ink_value size = raster->size_per_vertex ? written : ink_constant(b, point_size);
   size = ink_clamp(b, size, smallest, INK_MAX_WIDTH);

   if (raster->shape == INK_POINT_ALIASED)
      return (struct ink_point_size){ink_floor(b, ink_add(b, size, 0.5))};

   if (ink_is_smooth(raster)) {
      ink_value steps = ink_floor(b, ink_mad(b, size, 1 / INK_SMOOTH_STEP, 0.5));
      return (struct ink_point_size){ink_mul(b, steps, INK_SMOOTH_STEP)};
   }

   if (!raster->fades)
      return (struct ink_point_size){size};

   ink_value threshold = ink_constant(b, point_fade_threshold);
   ink_value share = ink_min(b, ink_div(b, size, threshold), 1);
   return (struct ink_point_size){
      .width = ink_min(b, ink_max(b, size, threshold), INK_MAX_WIDTH),
      .fade = ink_mul(b, share, share),
   };
}
