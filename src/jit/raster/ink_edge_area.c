/* SPDX-License-Identifier: MIT
 * The part of a pixel on one side of a straight edge.
 */
#include "jit/raster/ink_raster.h"

ink_value
ink_area_up_to_edge(struct ink_builder *b, ink_value distance, ink_value major, ink_value minor)
{
   /* The area grows linearly until the edge meets a corner, then along a parabola. */
   minor = ink_max(b, minor, 1e-6);
   ink_value far = ink_mul(b, ink_add(b, major, minor), 0.5);
   ink_value near = ink_mul(b, ink_sub(b, major, minor), 0.5);
   ink_value per_major = ink_div(b, 1, major);

   ink_value x = ink_clamp(b, distance, ink_neg(b, far), far);
   ink_value past = ink_sub(b, x, ink_clamp(b, x, ink_neg(b, near), near));
   ink_value corner = ink_mul(b, ink_mul(b, past, ink_abs(b, past)), ink_div(b, 0.5, minor));
   return ink_mul(b, ink_sub(b, x, corner), per_major);
}
