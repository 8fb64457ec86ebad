/* SPDX-License-Identifier: MIT
 * The area that a pixel shares with a polygon (OpenGL 2.1, section 3.5.6).
 *
 * By Green's theorem it is the integral of clamp(x, 0, 1) dy around the outline, with x and y
 * measured from the pixel's corner, over the parts where y is from 0 to 1. Each lane holds a pixel,
 * and the loop takes one edge at a time.
 */
#include "jit/triangle/ink_triangle_private.h"

/* The mean of clamp(x, 0, 1) as x goes from one value to the other. */
static ink_value
clamped_mean(struct ink_builder *b, ink_value one, ink_value other)
{
   ink_value low = ink_min(b, one, other), high = ink_max(b, one, other);
   ink_value from = ink_clamp(b, low, 0, 1), to = ink_clamp(b, high, 0, 1);
   ink_value middle = ink_mul(b, ink_add(b, from, to), 0.5);
   ink_value beyond = ink_max(b, ink_sub(b, high, ink_max(b, low, 1)), 0);
   ink_value mean =
      ink_div(b, ink_mad(b, ink_sub(b, to, from), middle, beyond), ink_sub(b, high, low));
   return ink_select(b, ink_lt(b, low, high), mean, middle);
}

/* `ends` are x and y of each, in fixed point. */
static ink_value
edge_integral(struct ink_builder *b, const ink_value pixel[2], const ink_value ends[4])
{
   ink_value at[4], x[2], y[2];
   for (unsigned k = 0; k < 4; k++)
      at[k] = ink_to_pixels(b, ink_sub(b, ends[k], pixel[k % 2]));

   ink_value slope = ink_div(b, ink_to_float(b, ink_sub(b, ends[2], ends[0])),
                             ink_to_float(b, ink_sub(b, ends[3], ends[1])));
   for (unsigned end = 0; end < 2; end++) {
      y[end] = ink_clamp(b, at[2 * end + 1], 0, 1);
      x[end] = ink_mad(b, ink_sub(b, y[end], at[1]), slope, at[0]);
   }
   return ink_mul(b, ink_sub(b, y[1], y[0]), clamped_mean(b, x[0], x[1]));
}

ink_value
ink_polygon_area(struct ink_builder *b, ink_value outline, ink_value x, ink_value y)
{
   ink_value pixel[] = {ink_mul(b, x, INK_ONE), ink_mul(b, y, INK_ONE)},
             top = ink_add(b, pixel[1], INK_ONE);
   ink_value corners = ink_offset(b, outline, offsetof(struct ink_outline, corners));

   ink_value area = ink_variable(b, ink_splat(b, ink_float(b, 0)));
   INK_FOR(b, i, 0, ink_member(b, outline, struct ink_outline, count), 1) {
      ink_value ends[4];
      for (size_t k = 0; k < 4; k++)
         ends[k] = ink_load_fixed(b, b->i32, ink_offset(b, ink_address(b, corners, i, 8), 4 * k));
      INK_IF(b, ink_any(b, ink_ne(b, ink_clamp(b, ends[1], pixel[1], top),
                                  ink_clamp(b, ends[3], pixel[1], top))))
         ink_set(b, area, ink_add(b, ink_get(b, area), edge_integral(b, pixel, ends)));
   }
   return ink_get(b, area);
}
